import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { isCall, unwrap } from "../program/syntax.js";
import { derivedFrom, guardFor, truthOf } from "./conditions.js";
import { assign, evaluate } from "./expressions.js";
import { entriesOf, isListOfKeys } from "./objects.js";
import { bind } from "./patterns.js";
import { Guard, type Run, stronger } from "./run.js";
import { force, type Forced, type Frame, glance, lazy, UNDEFINED, type Value } from "./values.js";

/** How a statement ends: it goes on, leaves the loop or `switch`, or leaves the function. */
type Ending = "next" | "jump" | "exit";

const MOST_ITERATIONS = 200;

export function executeAll(run: Run, statements: Iterable<Node>, frame: Frame): Ending {
  for (const statement of statements) {
    const ending = execute(run, statement, frame);
    if (ending !== "next") return ending;
  }
  return "next";
}

/** Visits each item of a list; where the items are not known, one that stands for all. */
export function forEachItem(run: Run, list: Forced, visit: (item: Value) => void): void {
  const items = list.kind === "array" ? list.items.slice(0, MOST_ITERATIONS) : [];
  for (const item of items) run.under(item.kind === "argument" ? Guard.argument : Guard.none, () => visit(item));
  if (list.kind !== "array" || list.open || list.items.length > items.length) run.under(Guard.unknown, () => visit(derivedFrom(list)));
}

function loopBody(run: Run, body: () => Ending): void {
  const { guard, exits } = run;
  const { afterJump } = exits;
  body();
  exits.afterJump = afterJump;
  run.guard = stronger(guard, exits.afterReturn);
}

function executeIf(run: Run, node: ts.IfStatement, frame: Frame): Ending {
  const test = glance(evaluate(run, node.expression, frame));
  const side = (statement: Node | undefined): Ending => (statement ? execute(run, statement, frame) : "next");
  const truth = truthOf(test);
  if (truth !== undefined) return side(truth ? node.thenStatement : node.elseStatement);
  const guard = guardFor(test);
  const endings = [node.thenStatement, node.elseStatement].map((statement) => run.under(guard, () => side(statement)));
  if (endings.includes("next")) return "next";
  return endings.includes("jump") ? "jump" : "exit";
}

function executeForEach(run: Run, node: ts.ForInStatement | ts.ForOfStatement, frame: Frame): void {
  const source = force(evaluate(run, node.expression, frame));
  if (source.kind === "argument" && ts.isForOfStatement(node)) run.observer?.dereference?.(source, node.expression);
  const list: Forced = ts.isForInStatement(node) ? { kind: "array", items: entriesOf(source).map(({ key }) => key) } : source;
  forEachItem(run, list, (item) => {
    if (ts.isVariableDeclarationList(node.initializer)) bind(run, node.initializer.declarations[0], item, frame);
    else assign(run, node.initializer, item, frame);
    loopBody(run, () => execute(run, node.statement, frame));
  });
}

function declareAll(run: Run, list: ts.VariableDeclarationList, frame: Frame): void {
  for (const declaration of list.declarations) {
    const value = run.linker.pinned([declaration]) ?? (declaration.initializer ? evaluate(run, declaration.initializer, frame) : UNDEFINED);
    bind(run, declaration, value, frame);
  }
}

function executeLoop(run: Run, node: ts.ForStatement | ts.WhileStatement | ts.DoStatement, frame: Frame): void {
  if (ts.isForStatement(node) && node.initializer) {
    if (ts.isVariableDeclarationList(node.initializer)) declareAll(run, node.initializer, frame);
    else evaluate(run, node.initializer, frame);
  }
  const test = ts.isForStatement(node) ? node.condition : node.expression;
  const limit =
    test && ts.isBinaryExpression(test) && ts.isPropertyAccessExpression(test.right) && ts.isIdentifier(test.right.expression)
      ? evaluate(run, test.right.expression, frame)
      : undefined;
  run.under(limit?.kind === "array" && isListOfKeys(limit) ? Guard.argument : Guard.unknown, () => {
    // Stepping first makes the counter unknown, so that one pass stands for all.
    if (ts.isForStatement(node) && node.incrementor) evaluate(run, node.incrementor, frame);
    if (test) evaluate(run, test, frame);
    loopBody(run, () => execute(run, node.statement, frame));
  });
}

function executeSwitch(run: Run, node: ts.SwitchStatement, frame: Frame): void {
  const guard = guardFor(glance(evaluate(run, node.expression, frame)));
  for (const clause of node.caseBlock.clauses) run.under(guard, () => loopBody(run, () => executeAll(run, clause.statements, frame)));
}

function executeTry(run: Run, { tryBlock, catchClause, finallyBlock }: ts.TryStatement, frame: Frame): Ending {
  const ending = execute(run, tryBlock, frame);
  const caught = catchClause ? run.under(Guard.unknown, () => execute(run, catchClause.block, frame)) : ending;
  if (finallyBlock) execute(run, finallyBlock, frame);
  return ending === caught ? ending : "next";
}

/** A call made only for its effect may be there to change an argument. */
function executeExpression(run: Run, expression: Node, frame: Frame): void {
  const value = evaluate(run, expression, frame);
  const call = unwrap(expression);
  if (value.kind !== "lazy" || !isCall(call) || !frame.live) return;
  const passed = [...(call.arguments ?? [])].filter((arg) => ts.isIdentifier(unwrap(arg))).map((arg) => evaluate(run, arg, frame));
  for (const arg of passed) if (arg.kind === "argument") arg.alteredBy.push(lazy(() => run.linker.valueOf(call.expression)));
}

function executeStatement(run: Run, node: Node, frame: Frame): Ending {
  if (ts.isExpressionStatement(node)) executeExpression(run, node.expression, frame);
  else if (ts.isVariableStatement(node)) declareAll(run, node.declarationList, frame);
  else if (ts.isIfStatement(node)) return executeIf(run, node, frame);
  else if (ts.isBlock(node)) return executeAll(run, node.statements, frame);
  else if (ts.isReturnStatement(node)) {
    run.exits.returned.push(node.expression ? evaluate(run, node.expression, frame) : UNDEFINED);
    run.exits.afterReturn = stronger(run.exits.afterReturn, run.guard);
    return "exit";
  } else if (ts.isThrowStatement(node)) {
    // No instance comes of a construction that throws, so the code after a conditional throw is not conditional.
    return "exit";
  } else if (ts.isContinueStatement(node) || ts.isBreakStatement(node)) {
    run.exits.afterJump = stronger(run.exits.afterJump, run.guard);
    return "jump";
  } else if (ts.isForInStatement(node) || ts.isForOfStatement(node)) executeForEach(run, node, frame);
  else if (ts.isForStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) executeLoop(run, node, frame);
  else if (ts.isSwitchStatement(node)) executeSwitch(run, node, frame);
  else if (ts.isTryStatement(node)) return executeTry(run, node, frame);
  else if (ts.isLabeledStatement(node)) loopBody(run, () => execute(run, node.statement, frame));
  else if (ts.isClassDeclaration(node)) frame.variables.set(node, run.linker.classValue(node, frame));
  return "next";
}

function execute(run: Run, node: Node, frame: Frame): Ending {
  return run.step<Ending>("next", () => executeStatement(run, node, frame));
}
