// `break` and `continue`.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { NEVER } from "./paths.js";
import type { JumpTarget, Run } from "./run.js";

/** Follows a statement that can be left with `break`. `resume` takes up the paths that have said `continue`. */
export function withJumps(run: Run, node: Node, body: (resume: () => void) => void): void {
  const target: JumpTarget = { node, broken: NEVER, continued: NEVER };
  run.exits.targets.push(target);
  body(() => {
    run.path = run.paths.or(run.path, target.continued);
    target.continued = NEVER;
  });
  run.exits.targets.pop();
  run.path = run.paths.or(run.path, target.broken);
}

function isTargetOf(statement: ts.BreakStatement | ts.ContinueStatement, node: Node): boolean {
  const breaks = ts.isBreakStatement(statement);
  if (!statement.label) return !ts.isLabeledStatement(node) && (breaks || !ts.isSwitchStatement(node));
  const labelled = breaks ? node : node.parent;
  return ts.isLabeledStatement(labelled) && labelled.label.text === statement.label.text;
}

export function jump(run: Run, statement: ts.BreakStatement | ts.ContinueStatement): void {
  const target = run.exits.targets.findLast(({ node }) => isTargetOf(statement, node));
  if (!target) return;
  const way = ts.isBreakStatement(statement) ? "broken" : "continued";
  target[way] = run.paths.or(target[way], run.path);
  run.path = NEVER;
}
