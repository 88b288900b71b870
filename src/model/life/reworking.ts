import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { nodesOfKind } from "../../program/node-scan.js";
import { constantNamed } from "../../program/scope.js";
import { isAccess, isCall, wrapped } from "../../program/syntax.js";
import { isSamePath } from "./holders.js";

const MOST_CONSTANTS = 3;

/** Whether a call below `root` works on what `target` holds. */
function computesFrom(root: Node, target: Node, inCall: boolean, depth = 0): boolean {
  const isInCall = (node: Node): boolean => inCall || (node !== root && (isCall(node.parent) || isInCall(node.parent)));
  const parts = new Set([root, ...nodesOfKind(root, SyntaxKind.PropertyAccessExpression, SyntaxKind.Identifier)]);
  return [...parts].some((part) => {
    if (isAccess(part)) return isSamePath(part, target) && isInCall(part);
    const constant = depth < MOST_CONSTANTS ? constantNamed(part) : undefined;
    return constant !== undefined && computesFrom(constant.initializer, target, isInCall(part), depth + 1);
  });
}

/** Whether a write is like `this.secret = hash(this.secret)`, and not like `this.id = this.id ?? next()`. */
export function isReworked(target: Node): boolean {
  const { parent } = wrapped(target);
  return isAccess(target) && ts.isBinaryExpression(parent) && computesFrom(parent.right, target, false);
}
