// Classes that a connection's method makes from a name and an object of keys, as in `connection.define("user", { … })`.
import path from "node:path";
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { force, type Forced, textOf, type Value } from "../../evaluate/values.js";
import { indexOfTree } from "../../program/index/file-index.js";
import { argumentsOf, fileContaining } from "../../program/syntax.js";
import { LIBRARIES } from "../../transforms/libraries/index.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { cached, memoize } from "../../workspace/memo.js";
import { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";
import { isMethodCall, mayBeLibraryMethod, type MethodCall, methodCalls, ownerOfMethod } from "./exports.js";
import { storedTypeIn } from "./stored-types.js";

export interface DefinedClass {
  model: Model;
  node: MethodCall;
  name: string;
  file: string;
  library: LibraryTransform;
  keys: Value;
  options: Value[];
}

export type ClassLike = ClassInfo | DefinedClass;

export const declaredClass = (owner: ClassLike | undefined): ClassInfo | undefined => (owner instanceof ClassInfo ? owner : undefined);

export const isOrInherits = (owner: ClassLike, ancestor: ClassLike): boolean =>
  (declaredClass(owner)?.lineage ?? [owner]).some(({ node }) => node === ancestor.node);

const DEFINERS = [...new Set(LIBRARIES.flatMap(({ recognise }) => recognise.definer ?? []))];

/** A file that is handed the connection need not import the library. */
function installedLibraries({ project, registry }: Model, file: string, definer: string): LibraryTransform[] {
  return LIBRARIES.flatMap(({ recognise }) => (recognise.definer === definer ? recognise.packages : []))
    .flatMap((name) => project.packages.installed(name, path.dirname(file)) ?? [])
    .flatMap((owner) => registry.inPackage(owner));
}

function namesStoredType({ fields: { storedTypes } }: LibraryTransform, keys: Value): boolean {
  const object = force(keys);
  return object.kind === "object" && object.entries.some(({ value, node }) => storedTypes && storedTypeIn(storedTypes, value, node));
}

function readDefinition(model: Model, node: MethodCall): DefinedClass | undefined {
  const [definer, file] = [node.expression.name.text, fileContaining(node)];
  const installed = installedLibraries(model, file, definer);
  if (installed.length === 0 || !model.project.isOwn(file)) return undefined;
  const [first, keys, ...options] = argumentsOf(node).map((argument) => model.linker.valueOf(argument));
  const name = textOf(first);
  if (name === undefined) return undefined;
  const library =
    ownerOfMethod(model, node.expression).libraries.find((one) => one.model.recognise.definer === definer) ??
    installed.find((one) => namesStoredType(one, keys) && mayBeLibraryMethod(model, node));
  return library && { model, node, name, file, library, keys, options };
}

const known = memoize((_model: Model) => new Map<Node, DefinedClass | undefined>());

export function definedClassAt(model: Model, node: Node): DefinedClass | undefined {
  const mayDefine = isMethodCall(node) && DEFINERS.includes(node.expression.name.text) && node.arguments.length > 1;
  return mayDefine ? cached(known(model), node, () => readDefinition(model, node)) : undefined;
}

export const definedClassOf = (model: Model, value: Forced): DefinedClass | undefined =>
  value.kind === "call" ? definedClassAt(model, value.node) : undefined;

export const definedClassesIn = (model: Model, tree: ts.SourceFile): DefinedClass[] =>
  indexOfTree(tree)
    .callsOf(...DEFINERS)
    .flatMap((call) => definedClassAt(model, call) ?? []);

/** This needs the whole project. */
export const allDefinedClasses = memoize((model: Model): DefinedClass[] =>
  methodCalls(
    model,
    model.presentLibraries.flatMap(({ model: { recognise } }) => recognise.definer ?? []),
  ).flatMap((call) => definedClassAt(model, call) ?? []),
);
