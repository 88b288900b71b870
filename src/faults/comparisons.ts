import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import type { ClassInfo } from "../model/class-info.js";
import { declaredShapeOf } from "../model/declared/shape.js";
import type { Model } from "../model/model.js";
import { shapesOf } from "../model/shapes.js";
import type { ComparisonModel, Operand } from "../model/types.js";
import { prototypeUses } from "../model/uses/field-uses.js";
import { originOf, type Receiver, receiverOf } from "../model/uses/receivers.js";
import { identifiersNamed, nodesOfKind } from "../program/node-scan.js";
import { calleeName, locate, locateName, nameOf, thisOwner, unwrap, wrapped } from "../program/syntax.js";

const EQUALS = /^(equals?|isEqual|isEqualTo|eq)$/;
const CHANGES = /^(set|merge|update|delete|remove|with)/;

const hasMember = (cls: ClassInfo, name: RegExp): string | undefined =>
  cls.lineage.flatMap(({ members }) => members).find((member) => name.test(member.name))?.name;

export const hasValueEquality = (cls: ClassInfo): boolean =>
  (shapesOf(cls).length > 0 && shapesOf(cls).some(({ eq }) => eq)) ||
  cls.find(hasMember(cls, EQUALS) ?? "", ({ form }) => form === "method") !== undefined;

/** Whether code names a method by which an object gives its primitive value. */
const namesConversion = (root: Node): boolean => ["valueOf", "toPrimitive"].some((name) => identifiersNamed(root, name).length > 0);

const definesConversion = (cls: ClassInfo): boolean => cls.lineage.some(({ node }) => namesConversion(node));

const isPatched = (cls: ClassInfo): boolean =>
  (cls.decoration.runsCode && namesConversion(cls.node.getSourceFile())) || prototypeUses(cls).length > 0;

/** Whether `<` may see something other than text. A base that cannot be read, a decorator or a patch may arrange that. */
function mayConvert(cls: ClassInfo): boolean {
  const isKnown = cls.transparent || shapesOf(cls).some(({ transform }) => transform.source !== "library" || transform.defaults.eq);
  const patched = cls.lineage.some(isPatched);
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
  const test = wrapped(node).parent;
  const comparesValues = (call: ts.CallExpression): boolean => /^(equals?|isEqual\w*|eq|is)$/.test(calleeName(call) ?? "");
  const isShortcut = ts.isBinaryExpression(test) && nodesOfKind<ts.CallExpression>(test, SyntaxKind.CallExpression).some(comparesValues);
  const isCopy = [node.left, node.right]
    .map(originOf)
    .some((origin) => ts.isCallExpression(origin) && CHANGES.test(calleeName(origin) ?? ""));
  return (
    isShortcut ||
    isCopy ||
    EQUALS.test((owner && nameOf(owner)) ?? "") ||
    [node.left, node.right].some((side) => unwrap(side).kind === SyntaxKind.ThisKeyword)
  );
}

export function comparisonOf(model: Model, node: ts.BinaryExpression, kind: "relational" | "identity"): ComparisonModel | undefined {
  return kind === "identity" && isDeliberateIdentity(node)
    ? undefined
    : compare(model, node, kind, ts.tokenToString(node.operatorToken.kind) ?? "", node.left, node.right);
}
