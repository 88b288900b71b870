// Whether anything may run the constructor of a class that a library takes as a mere description.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { rootOf } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { decoratorsOf, enclosing, isAccess, isCall, isStatic, thisOwner, wrapped } from "../../program/syntax.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";

const ONLY_NAMING = new Set([
  ts.SyntaxKind.ImportSpecifier,
  ts.SyntaxKind.ImportClause,
  ts.SyntaxKind.ExportSpecifier,
  ts.SyntaxKind.ExportAssignment,
  ts.SyntaxKind.ClassDeclaration,
  ts.SyntaxKind.TypeQuery,
  ts.SyntaxKind.QualifiedName,
]);

const constructsItsArguments = ({ linker, registry }: Model, callee: Node): boolean =>
  registry.librariesOf(rootOf(linker.valueOf(callee))).some(({ calls }) => calls.some(({ subject }) => subject === "function"));

function mayLeadToInstance(cls: ClassInfo, mention: Node): boolean {
  const { model } = cls;
  if (!ts.isIdentifier(mention) || ONLY_NAMING.has(mention.parent.kind)) return false;
  if (ts.isTypeReferenceNode(mention.parent)) {
    // A framework may fill a decorated parameter with an instance of its type.
    const holder = mention.parent.parent;
    return ts.isParameterDeclaration(holder) && decoratorsOf(holder).length > 0;
  }
  const value = wrapped(isAccess(mention.parent) && mention.parent.expression !== mention ? mention.parent : mention);
  const { parent } = value;
  if (ts.isHeritageClause(parent) || isAccess(parent) || model.classOfValue(model.linker.valueOf(value)) !== cls) return false;
  if (ts.isNewExpression(parent)) return true;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) return false;
  const decorator = enclosing(value, ts.isDecorator);
  if (decorator) return constructsItsArguments(model, decorator.expression);
  if (!isCall(parent)) return true;
  const callee = model.linker.valueOf(parent.expression);
  const isSchemaMethod = callee.kind === "named" && model.presentLibraries.some(({ schema }) => schema?.methods[callee.name] !== undefined);
  return !isSchemaMethod && !model.registry.librariesOf(callee).some(({ schema }) => schema);
}

const constructsItself = ({ node }: ClassInfo): boolean =>
  nodesOfKind<ts.NewExpression>(node, ts.SyntaxKind.NewExpression).some(
    ({ expression }) => expression.kind === ts.SyntaxKind.ThisKeyword && isStatic(thisOwner(expression) ?? node),
  );

function isConstructedByName(cls: ClassInfo): boolean {
  const { index } = cls.model.project;
  const mentions = [...index.aliasesOf(cls.name)].flatMap((name) => index.mentions(name, { seeing: cls.file }));
  return constructsItself(cls) || mentions.some((mention) => mayLeadToInstance(cls, mention));
}

/** The class or a subclass is given to `new`, or to code that may do so. */
export const mayBeConstructed = memoize((cls: ClassInfo): boolean => [cls, ...cls.model.subclassesOf(cls)].some(isConstructedByName));
