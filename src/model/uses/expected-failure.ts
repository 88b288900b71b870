import * as ts from "typescript/ast";
import { isExpressionStatement, isPropertyAccessExpression, type Node } from "typescript/ast";
import { identifiersNamed } from "../../program/node-scan.js";
import { calleeName, contains, enclosing, isCall, isFunction } from "../../program/syntax.js";

const EXPECTS_FAILURE = /^(throws?|toThrow\w*|rejects|rejected\w*|isRejected)$/;

const ASSERTIONS = ["expect", "assert", "should"];

const asserts = (root: Node): boolean => ASSERTIONS.some((name) => identifiersNamed(root, name).length > 0);

/** The handler asserts something of the error, or keeps it for an assertion that follows. */
function isCaughtByTest(node: Node): boolean {
  const fn = enclosing(node, isFunction);
  const attempt = enclosing(node, (above): above is ts.TryStatement => ts.isTryStatement(above) && contains(above.tryBlock, node));
  if (attempt?.catchClause && enclosing(attempt, isFunction) === fn) {
    const [first, ...others] = attempt.catchClause.block.statements;
    const onlyKeeps = first && others.length === 0 && isExpressionStatement(first) && ts.isBinaryExpression(first.expression);
    return asserts(attempt.catchClause) || (onlyKeeps && asserts(attempt.parent));
  }
  for (let link = node.parent; isCall(link) || isPropertyAccessExpression(link); link = link.parent)
    if (isCall(link) && calleeName(link) === "catch" && !contains(link.arguments?.[0] ?? link, node)) return asserts(link.arguments![0]);
  return false;
}

/** Whether a node lies in an assertion that it fails, as in `expect(() => …).toThrow()` or `assert.rejects(…)`. */
export function isExpectedToFail(node: Node): boolean {
  let statements = 0;
  // The failing code may be a statement of a callback that the assertion is given.
  for (let above: Node | undefined = node.parent; above && statements < 2; above = above.parent) {
    const name = isCall(above) ? calleeName(above) : isPropertyAccessExpression(above) ? above.name.text : undefined;
    if (name !== undefined && EXPECTS_FAILURE.test(name)) return true;
    if (isExpressionStatement(above)) statements++;
  }
  return isCaughtByTest(node);
}
