import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { lookUp } from "../program/scope.js";
import { type AccessNode, isAccess, isAssignmentOperator, isFunction, unwrap } from "../program/syntax.js";
import { joined } from "../workspace/lists.js";
import { evaluateCall, evaluateNew } from "./calls.js";
import { branch, narrowed, updated } from "./choices.js";
import { computed, derivedFrom, equal, has, negate, onBoth, orElse, pathsWhere, typeOf } from "./conditions.js";
import { leakThrough } from "./leaks.js";
import { changesBetweenPasses } from "./loops.js";
import { entriesOf, readProperty, removeProperty, writeProperty } from "./objects.js";
import { keyOf } from "./patterns.js";
import { NULLISH, passes, TRUTHY } from "./questions.js";
import type { Run } from "./run.js";
import {
  type ArrayValue,
  distinct,
  type Entry,
  force,
  type Frame,
  glance,
  OBSCURE,
  primitive,
  textOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "./values.js";

function frameHolding(declaration: Node, start: Frame | undefined): Frame | undefined {
  let frame = start;
  while (frame && !frame.variables.has(declaration)) frame = frame.outer;
  return frame;
}

function variableValue(run: Run, declaration: Node, frame: Frame): Value | undefined {
  const value = frameHolding(declaration, frame)?.variables.get(declaration) ?? run.kept?.get(declaration);
  if (!value) return undefined;
  const current = narrowed(run, value);
  return current.kind === "primitive" && changesBetweenPasses(run, declaration) ? OBSCURE : current;
}

function evaluateName(run: Run, node: ts.Identifier, frame: Frame): Value {
  const name = node.text;
  const declarations = lookUp(name, node);
  if (declarations.length > 0) return variableValue(run, declarations[0], frame) ?? run.linker.declared(declarations, frame);
  if (name === "undefined") return UNDEFINED;
  return name === "arguments" ? (frame.args ? { kind: "array", items: frame.args } : UNKNOWN) : run.linker.global(node);
}

export function accessKey(run: Run, node: AccessNode, frame: Frame): Value {
  return ts.isPropertyAccessExpression(node) ? primitive(node.name.text) : evaluate(run, node.argumentExpression, frame);
}

export function evaluateList(run: Run, nodes: Iterable<Node>, frame: Frame): ArrayValue {
  const list: ArrayValue = { kind: "array", items: [] };
  for (const node of nodes) {
    if (!ts.isSpreadElement(node)) {
      list.items.push(evaluate(run, node, frame));
      continue;
    }
    const spread = force(evaluate(run, node.expression, frame));
    if (spread.kind === "argument") run.observer?.dereference?.(spread, node);
    if (spread.kind === "array") list.items.push(...spread.items);
    list.open ||= spread.kind !== "array" || spread.open;
  }
  return list;
}

function evaluateEntries(run: Run, property: Node, frame: Frame): Entry[] {
  if (ts.isSpreadAssignment(property)) return entriesOf(evaluate(run, property.expression, frame));
  const { name } = property as ts.PropertyAssignment;
  const key = keyOf(run, name, frame);
  let value: Value | undefined = run.linker.pinned([property]);
  if (ts.isPropertyAssignment(property)) value ??= evaluate(run, property.initializer, frame);
  else if (ts.isShorthandPropertyAssignment(property)) value ??= evaluate(run, name, frame);
  else if (ts.isMethodDeclaration(property)) value ??= { kind: "function", node: property, frame };
  return [{ key, value: value ?? UNKNOWN, node: property }];
}

function assignVariable(run: Run, declaration: Node, value: Value, frame: Frame): void {
  let variables = frameHolding(declaration, frame)?.variables;
  // Of the variables outside the calls in progress, only those that are given something tracked are followed.
  if (!variables && (value.kind === "tracked" || run.kept?.has(declaration))) {
    variables = run.kept ??= new Map();
    if (run.leaked !== "anywhere") run.leaked = leakThrough(declaration);
  }
  if (!variables) return;
  const old = variables.get(declaration) ?? UNKNOWN;
  const summary = old.kind === "argument" && value.kind === "object" ? orElse(old, value) : derivedFrom(value);
  variables.set(declaration, updated(run, old, distinct(value), summary));
}

export function assign(run: Run, targetNode: Node, value: Value, frame: Frame): void {
  const target = unwrap(targetNode);
  if (isAccess(target)) {
    writeProperty(run, evaluate(run, target.expression, frame), accessKey(run, target, frame), value, target);
  } else if (ts.isIdentifier(target)) {
    const [declaration] = lookUp(target.text, target);
    if (declaration) assignVariable(run, declaration, value, frame);
  } else if (ts.isObjectLiteralExpression(target) || ts.isArrayLiteralExpression(target)) {
    target.forEachChild((part) => assign(run, part, derivedFrom(value), frame));
  } else if (ts.isPropertyAssignment(target)) {
    assign(run, target.initializer, value, frame);
  } else if (ts.isBinaryExpression(target)) {
    assign(run, target.left, value, frame);
  } else if (ts.isShorthandPropertyAssignment(target)) {
    assign(run, target.name, value, frame);
  } else if (ts.isSpreadElement(target) || ts.isSpreadAssignment(target)) {
    assign(run, target.expression, value, frame);
  }
}

const LOGICAL = new Map<SyntaxKind, "and" | "or" | "nullish">([
  [SyntaxKind.AmpersandAmpersandToken, "and"],
  [SyntaxKind.AmpersandAmpersandEqualsToken, "and"],
  [SyntaxKind.BarBarToken, "or"],
  [SyntaxKind.BarBarEqualsToken, "or"],
  [SyntaxKind.QuestionQuestionToken, "nullish"],
  [SyntaxKind.QuestionQuestionEqualsToken, "nullish"],
]);

function evaluateLogical(run: Run, node: ts.BinaryExpression, operator: "and" | "or" | "nullish", frame: Frame): Value {
  const left = distinct(evaluate(run, node.left, frame));
  const evaluateRight = (): Value => {
    const value = evaluate(run, node.right, frame);
    if (isAssignmentOperator(node.operatorToken.kind)) assign(run, node.left, value, frame);
    return value;
  };
  const passed = pathsWhere(run, left, operator === "nullish" ? NULLISH : TRUTHY);
  return branch(
    run,
    operator === "or" ? run.paths.not(passed) : passed,
    evaluateRight,
    () => (left.kind === "lazy" && !left.costly ? left.force() : left),
    (right) => (operator === "and" ? derivedFrom(right, glance(left)) : orElse(glance(left), right)),
  );
}

const COMPARISONS = new Map<SyntaxKind, (left: number, right: number) => boolean>([
  [SyntaxKind.LessThanToken, (left, right) => left < right],
  [SyntaxKind.LessThanEqualsToken, (left, right) => left <= right],
  [SyntaxKind.GreaterThanToken, (left, right) => left > right],
  [SyntaxKind.GreaterThanEqualsToken, (left, right) => left >= right],
]);

function compare(run: Run, operator: SyntaxKind, left: Value, right: Value): Value {
  // The language's own operator compares any two primitives.
  if (left.kind === "primitive" && right.kind === "primitive")
    return primitive(COMPARISONS.get(operator)!(left.value as number, right.value as number));
  return onBoth(run, left, right, (one, other) => compare(run, operator, one, other)) ?? computed(String(operator), left, right);
}

/** Arithmetic is not followed, so the result of it on known numbers may be the same every time. */
const calculate = (operator: SyntaxKind, left: Value, right: Value): Value =>
  left.kind === "primitive" && right.kind === "primitive" ? OBSCURE : computed(String(operator), left, right);

function evaluateBinary(run: Run, node: ts.BinaryExpression, frame: Frame): Value {
  const operator = node.operatorToken.kind;
  const logical = LOGICAL.get(operator);
  if (logical) return evaluateLogical(run, node, logical, frame);
  const left = operator === SyntaxKind.EqualsToken ? UNKNOWN : evaluate(run, node.left, frame);
  const right = evaluate(run, node.right, frame);
  if (isAssignmentOperator(operator)) {
    const value = operator === SyntaxKind.EqualsToken ? right : left.kind === "primitive" ? OBSCURE : UNKNOWN;
    assign(run, node.left, value, frame);
    return value;
  }
  switch (operator) {
    case SyntaxKind.CommaToken:
      return right;
    case SyntaxKind.InKeyword:
      return has(run, right, force(left));
    case SyntaxKind.InstanceOfKeyword:
      if (left.kind === "primitive") return primitive(false);
      return computed("instanceof", left, right);
    case SyntaxKind.EqualsEqualsToken:
    case SyntaxKind.EqualsEqualsEqualsToken:
      return equal(run, left, right, operator === SyntaxKind.EqualsEqualsEqualsToken);
    case SyntaxKind.ExclamationEqualsToken:
    case SyntaxKind.ExclamationEqualsEqualsToken:
      return negate(run, equal(run, left, right, operator === SyntaxKind.ExclamationEqualsEqualsToken));
    case SyntaxKind.PlusToken:
      return left.kind === "primitive" && typeof left.value === "string" ? concatenate([left, right]) : calculate(operator, left, right);
    default:
      return COMPARISONS.has(operator) ? compare(run, operator, left, right) : calculate(operator, left, right);
  }
}

function concatenate(parts: Value[]): Value {
  return parts.every((part) => part.kind === "primitive")
    ? primitive(parts.map((part) => textOf(part) ?? "").join(""))
    : derivedFrom(...parts);
}

function evaluateUnary(run: Run, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression, frame: Frame): Value {
  const operand = evaluate(run, node.operand, frame);
  if (node.operator === SyntaxKind.ExclamationToken) return negate(run, operand);
  if (node.operator === SyntaxKind.PlusPlusToken || node.operator === SyntaxKind.MinusMinusToken)
    assign(run, node.operand, operand.kind === "primitive" ? OBSCURE : UNKNOWN, frame);
  return node.operator === SyntaxKind.MinusToken && operand.kind === "primitive" ? primitive(-Number(operand.value)) : derivedFrom(operand);
}

function evaluateChoice(run: Run, node: ts.ConditionalExpression, frame: Frame): Value {
  return branch(
    run,
    pathsWhere(run, evaluate(run, node.condition, frame)),
    () => evaluate(run, node.whenTrue, frame),
    () => evaluate(run, node.whenFalse, frame),
    (first, second) =>
      first.kind === "argument" && (second.kind === "object" || second.kind === "primitive")
        ? orElse(first, second)
        : derivedFrom(first, second),
  );
}

/** Whether a link of an optional chain is skipped, since the value before it is absent. */
export const isCutOff = (link: Node, before: Value): boolean =>
  (link.flags & ts.NodeFlags.OptionalChain) !== 0 && before.kind === "primitive" && passes(before.value, NULLISH);

function evaluateAccess(run: Run, node: AccessNode, frame: Frame): Value {
  const object = evaluate(run, node.expression, frame);
  // `?.` does not throw on an absent argument, as if the argument had a default.
  const owner = node.questionDotToken && object.kind === "argument" ? orElse(object, object.fallback ?? UNDEFINED) : object;
  if (isCutOff(node, object)) return UNDEFINED;
  return readProperty(run, owner, accessKey(run, node, frame), node);
}

function evaluateOther(run: Run, node: Node, frame: Frame): Value {
  if (isFunction(node)) return { kind: "function", node, frame };
  if (ts.isClassExpression(node)) return run.linker.classValue(node, frame);
  if (ts.isObjectLiteralExpression(node))
    return { kind: "object", entries: joined(node.properties, (one) => evaluateEntries(run, one, frame)), node };
  if (ts.isArrayLiteralExpression(node)) return { node, ...evaluateList(run, node.elements, frame) };
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return evaluateUnary(run, node, frame);
  if (ts.isConditionalExpression(node)) return evaluateChoice(run, node, frame);
  if (ts.isTypeOfExpression(node)) return typeOf(evaluate(run, node.expression, frame));
  if (ts.isMetaProperty(node)) return node.keywordToken === SyntaxKind.NewKeyword ? (frame.newTarget ?? UNKNOWN) : UNKNOWN;
  if (ts.isQualifiedName(node)) return readProperty(run, evaluate(run, node.left, frame), primitive(node.right.text), node);
  if (ts.isTemplateExpression(node)) {
    const spans = [...node.templateSpans].flatMap((span) => [evaluate(run, span.expression, frame), primitive(span.literal.text)]);
    return concatenate([primitive(node.head.text), ...spans]);
  }
  if (ts.isDeleteExpression(node)) {
    const target = unwrap(node.expression);
    if (isAccess(target)) removeProperty(evaluate(run, target.expression, frame), accessKey(run, target, frame), target);
    return UNKNOWN;
  }
  if (frame.live) node.forEachChild((child) => void (ts.isTypeNode(child) || evaluate(run, child, frame)));
  if (ts.isAwaitExpression(node)) run.suspend();
  return ts.isVoidExpression(node) ? UNDEFINED : UNKNOWN;
}

export function evaluate(run: Run, expression: Node, frame: Frame): Value {
  const node = unwrap(expression);
  switch (node.kind) {
    case SyntaxKind.Identifier:
      return evaluateName(run, node as ts.Identifier, frame);
    case SyntaxKind.StringLiteral:
    case SyntaxKind.NoSubstitutionTemplateLiteral:
      return primitive((node as ts.StringLiteral).text);
    case SyntaxKind.NumericLiteral:
      return primitive(Number((node as ts.NumericLiteral).text));
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.FalseKeyword:
      return primitive(node.kind === SyntaxKind.TrueKeyword);
    case SyntaxKind.NullKeyword:
      return primitive(null);
    case SyntaxKind.ThisKeyword:
    case SyntaxKind.SuperKeyword:
      return frame.self;
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression:
      return run.step<Value>(UNKNOWN, () => evaluateAccess(run, node as AccessNode, frame));
    case SyntaxKind.CallExpression:
      return run.step<Value>(UNKNOWN, () => evaluateCall(run, node as ts.CallExpression, frame));
    case SyntaxKind.NewExpression:
      return run.step<Value>(UNKNOWN, () => evaluateNew(run, node as ts.NewExpression, frame));
    case SyntaxKind.BinaryExpression:
      return run.step<Value>(UNKNOWN, () => evaluateBinary(run, node as ts.BinaryExpression, frame));
    default:
      return run.step<Value>(UNKNOWN, () => evaluateOther(run, node, frame));
  }
}
