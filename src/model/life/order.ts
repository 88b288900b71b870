// Which of two places in one function can run after the other.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { contains, enclosing, isFunction } from "../../program/syntax.js";

/** Whether two nodes lie in opposite arms of one `if`. */
export function excludeEachOther(first: Node, second: Node): boolean {
  const { pos, end } = second;
  let arm = first;
  while (arm.parent && (arm.parent.end < end || arm.parent.pos > pos)) arm = arm.parent;
  const test: Node | undefined = arm.parent;
  if (!test || !ts.isIfStatement(test)) return false;
  return test.thenStatement === arm && test.elseStatement !== undefined && contains(test.elseStatement, second);
}

/** Whether a statement that holds `earlier` has surely run when `later` does. */
export function comesBefore(earlier: Node, later: Node): boolean {
  const statement = enclosing(earlier, ts.isExpressionStatement);
  return statement !== undefined && contains(statement.parent, later) && earlier.end < later.end;
}

function leavesBefore(block: Node, later: Node): boolean {
  const last = ts.isBlock(block) || ts.isCaseClause(block) || ts.isDefaultClause(block) ? [...block.statements].at(-1) : undefined;
  if (!last) return false;
  if (!ts.isBreakStatement(last)) return ts.isReturnStatement(last) || ts.isThrowStatement(last);
  const cases = enclosing(last, ts.isCaseBlock);
  return cases !== undefined && contains(cases, later);
}

/** Whether some path leads from one node to another. Of two functions, either may run first. */
export function mayLeadTo(earlier: Node, later: Node): boolean {
  const fn = enclosing(earlier, isFunction);
  if (fn !== enclosing(later, isFunction)) return true;
  if (later.end < earlier.end || excludeEachOther(earlier, later)) return false;
  for (let above = earlier.parent; above && !contains(above, later); above = above.parent) if (leavesBefore(above, later)) return false;
  return true;
}
