// Answers who reads, writes or changes a field: the index gives the sites with its key, and each receiver is resolved.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import type { Reach } from "../../program/index/project-index.js";
import { identifiersNamed, nodesWhere } from "../../program/node-scan.js";
import { isGlobalMember, isWritten } from "../../program/scope.js";
import {
  accessedKey,
  type AccessNode,
  enclosing,
  isAccess,
  isClass,
  isFunction,
  isStatic,
  thisOwner,
  wrapped,
} from "../../program/syntax.js";
import type { Type } from "../../program/types.js";
import { cached, memoizePair } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";
import { originOf } from "./receivers.js";

const areRelated = (a: ClassInfo, b: ClassInfo): boolean => a.inherits(b) || b.inherits(a);

function typeMayHold(cls: ClassInfo, type: Type): boolean {
  const { model } = cls;
  const { types } = model;
  const held = model.classOfType(type);
  if (held) return areRelated(held, cls);
  const instance = types.instanceOf(cls.node);
  return types.isUnknowable(type) || !instance || cls.node.typeParameters !== undefined || types.isAssignable(instance, type);
}

/** Whether an expression can be an instance of a class, or of a class above or below it. */
export function mayBeInstanceOf(cls: ClassInfo, expression: Node): boolean {
  const { model } = cls;
  const origin = originOf(expression);
  if (ts.isObjectLiteralExpression(origin)) return false;
  const member = origin.kind === SyntaxKind.ThisKeyword ? thisOwner(origin) : undefined;
  if (member && isClass(member.parent) && !isStatic(member) && !enclosing(member.parent, isFunction))
    return areRelated(model.classOfNode(member.parent), cls);
  return model.types.present(model.types.at(expression)).some((type) => typeMayHold(cls, type));
}

/** The sites of one kind in the files that can see the class, and in those of its ancestors. */
function onInstances(cls: ClassInfo, key: string, sitesIn: (reach: Reach) => AccessNode[]): AccessNode[] {
  const inherited = cls.lineage.slice(1).flatMap(({ node }) => accessesIn(node, key));
  const candidates = new Set([...sitesIn({ seeing: cls.file }), ...inherited]);
  return [...candidates].filter(({ expression }) => mayBeInstanceOf(cls, expression));
}

/** The reads and writes of a key below a node, whatever their receiver. */
export const accessesIn = (root: Node, key: string): AccessNode[] =>
  nodesWhere<AccessNode>(
    root,
    [SyntaxKind.PropertyAccessExpression, SyntaxKind.ElementAccessExpression],
    (flat, row) => flat.kind(row) === SyntaxKind.ElementAccessExpression || flat.name(flat.lastChild(row)) === key,
  ).filter((access) => accessedKey(access) === key);

/** Every read or write of a key on what may be an instance of the class. */
export const usesOfField = (cls: ClassInfo, key: string): AccessNode[] =>
  onInstances(cls, key, (reach) => cls.model.project.index.accesses(key, reach));

export const writesOfField = (cls: ClassInfo, key: string): AccessNode[] =>
  onInstances(cls, key, (reach) => cls.model.project.index.writes(key, reach)).filter(isWritten);

const ARITHMETIC = new Set([
  SyntaxKind.PlusEqualsToken,
  SyntaxKind.MinusEqualsToken,
  SyntaxKind.AsteriskEqualsToken,
  SyntaxKind.SlashEqualsToken,
]);

/** A write such as `count++` or `total += n`, which needs a first value and gives none. */
export function isUpdate(write: Node): boolean {
  const { parent } = wrapped(write);
  if (ts.isBinaryExpression(parent)) return ARITHMETIC.has(parent.operatorToken.kind);
  return ts.isPostfixUnaryExpression(parent) || ts.isPrefixUnaryExpression(parent);
}

const MUTATOR = /^(push|pop|shift|unshift|splice|sort|reverse|fill|set|add|delete|clear|set[A-Z]\w*)$/;

/** Whether code changes the contents of the value that an expression gives. */
export function isChangedInPlace(expression: Node, depth = 0): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isCallExpression(parent)) return parent.arguments[0] === node && isGlobalMember(parent.expression, "Object", "assign");
  if (!isAccess(parent) || parent.expression !== node) return false;
  const call = wrapped(parent).parent;
  const isMutated =
    depth === 0 && ts.isCallExpression(call) && call.expression === wrapped(parent) && MUTATOR.test(accessedKey(parent) ?? "");
  return isMutated || isWritten(parent) || isChangedInPlace(parent, depth + 1);
}

const prototypeUsesIn = memoizePair((model: Model, tree: ts.SourceFile) => {
  const byClass = new Map<Node | undefined, ts.PropertyAccessExpression[]>();
  for (const { parent } of identifiersNamed(tree, "prototype")) {
    if (!ts.isPropertyAccessExpression(parent)) continue;
    const owner = model.classOfValue(model.linker.modules.collapsed(model.linker.valueOf(parent.expression)));
    cached(byClass, owner?.node, () => []).push(parent);
  }
  return byClass;
});

/** Each `Class.prototype` in the class's own file, through which code may add members. */
export const prototypeUses = ({ model, node }: ClassInfo): ts.PropertyAccessExpression[] =>
  prototypeUsesIn(model, node.getSourceFile()).get(node) ?? [];
