import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { isWritten, referencesTo } from "../program/scope.js";
import { contains } from "../program/syntax.js";
import { whereFilled } from "./collections.js";
import { derivedFrom, pathsWhere } from "./conditions.js";
import { assign, evaluate } from "./expressions.js";
import { withJumps } from "./jumps.js";
import { entriesOf, isListOfKeys } from "./objects.js";
import { bind, declareAll } from "./patterns.js";
import { ALWAYS, type Condition, NEVER, Source } from "./paths.js";
import { isObscure } from "./questions.js";
import { Guard, type Run } from "./run.js";
import { execute } from "./statements.js";
import { force, type Forced, type Frame, type Value } from "./values.js";

const MOST_ITERATIONS = 200;

/** Follows one pass that stands for all of a loop's, on the paths that enter the loop. */
function passOnce(run: Run, enters: Condition, loop: Node | undefined, body: () => void): void {
  run.where(enters, () => {
    const outer = run.passes;
    run.passes = [...outer, { path: run.path, loop }];
    body();
    run.passes = outer;
  });
}

/** Whether an earlier pass of a loop in progress may have given a variable another value. */
export const changesBetweenPasses = ({ passes }: Run, variable: Node): boolean =>
  passes.some(
    ({ loop }) =>
      loop &&
      !(contains(loop, variable) && !ts.isForStatement(variable.parent.parent)) &&
      referencesTo(variable).some((reference) => isWritten(reference) && contains(loop, reference)),
  );

/** Visits each item of a list; where the items are not known, one that stands for all. */
export function forEachItem(run: Run, list: Forced, visit: (item: Value) => void, loop?: Node): void {
  const items = list.kind === "array" ? list.items.slice(0, MOST_ITERATIONS) : [];
  for (const item of items) if (run.path !== NEVER) run.under(item.kind === "argument" ? Guard.argument : Guard.none, () => visit(item));
  if (list.kind === "array" && !list.open && list.items.length === items.length) return;
  const hasItems = run.paths.and(whereFilled(run, list), run.paths.ask(isObscure(list) ? Source.obscure : Source.outside));
  passOnce(run, hasItems, loop, () => visit(derivedFrom(list)));
}

export function executeForEach(run: Run, node: ts.ForInStatement | ts.ForOfStatement, frame: Frame): void {
  const source = force(evaluate(run, node.expression, frame));
  if (source.kind === "argument" && ts.isForOfStatement(node)) run.observer?.dereference?.(source, node.expression);
  if (ts.isForOfStatement(node) && node.awaitModifier) run.suspend();
  const list: Forced = ts.isForInStatement(node) ? { kind: "array", items: entriesOf(source).map(({ key }) => key) } : source;
  withJumps(run, node, (resume) => {
    const visit = (item: Value): void => {
      if (ts.isVariableDeclarationList(node.initializer)) bind(run, node.initializer.declarations[0], item, frame);
      else assign(run, node.initializer, item, frame);
      execute(run, node.statement, frame);
      resume();
    };
    forEachItem(run, list, visit, node);
  });
}

function countsKeys(run: Run, test: Node, frame: Frame): boolean {
  if (!ts.isBinaryExpression(test) || !ts.isPropertyAccessExpression(test.right) || !ts.isIdentifier(test.right.expression)) return false;
  const limit = evaluate(run, test.right.expression, frame);
  return limit.kind === "array" && isListOfKeys(limit);
}

export function executeLoop(run: Run, node: ts.ForStatement | ts.WhileStatement | ts.DoStatement, frame: Frame): void {
  if (ts.isForStatement(node) && node.initializer) {
    if (ts.isVariableDeclarationList(node.initializer)) declareAll(run, node.initializer, frame);
    else evaluate(run, node.initializer, frame);
  }
  const test = ts.isForStatement(node) ? node.condition : node.expression;
  let enters = ALWAYS;
  if (test && !ts.isDoStatement(node))
    enters = countsKeys(run, test, frame) ? run.paths.ask(Source.argument) : pathsWhere(run, evaluate(run, test, frame));
  withJumps(run, node, (resume) =>
    passOnce(run, enters, node, () => {
      execute(run, node.statement, frame);
      resume();
      const last = ts.isForStatement(node) ? node.incrementor : ts.isDoStatement(node) ? test : undefined;
      if (last && run.path !== NEVER) evaluate(run, last, frame);
    }),
  );
}
