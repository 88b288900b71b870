// Finds a class that code takes by name from a registry which is filled at run time, as in `db.User` or `models.User`.
import path from "node:path";
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { constantNamed, lookUp } from "../../program/scope.js";
import { accessedKey, calleeName, enclosing, fileContaining, isAccess, isClass, keyText, unwrap, wrapped } from "../../program/syntax.js";
import type { ClassRegistry } from "../../transforms/record/recognition.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { cached, memoize } from "../../workspace/memo.js";
import { libraryBase } from "../class-info.js";
import type { Model } from "../model.js";
import { entryExpression } from "../varying.js";
import { type ClassLike, declaredClass, definedClassAt } from "./defined-classes.js";
import { isMethodCall } from "./exports.js";
import { classLikeOf, staticReceiver } from "./key-sources.js";
import { registeredName } from "./listings.js";

const MOST_HOPS = 6;

/** A name, and what it is taken from: an expression, the specifier of an import, or the library's own getter. */
interface LookUp {
  name: string | undefined;
  holder: Node | "library";
}

function lookUpIn(expression: Node, registry: ClassRegistry, hops = 0): LookUp | undefined {
  const node = unwrap(expression);
  if (isAccess(node)) return { name: accessedKey(node), holder: node.expression };
  if (isMethodCall(node) && calleeName(node) === registry.getter && node.arguments.length === 1)
    return ts.isStringLiteral(node.arguments[0]) ? { name: node.arguments[0].text, holder: "library" } : undefined;
  const [declaration] = ts.isIdentifier(node) && hops < MOST_HOPS ? lookUp(node.text, node) : [];
  if (!declaration) return undefined;
  if (ts.isImportSpecifier(declaration))
    return { name: keyText(declaration.propertyName ?? declaration.name), holder: specifierOf(declaration)! };
  if (ts.isBindingElement(declaration)) {
    const whole = declaration.parent.parent;
    const holder = ts.isBindingElement(whole) ? whole.propertyName : ts.isVariableDeclaration(whole) ? whole.initializer : undefined;
    return holder && { name: keyText(declaration.propertyName ?? declaration.name), holder };
  }
  const constant = constantNamed(node);
  return constant && lookUpIn(constant.initializer, registry, hops + 1);
}

const specifierOf = (declaration: Node): Node | undefined => enclosing(declaration, ts.isImportDeclaration)?.moduleSpecifier;

/** The specifier of the module that an expression is, or is the default export of. */
function moduleOf(expression: Node, hops = 0): Node | undefined {
  const node = unwrap(expression);
  if (ts.isStringLiteral(node)) return node;
  if (ts.isCallExpression(node)) return keyText(node.expression) === "require" ? node.arguments[0] : undefined;
  const [declaration] = ts.isIdentifier(node) && hops < MOST_HOPS ? lookUp(node.text, node) : [];
  const constant = declaration && constantNamed(node);
  return constant ? moduleOf(constant.initializer, hops + 1) : declaration && specifierOf(declaration);
}

/** The file that makes a holder, or that exports it. */
function homeOf({ linker, project }: Model, holder: Node): string | undefined {
  const value = linker.valueOf(holder);
  if (value.kind === "object" && value.node) return fileContaining(value.node);
  const specifier = keyText(moduleOf(holder));
  return specifier === undefined ? undefined : project.moduleFiles(specifier, path.dirname(fileContaining(holder)))[0];
}

/** It is named like the library's own registry, or comes from a file that loads the library. */
function isRegistry(model: Model, { model: { recognise } }: LibraryTransform, holder: LookUp["holder"]): boolean {
  if (holder === "library") return true;
  const node = unwrap(holder);
  if ((isAccess(node) ? accessedKey(node) : keyText(node)) === recognise.registry?.property) return true;
  const home = homeOf(model, holder);
  const imports = home !== undefined && model.project.isOwn(home) ? model.project.index.of(home)?.imports : undefined;
  return imports?.some((specifier) => recognise.packages.includes(specifier)) ?? false;
}

/** The class that one mention of a name gives that name to. */
function classNamedBy(model: Model, library: LibraryTransform, mention: Node, name: string): ClassLike | undefined {
  const { parent } = mention;
  if (ts.isCallExpression(parent)) return parent.arguments[0] === mention ? definedClassAt(model, parent) : undefined;
  if (isClass(parent)) return model.classOfNode(parent);
  if (ts.isPropertyAssignment(parent) && parent.initializer === mention) {
    const call = parent.parent.parent;
    const cls = isMethodCall(call) ? staticReceiver(model, call.expression.expression) : undefined;
    return cls && registeredName(cls, library) === name ? cls : undefined;
  }
  const assignment = isAccess(parent) && parent.expression !== mention ? wrapped(parent).parent : undefined;
  const isAssigned = assignment && ts.isBinaryExpression(assignment) && assignment.left === wrapped(parent);
  const value = isAssigned ? assignment.right : entryExpression(parent);
  // Only a call or a name can give a class, and an `include` or `where` holds many other values under the same key.
  return value && (isAssigned || ts.isCallExpression(value)) ? classLikeOf(model, model.linker.valueOf(value)) : undefined;
}

function belongsTo(owner: ClassLike, library: LibraryTransform): boolean {
  const own = "library" in owner ? owner.library : libraryBase(owner.model, owner.foundation);
  return own?.model === library.model;
}

const known = memoize((_library: LibraryTransform) => new Map<string, ClassLike | undefined>());

function onlyClassNamed(model: Model, library: LibraryTransform, name: string): ClassLike | undefined {
  return cached(known(library), name, () => {
    const named = model.project.index.mentions(name).flatMap((mention) => classNamedBy(model, library, mention, name) ?? []);
    const [first, ...others] = named.filter((owner) => belongsTo(owner, library));
    if (!first || others.some(({ node }) => node !== first.node)) return undefined;
    const cls = declaredClass(first);
    return cls ? model.classOfNode(cls.node) : first;
  });
}

export function registeredClass(model: Model, expression: Node): ClassLike | undefined {
  for (const library of model.presentLibraries) {
    const { registry } = library.model.recognise;
    const found = registry && lookUpIn(expression, registry);
    const owner = found?.name && isRegistry(model, library, found.holder) ? onlyClassNamed(model, library, found.name) : undefined;
    if (owner) return owner;
  }
  return undefined;
}
