import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { locate, locateName, nameOf, thisOwner, unwrap } from "../../program/syntax.js";
import type { ClassInfo } from "../class-info.js";
import { declaredShapeOf } from "../declared/shape.js";
import type { Model } from "../model.js";
import { shapesOf } from "../shapes.js";
import type { ComparisonModel, Operand } from "../types.js";
import { originOf, type Receiver, receiverOf } from "./receivers.js";

export const RELATIONAL = new Set([
  SyntaxKind.LessThanToken,
  SyntaxKind.LessThanEqualsToken,
  SyntaxKind.GreaterThanToken,
  SyntaxKind.GreaterThanEqualsToken,
]);
export const IDENTITY = new Set([
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
]);

const EQUALS = /^(equals?|isEqual|isEqualTo|eq)$/;
const hasMember = (cls: ClassInfo, name: RegExp): string | undefined =>
  cls.lineage.flatMap(({ members }) => members).find((member) => name.test(member.name))?.name;

export const hasValueEquality = (cls: ClassInfo): boolean =>
  (shapesOf(cls).length > 0 && shapesOf(cls).some(({ eq }) => eq)) ||
  cls.find(hasMember(cls, EQUALS) ?? "", ({ form }) => form === "method") !== undefined;

const definesConversion = (cls: ClassInfo): boolean => cls.lineage.some(({ node }) => /\bvalueOf\b|\btoPrimitive\b/.test(node.getText()));

/** Whether `<` may see something other than text. A base that cannot be read, a decorator or a patch may arrange that. */
export function mayConvert(cls: ClassInfo): boolean {
  const isKnown = cls.transparent || shapesOf(cls).some(({ transform }) => transform.source !== "library" || transform.eqDefault);
  const patched = cls.lineage.some(
    ({ decoration, name, node }) =>
      (decoration.runsCode && /valueOf|toPrimitive/.test(node.getSourceFile().text)) ||
      node.getSourceFile().text.includes(`${name}.prototype`),
  );
  return !isKnown || patched || definesConversion(cls) || (cls.foundation?.kind === "global" && cls.foundation.path !== "Error");
}

function operand({ cls, exact }: Receiver): Operand {
  const shapes = cls.lineage.flatMap((layer) => declaredShapeOf(layer) ?? []);
  // An order is inherited, as a method is.
  const order = shapes.some((shape) => shape.order !== false);
  const comparator = shapes[0]?.transform.calls.find(({ role }) => role === "comparator")?.names[0];
  const family = (): ClassInfo[] => (exact ? [] : cls.model.subclassesOf(cls));
  return {
    name: cls.name,
    location: locateName(cls.node),
    get converts() {
      return mayConvert(cls) || family().some(definesConversion);
    },
    get order() {
      return order || family().some((subclass) => declaredShapeOf(subclass)?.order);
    },
    hasToString: hasMember(cls, /^toString$/) !== undefined,
    eq: hasValueEquality(cls),
    comparator: shapes.length > 0 ? (order ? comparator : undefined) : hasMember(cls, /^(compare|compareTo|cmp)$/),
  };
}

/** Literals and arithmetic are never instances, which saves asking for their types. */
function mayBeInstance(expression: Node): boolean {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return node.text !== "undefined";
  if (ts.isPropertyAccessExpression(node)) return node.name.text !== "length";
  return [
    SyntaxKind.ThisKeyword,
    SyntaxKind.NewExpression,
    SyntaxKind.CallExpression,
    SyntaxKind.ElementAccessExpression,
    SyntaxKind.AwaitExpression,
  ].includes(node.kind);
}

export const comparesObjects = ({ left, right }: ts.BinaryExpression): boolean => mayBeInstance(left) && mayBeInstance(right);

function compare(
  model: Model,
  node: Node,
  kind: ComparisonModel["kind"],
  operator: string,
  leftNode: Node,
  rightNode: Node,
): ComparisonModel | undefined {
  const left = receiverOf(model, leftNode);
  const right = left && receiverOf(model, rightNode);
  if (!left || !right) return undefined;
  const mayMeet = (a: Receiver, b: Receiver): boolean => a.cls.node === b.cls.node || (!a.exact && b.cls.inherits(a.cls));
  return {
    location: locate(node),
    kind,
    operator,
    left: operand(left),
    right: operand(right),
    differentClasses: !mayMeet(left, right) && !mayMeet(right, left),
  };
}

export const comparedBy = (model: Model, call: Node, name: string, left: Node, right: Node): ComparisonModel | undefined =>
  compare(model, call, "comparator", name, left, right);

/** A shortcut before a comparison by value, or a test of whether a copier changed anything. */
function isDeliberateIdentity(node: ts.BinaryExpression): boolean {
  const owner = thisOwner(node);
  const isShortcut = ts.isBinaryExpression(node.parent) && /\b(equals?|isEqual\w*|eq|is)\(/.test(node.parent.getText());
  const isCopy = [node.left, node.right]
    .map(originOf)
    .some(
      (origin) => ts.isCallExpression(origin) && /^(set|merge|update|delete|remove|withMutations)/.test(nameOf(origin.expression) ?? ""),
    );
  return (
    isShortcut ||
    isCopy ||
    EQUALS.test((owner && nameOf(owner)) ?? "") ||
    [node.left, node.right].some((side) => unwrap(side).kind === SyntaxKind.ThisKeyword)
  );
}

export function comparisonOf(model: Model, node: ts.BinaryExpression): ComparisonModel | undefined {
  const kind = RELATIONAL.has(node.operatorToken.kind) ? "relational" : "identity";
  return kind === "identity" && isDeliberateIdentity(node)
    ? undefined
    : compare(model, node, kind, node.operatorToken.getText(), node.left, node.right);
}
