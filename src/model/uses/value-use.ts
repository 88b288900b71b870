// What code does with a value, as far as it matters when the value is `undefined`.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { inheritedMethod } from "../../evaluate/prototypes.js";
import type { ClassInfo } from "../class-info.js";
import type { Read } from "../construction/steps.js";
import { referencesTo } from "../../program/scope.js";
import {
  accessedKey,
  argumentsOf,
  type CallNode,
  enclosing,
  type FunctionNode,
  isAccess,
  isAssignmentOperator,
  isCall,
  isClass,
  parametersOf,
  unwrap,
  wrapped,
} from "../../program/syntax.js";

/** `tested` is any use that expects the value to be absent at times. */
export type Use = "tested" | "passed" | "kept" | "throws";

const MOST_HAND_OVERS = 3;

const FALLS_BACK = new Set([
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
]);
const TESTS = new Set([
  SyntaxKind.AmpersandAmpersandEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.InstanceOfKeyword,
]);

const isLeftOf = (node: Node, isOperator: (kind: SyntaxKind) => boolean): boolean =>
  ts.isBinaryExpression(node.parent) && node.parent.left === node && isOperator(node.parent.operatorToken.kind);

/** Whether only the truth of an expression is wanted. */
function decidesBranch(expression: Node): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === SyntaxKind.ExclamationToken;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition === node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    if (kind === SyntaxKind.AmpersandAmpersandToken) return parent.left === node || decidesBranch(parent);
    return FALLS_BACK.has(kind) && decidesBranch(parent);
  }
  return ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent);
}

function calleeOf(cls: ClassInfo, call: CallNode): FunctionNode | undefined {
  const { model } = cls;
  const callee = unwrap(call.expression);
  const receiver = isAccess(callee) ? unwrap(callee.expression).kind : undefined;
  if (isAccess(callee) && (receiver === SyntaxKind.ThisKeyword || receiver === SyntaxKind.SuperKeyword)) {
    const start = receiver === SyntaxKind.ThisKeyword ? cls : cls.lineage.find(({ node }) => node === enclosing(call, isClass))?.parent;
    return start && inheritedMethod(model.linker, start.value, accessedKey(callee) ?? "")?.node;
  }
  const value = model.linker.valueOf(callee);
  return value.kind === "function" ? value.node : model.classOfValue(value)?.lineage.find((layer) => layer.ownConstructor)?.ownConstructor;
}

/** Whether a function has a value of its own for a parameter that is left out. */
function hasFallback(cls: ClassInfo, call: CallNode, argument: Node, handOvers: number): boolean {
  const callee = handOvers < MOST_HAND_OVERS ? calleeOf(cls, call) : undefined;
  const parameter = callee && parametersOf(callee)[argumentsOf(call).indexOf(argument)];
  if (!parameter || parameter.dotDotDotToken) return false;
  if (parameter.initializer || parameter.questionToken) return true;
  const references = ts.isIdentifier(parameter.name) ? referencesTo(parameter).map(wrapped) : [];
  const [first] = references;
  if (!first) return false;
  if (isLeftOf(first, (kind) => FALLS_BACK.has(kind))) return true;
  if (isCall(first.parent) && first.parent.expression !== first) return hasFallback(cls, first.parent, first, handOvers + 1);
  const isReplaced = (reference: Node): boolean => isLeftOf(reference, isAssignmentOperator);
  return useOf(cls, first, false) === "tested" && (references.some(isReplaced) || isAccess(first.parent));
}

function useAsArgument(cls: ClassInfo, call: CallNode, argument: Node, followVariables: boolean): Use {
  const { parent } = wrapped(call);
  const [firstUse] = followVariables && ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? referencesTo(parent) : [];
  const isPredicate = decidesBranch(call) || (firstUse !== undefined && decidesBranch(firstUse));
  return isPredicate || hasFallback(cls, call, argument, 0) ? "tested" : "passed";
}

export function useOf(cls: ClassInfo, expression: Node, followVariables = true): Use {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isBindingElement(node)) {
    const [first] = node.initializer ? [] : referencesTo(node);
    return first ? useOf(cls, first, false) : node.initializer || ts.isIdentifier(node.name!) ? "tested" : "throws";
  }
  if ((isAccess(parent) || isCall(parent)) && parent.expression === node)
    return "questionDotToken" in parent && parent.questionDotToken ? "tested" : "throws";
  if (ts.isSpreadElement(parent) || ts.isForOfStatement(parent)) return "throws";
  if (decidesBranch(node)) return "tested";
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    if (TESTS.has(kind) || (FALLS_BACK.has(kind) && parent.left === node)) return "tested";
    if (kind === SyntaxKind.AmpersandAmpersandToken) return "tested";
    return FALLS_BACK.has(kind) || isAssignmentOperator(kind) || followVariables ? "kept" : "passed";
  }
  if (ts.isVariableDeclaration(parent)) {
    if (!ts.isIdentifier(parent.name)) return "throws";
    const [first] = followVariables ? referencesTo(parent) : [];
    return first ? useOf(cls, first, false) : "tested";
  }
  if (ts.isTypeOfExpression(parent) || ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return "tested";
  if (isCall(parent)) return useAsArgument(cls, parent, node, followVariables);
  return ts.isSpreadAssignment(parent) ? "passed" : "kept";
}

const isReturnedBy = (fn: Node, expression: Node): boolean => {
  const { parent } = wrapped(expression);
  return ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent === fn);
};

/** A getter or method that only returns the value, or what a predicate says of it, leaves the use to its caller. */
export function useOfRead(cls: ClassInfo, { node, calls }: Pick<Read, "node" | "calls">): Use {
  const returnedTo = (start: Node): Node => {
    let expression = start;
    for (const { site, fn } of calls.toReversed()) {
      if (!isReturnedBy(fn, expression)) break;
      expression = site;
    }
    return expression;
  };
  const use = useOf(cls, returnedTo(node));
  return use === "passed" && isCall(wrapped(node).parent) && decidesBranch(returnedTo(wrapped(node).parent)) ? "tested" : use;
}
