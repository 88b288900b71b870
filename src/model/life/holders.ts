// The other places where a function uses the variable, `this` or path of properties that holds an instance.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { nodesOfKind } from "../../program/node-scan.js";
import { isWritten, lookUp, referencesTo } from "../../program/scope.js";
import { accessedKey, enclosing, isAccess, isFunction, thisOwner, unwrap, wrapped } from "../../program/syntax.js";

export function isSamePath(first: Node, second: Node): boolean {
  const [a, b] = [unwrap(first), unwrap(second)];
  if (ts.isIdentifier(a) && ts.isIdentifier(b)) return a.text === b.text && lookUp(a.text, a)[0] === lookUp(b.text, b)[0];
  if (isAccess(a) && isAccess(b))
    return accessedKey(a) !== undefined && accessedKey(a) === accessedKey(b) && isSamePath(a.expression, b.expression);
  return a.kind === SyntaxKind.ThisKeyword && b.kind === a.kind && thisOwner(a) === thisOwner(b);
}

/** Where a variable last got its value before a use. */
export function lastAssignment(declaration: Node, use: Node): Node {
  const assignments = referencesTo(declaration)
    .filter(isWritten)
    .map((reference) => wrapped(reference).parent);
  return assignments.findLast(({ end }) => end <= use.pos) ?? declaration;
}

/** The uses of `this`, or of a path such as `request.user`, in the function around one of them. */
export function usesOfPath(use: Node): { scope: Node; uses: Node[] } {
  const scope = (use.kind === SyntaxKind.ThisKeyword ? thisOwner(use) : enclosing(use, isFunction)) ?? use.getSourceFile();
  return { scope, uses: nodesOfKind(scope, use.kind).filter((other) => isSamePath(other, use)) };
}
