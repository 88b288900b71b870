import { isExpressionStatement, isPropertyAccessExpression, type Node } from "typescript/ast";
import { calleeName, isCall } from "../../program/syntax.js";

const EXPECTS_FAILURE = /^(throws?|toThrow\w*|rejects|rejected\w*|isRejected)$/;

/** Whether a node lies in an assertion that it fails, as in `expect(() => …).toThrow()` or `assert.rejects(…)`. */
export function isExpectedToFail(node: Node): boolean {
  let statements = 0;
  // The failing code may be a statement of a callback that the assertion is given.
  for (let above: Node | undefined = node.parent; above && statements < 2; above = above.parent) {
    const name = isCall(above) ? calleeName(above) : isPropertyAccessExpression(above) ? above.name.text : undefined;
    if (name !== undefined && EXPECTS_FAILURE.test(name)) return true;
    if (isExpressionStatement(above)) statements++;
  }
  return false;
}
