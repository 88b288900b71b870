// Writes the ways in which ES5 code calls its base class as `super`.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { nodesOfKind } from "../node-scan.js";
import { constantNamed } from "../scope.js";
import { accessedKey, argumentsOf, calleeName, isAccess, thisOwner, unwrap, wrapped } from "../syntax.js";
import { helperOf } from "./compiler-helpers.js";
import { dottedName, ownerOfPrototype } from "./es5-classes.js";
import { joined, type Piece, type Rewrite } from "./rewrite.js";

const isThis = (node: Node | undefined): boolean => node?.kind === SyntaxKind.ThisKeyword;
const isOperation = (node: Node, operator: SyntaxKind): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === operator;

/** Whether an expression in a subclass means its base: by name, or as Babel and `util.inherits` find it. */
function meansBase(expression: Node, base: Node): boolean {
  const node = unwrap(expression);
  const name = dottedName(node);
  if (name !== undefined && (name === dottedName(base) || /^[\w$]+\.(?:super_|__proto__)$/.test(name))) return true;
  if (isOperation(node, SyntaxKind.BarBarToken)) return meansBase(node.left, base);
  if (isOperation(node, SyntaxKind.EqualsToken)) return meansBase(node.right, base);
  if (ts.isCallExpression(node)) return helperOf(node) === "getprototypeof" || calleeName(node) === "getPrototypeOf";
  const initializer = constantNamed(node)?.initializer;
  return initializer !== undefined && helperOf(initializer) === "createsuper";
}

/** The items of `[first].concat([second], rest)`. A list that is not written out is spread. */
function concatenated(node: Node | undefined): (Node | Piece[])[] | undefined {
  if (!node || !ts.isCallExpression(node) || calleeName(node) !== "concat" || !isAccess(node.expression)) return undefined;
  const lists = [node.expression.expression, ...argumentsOf(node)];
  return lists.flatMap((list): (Node | Piece[])[] => (ts.isArrayLiteralExpression(list) ? [...list.elements] : [["...", list]]));
}

function spread(list: Node | undefined): Piece[] {
  const items = concatenated(list);
  if (items) return joined(items);
  return list ? ["...", list] : [];
}

/** `fn.call(this, …)` and its kin, taken apart. */
function callOnThis(call: ts.CallExpression): { fn: Node; args: Piece[] } | undefined {
  const callee = unwrap(call.expression);
  if (!isAccess(callee)) return undefined;
  const [self, ...args] = argumentsOf(call);
  const [how, fn] = [accessedKey(callee), unwrap(callee.expression)];
  if (isThis(self) && how === "call") return { fn, args: joined(args) };
  if (isThis(self) && how === "apply") return { fn, args: spread(args[0]) };
  // Babel: `Base.call.apply(Base, [this].concat(args))`
  if (how !== "apply" || !isAccess(fn) || accessedKey(fn) !== "call") return undefined;
  const [first, ...rest] = concatenated(args[0]) ?? [];
  return !Array.isArray(first) && isThis(first) ? { fn: fn.expression, args: joined(rest) } : undefined;
}

function constructorArguments(call: ts.CallExpression, base: Node): Piece[] | undefined {
  if (helperOf(call) === "callsuper") return spread(call.arguments[2]);
  const parts = callOnThis(call);
  return parts && meansBase(parts.fn, base) ? parts.args : undefined;
}

/** tsc writes `_super !== null && _super.apply(this, arguments) || this`. */
function withTests(call: Node): Node {
  let node = wrapped(call);
  if (
    isOperation(node.parent, SyntaxKind.AmpersandAmpersandToken) &&
    isOperation(node.parent.left, SyntaxKind.ExclamationEqualsEqualsToken)
  )
    node = unwrap(node.parent.left.right).kind === SyntaxKind.NullKeyword ? wrapped(node.parent) : node;
  return isOperation(node.parent, SyntaxKind.BarBarToken) && isThis(node.parent.right) ? node.parent : node;
}

/** The name of the base's method that an expression fetches. */
function inheritedName(expression: Node, base: Node): string | undefined {
  const node = unwrap(expression);
  if (isAccess(node)) {
    const owner = ownerOfPrototype(node.expression);
    return owner && meansBase(owner, base) ? accessedKey(node) : undefined;
  }
  const key = ts.isCallExpression(node) && ["get", "superpropget"].includes(helperOf(node) ?? "") ? node.arguments[1] : undefined;
  return key && ts.isStringLiteral(key) ? key.text : undefined;
}

function restoreMethodCall(rewrite: Rewrite, call: ts.CallExpression, base: Node): void {
  const parts = helperOf(call.expression) === "superpropget" ? { fn: call.expression, args: spread(call.arguments[0]) } : callOnThis(call);
  const name = parts && inheritedName(parts.fn, base);
  if (parts && name !== undefined) rewrite.replace(call, `super[${JSON.stringify(name)}](`, ...parts.args, ")");
}

export function restoreSuperCalls(rewrite: Rewrite, fn: Node, base: Node, isConstructor: boolean): void {
  for (const call of nodesOfKind<ts.CallExpression>(fn, SyntaxKind.CallExpression)) {
    if (thisOwner(call) !== fn) continue;
    const args = isConstructor ? constructorArguments(call, base) : undefined;
    if (!args) restoreMethodCall(rewrite, call, base);
    else if (ts.isExpressionStatement(call.parent)) rewrite.replace(call, "super(", ...args, ")");
    else rewrite.replace(withTests(call), "(super(", ...args, "), this)");
  }
}
