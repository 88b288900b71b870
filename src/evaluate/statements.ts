import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { isCall, unwrap } from "../program/syntax.js";
import { derivedFrom, equal, pathsWhere } from "./conditions.js";
import { evaluate } from "./expressions.js";
import { jump, withJumps } from "./jumps.js";
import { executeForEach, executeLoop } from "./loops.js";
import { bind, declareAll } from "./patterns.js";
import { type Condition, NEVER, Source } from "./paths.js";
import type { Run } from "./run.js";
import { distinct, type Frame, glance, lazy, OBSCURE, UNDEFINED, type Value } from "./values.js";

export function executeAll(run: Run, statements: Iterable<Node>, frame: Frame): void {
  for (const statement of statements) {
    if (run.path === NEVER) return;
    execute(run, statement, frame);
  }
}

function executeIf(run: Run, { expression, thenStatement, elseStatement }: ts.IfStatement, frame: Frame): void {
  run.fork(
    pathsWhere(run, evaluate(run, expression, frame)),
    () => execute(run, thenStatement, frame),
    () => elseStatement && execute(run, elseStatement, frame),
  );
}

/** A case's label is looked up in another file only if the value is known well enough for that to decide anything. */
function whereCaseMatches(run: Run, subject: Value, label: Value): Condition {
  const known = glance(subject);
  const isKnown = known.kind === "primitive" || known.kind === "named" || "choice" in known;
  if (known.kind === "key" || (label.kind === "lazy" && !isKnown)) return pathsWhere(run, derivedFrom(subject));
  return pathsWhere(run, equal(run, subject, label, true));
}

function executeSwitch(run: Run, node: ts.SwitchStatement, frame: Frame): void {
  const { paths } = run;
  const subject = distinct(evaluate(run, node.expression, frame));
  const clauses = [...node.caseBlock.clauses];
  const entries = clauses.map((clause) => {
    if (!ts.isCaseClause(clause) || run.path === NEVER) return NEVER;
    const matches = whereCaseMatches(run, subject, evaluate(run, clause.expression, frame));
    const entry = paths.and(run.path, matches);
    run.path = paths.without(run.path, matches);
    return entry;
  });
  const unmatched = run.path;
  withJumps(run, node, () => {
    run.path = NEVER;
    clauses.forEach((clause, index) => {
      run.path = paths.or(run.path, ts.isCaseClause(clause) ? entries[index] : unmatched);
      executeAll(run, clause.statements, frame);
    });
    if (clauses.every(ts.isCaseClause)) run.path = paths.or(run.path, unmatched);
  });
}

/** Any part of the block may throw unseen. What the block does is then still taken as done, which blames no later code. */
function executeCaught(run: Run, block: Node, { variableDeclaration, block: recovery }: ts.CatchClause, frame: Frame): void {
  const { paths } = run;
  const failed = paths.and(run.path, paths.ask(Source.accident));
  const thrown = run.catching(() => execute(run, block, frame));
  const succeeded = paths.without(run.path, failed);
  run.path = paths.or(thrown, failed);
  if (variableDeclaration) bind(run, variableDeclaration, OBSCURE, frame);
  execute(run, recovery, frame);
  run.path = paths.or(run.path, succeeded);
}

function executeTry(run: Run, { tryBlock, catchClause, finallyBlock }: ts.TryStatement, frame: Frame): void {
  const entry = run.path;
  if (catchClause) executeCaught(run, tryBlock, catchClause, frame);
  else execute(run, tryBlock, frame);
  if (!finallyBlock) return;
  const goesOn = run.path;
  // Every path that entered comes through here, also one that has returned or thrown.
  run.path = entry;
  execute(run, finallyBlock, frame);
  run.path = run.paths.and(run.path, goesOn);
}

/** A call made only for its effect may be there to change what it is given. */
function executeExpression(run: Run, expression: Node, frame: Frame): void {
  const value = evaluate(run, expression, frame);
  const call = unwrap(expression);
  if (value.kind !== "lazy" || !isCall(call) || !frame.live) return;
  const passed = [...(call.arguments ?? [])].filter((arg) => ts.isIdentifier(unwrap(arg))).map((arg) => evaluate(run, arg, frame));
  for (const arg of passed) if (arg.kind === "argument") arg.alteredBy.push(lazy(() => run.linker.valueOf(call.expression)));
}

function executeStatement(run: Run, node: Node, frame: Frame): void {
  if (ts.isExpressionStatement(node)) executeExpression(run, node.expression, frame);
  else if (ts.isVariableStatement(node)) declareAll(run, node.declarationList, frame);
  else if (ts.isIfStatement(node)) executeIf(run, node, frame);
  else if (ts.isBlock(node)) executeAll(run, node.statements, frame);
  else if (ts.isReturnStatement(node)) run.return(node.expression ? evaluate(run, node.expression, frame) : UNDEFINED);
  else if (ts.isThrowStatement(node)) run.throw();
  else if (ts.isContinueStatement(node) || ts.isBreakStatement(node)) jump(run, node);
  else if (ts.isForInStatement(node) || ts.isForOfStatement(node)) executeForEach(run, node, frame);
  else if (ts.isForStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) executeLoop(run, node, frame);
  else if (ts.isSwitchStatement(node)) executeSwitch(run, node, frame);
  else if (ts.isTryStatement(node)) executeTry(run, node, frame);
  else if (ts.isLabeledStatement(node)) withJumps(run, node, () => execute(run, node.statement, frame));
  else if (ts.isClassDeclaration(node)) frame.variables.set(node, run.linker.classValue(node, frame));
}

export function execute(run: Run, node: Node, frame: Frame): void {
  run.step(undefined, () => executeStatement(run, node, frame));
}
