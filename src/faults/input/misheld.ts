// A field that holds a value of another kind than its type says. Much code only passes such a value on, which does no harm.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import type { Arrival } from "../../model/input/deliveries.js";
import { type Held, innerKind } from "../../model/input/kinds.js";
import { likelyValuesOf, valuesOf } from "../../model/input/reads.js";
import { accessedKey, isAccess, unwrap, wrapped } from "../../program/syntax.js";
import type { ValueKind } from "../../transforms/record/input.js";
import { type Finding, receivedAt, usedAt } from "./finding.js";

const SAMPLES: Partial<Record<ValueKind, object>> = { string: Object(""), number: Object(0), boolean: Object(false), Date: new Date(0) };
const EQUALITY = [SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.ExclamationEqualsEqualsToken];
const SUMS = [SyntaxKind.PlusToken, SyntaxKind.PlusEqualsToken];
const ORDER = [SyntaxKind.LessThanToken, SyntaxKind.LessThanEqualsToken, SyntaxKind.GreaterThanToken, SyntaxKind.GreaterThanEqualsToken];

function isAsked(value: Node): boolean {
  const { parent } = wrapped(value);
  return ts.isTypeOfExpression(parent) || (ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.InstanceOfKeyword);
}

/** `throws` for a call of a method that the value lacks, and `differs` where the result is another than the type's would be. */
function harmOf(value: Node, declared: ValueKind, held: ValueKind): "throws" | "differs" | undefined {
  const node = wrapped(value);
  const { parent } = node;
  if (isAsked(value)) return "differs";
  if (isAccess(parent) && parent.expression === node) {
    const key = accessedKey(parent);
    if (declared === "Date" && key === "valueOf") return "differs";
    if (key === undefined || key in (SAMPLES[held] ?? { [key]: true })) return undefined;
    const call = wrapped(parent).parent;
    return ts.isCallExpression(call) && call.expression === wrapped(parent) && !call.questionDotToken ? "throws" : "differs";
  }
  const isTest = ts.isIfStatement(parent) || (ts.isConditionalExpression(parent) && parent.condition === node);
  if (!ts.isBinaryExpression(parent)) return declared === "boolean" && isTest ? "differs" : undefined;
  const other = unwrap(parent.left === node ? parent.right : parent.left);
  const { kind } = parent.operatorToken;
  const isLiteral = ts.isNumericLiteral(other) || other.kind === SyntaxKind.TrueKeyword || other.kind === SyntaxKind.FalseKeyword;
  const isText = ts.isStringLiteral(other) || ts.isTemplateExpression(other);
  const differs =
    declared === "Date"
      ? ORDER.includes(kind) || kind === SyntaxKind.MinusToken
      : (EQUALITY.includes(kind) && isLiteral) || (SUMS.includes(kind) && !isText);
  return differs ? "differs" : undefined;
}

/** Code that asks what the value is, and carries on either way, knows that the type may be wrong. */
function isQuestioned(value: Node): boolean {
  if (!isAsked(value)) return false;
  let test = wrapped(value).parent;
  while (ts.isBinaryExpression(test.parent) || ts.isPrefixUnaryExpression(test.parent) || test !== wrapped(test)) test = test.parent;
  const { parent } = test;
  if (!ts.isIfStatement(parent)) return ts.isConditionalExpression(parent) || ts.isVariableDeclaration(parent);
  return !ts.isThrowStatement(ts.isBlock(parent.thenStatement) ? (parent.thenStatement.statements[0] ?? parent) : parent.thenStatement);
}

function harmfulUse(values: readonly Node[], declared: ValueKind, held: ValueKind): { node: Node; proven: boolean } | undefined {
  const uses = values.map((node) => ({ node, harm: harmOf(node, declared, held) }));
  const use = uses.find(({ harm }) => harm === "throws") ?? uses.find(({ harm }) => harm);
  return use && !values.some(isQuestioned) ? { node: wrapped(use.node).parent, proven: use.harm === "throws" } : undefined;
}

export function misheld(arrival: Arrival | undefined, type: Held, held: ValueKind, wording: Pick<Finding, "message" | "help">): Finding {
  const unsound: Finding = { ...wording, rule: "unsound-type", cause: arrival && receivedAt(arrival) };
  if (!arrival || arrival.delivery.flow().written.has(arrival.field.name)) return unsound;
  const [declared, isList] = [innerKind(type), type.kind === "array"];
  const followed = harmfulUse(valuesOf(arrival, isList), declared, held);
  const mayBeUsedElsewhere = arrival.delivery.flow().escapes || arrival.delivery.cls.members.some(({ form }) => form !== "field");
  const use = followed ?? (mayBeUsedElsewhere && !isList ? harmfulUse(likelyValuesOf(arrival), declared, held) : undefined);
  return use ? { ...wording, rule: "type-mismatch", cause: usedAt(use.node), likely: !followed?.proven } : unsound;
}
