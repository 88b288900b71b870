// How much the code around a read depends on there being a value.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { isAccess, isCall, unwrap, wrapped } from "../../program/syntax.js";
import { isUndefinedLiteral } from "./given-keys.js";

/** Without a value the code `throws`, or goes on with a wrong `value`, or has a `test` for that. */
export type Reliance = "throws" | "value" | "test";

const CHOICES = new Set([
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
]);

const isNothing = (node: Node): boolean => node.kind === SyntaxKind.NullKeyword || isUndefinedLiteral(node);

function inOperation(operation: ts.BinaryExpression, operand: Node): Reliance {
  const { kind } = operation.operatorToken;
  if (CHOICES.has(kind)) return operation.left === operand || relianceOn(operation) === "test" ? "test" : "value";
  if (kind === SyntaxKind.InKeyword) return operation.right === operand ? "throws" : "value";
  const other = unwrap(operation.left === operand ? operation.right : operation.left);
  return kind === SyntaxKind.InstanceOfKeyword || isNothing(other) ? "test" : "value";
}

export function relianceOn(read: Node): Reliance {
  const node = wrapped(read);
  const { parent } = node;
  if ((isAccess(parent) || isCall(parent)) && parent.expression === node)
    return (parent as ts.CallExpression).questionDotToken ? "test" : "throws";
  if (ts.isBinaryExpression(parent)) return inOperation(parent, node);
  if (ts.isForOfStatement(parent) || ts.isSpreadElement(parent)) return "throws";
  if (ts.isVariableDeclaration(parent)) return ts.isIdentifier(parent.name) ? "value" : "throws";
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? "test" : "value";
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === SyntaxKind.ExclamationToken ? "test" : "value";
  return ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isTypeOfExpression(parent) ? "test" : "value";
}

/** The target of `=`, of destructuring or of `delete`, whose earlier value plays no part. */
export function isOverwritten(target: Node): boolean {
  const { parent } = wrapped(target);
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === SyntaxKind.EqualsToken;
  return !ts.isPrefixUnaryExpression(parent) && !ts.isPostfixUnaryExpression(parent);
}
