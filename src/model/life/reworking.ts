import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { nodesOfKind } from "../../program/node-scan.js";
import { constantNamed, lookUp } from "../../program/scope.js";
import {
  accessedKey,
  type AccessNode,
  argumentsOf,
  isAccess,
  isCall,
  isFunction,
  keyText,
  parametersOf,
  unwrap,
  wrapped,
} from "../../program/syntax.js";
import { isSamePath } from "./holders.js";

const MOST_CONSTANTS = 3;

type Calls = readonly { fn: Node; site: Node }[];

/** A name that holds the target's value: it is taken out of its object by a pattern, or passed in by a call in progress. */
function standsFor(name: Node, target: AccessNode, calls: Calls): boolean {
  const [declaration] = ts.isIdentifier(name) ? lookUp(name.text, name) : [];
  if (declaration && ts.isBindingElement(declaration)) {
    const { initializer } = declaration.parent.parent as ts.VariableDeclaration;
    const isKey = keyText(declaration.propertyName ?? declaration.name) === accessedKey(target);
    return isKey && initializer !== undefined && isSamePath(unwrap(initializer), unwrap(target.expression));
  }
  const call = declaration && ts.isParameterDeclaration(declaration) ? calls.findLast(({ fn }) => fn === declaration.parent) : undefined;
  if (!call || !isCall(call.site) || !isFunction(call.fn)) return false;
  const argument = argumentsOf(call.site)[parametersOf(call.fn).findIndex((one) => one === declaration)];
  const given = argument && unwrap(argument);
  const isOnThis = (access: AccessNode): boolean => unwrap(access.expression).kind === SyntaxKind.ThisKeyword;
  return given !== undefined && isAccess(given) && accessedKey(given) === accessedKey(target) && [given, target].every(isOnThis);
}

/** Whether a call below `root` works on what `target` holds. */
function computesFrom(root: Node, target: AccessNode, calls: Calls, inCall: boolean, depth = 0): boolean {
  const isInCall = (node: Node): boolean => inCall || (node !== root && (isCall(node.parent) || isInCall(node.parent)));
  const parts = new Set([root, ...nodesOfKind(root, SyntaxKind.PropertyAccessExpression, SyntaxKind.Identifier)]);
  return [...parts].some((part) => {
    if (isAccess(part)) return isSamePath(part, target) && isInCall(part);
    if (isInCall(part) && standsFor(part, target, calls)) return true;
    const constant = depth < MOST_CONSTANTS ? constantNamed(part) : undefined;
    return constant !== undefined && computesFrom(constant.initializer, target, calls, isInCall(part), depth + 1);
  });
}

/** Whether a write is like `this.secret = hash(this.secret)`, and not like `this.id = this.id ?? next()`. */
export function isReworked(target: Node, calls: Calls): boolean {
  const { parent } = wrapped(target);
  return isAccess(target) && ts.isBinaryExpression(parent) && computesFrom(parent.right, target, calls, false);
}
