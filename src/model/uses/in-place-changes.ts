// Finds the code that changes the contents of a property's value, and the property that it was read from.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import type { FileIndex } from "../../program/index/file-index.js";
import type { Project } from "../../program/project.js";
import { constantNamed, isReassigned, lookUp } from "../../program/scope.js";
import { accessedKey, calleeName, isAccess, keyText, unwrap, wrapped } from "../../program/syntax.js";
import { MUTATING_CALLS } from "../../transforms/libraries/mutators.js";
import { isMethodCall } from "../library/exports.js";
import { sourceOf } from "../life/birth.js";
import { isCallAmong } from "./mutating-calls.js";

/** A place where a property's value is taken from an object. */
export interface PropertyRead {
  node: Node;
  receiver: Node;
  key: string;
}

export interface InPlaceChange {
  node: Node;
  /** What the changed object was reached through, innermost first: `b` and `a` for `x.a.b.push(1)`. */
  reads: PropertyRead[];
}

const MOST_STEPS = 12;
const MUTATOR = /^(push|pop|shift|unshift|splice|fill|set(UTC)?(FullYear|Month|Date|Hours|Minutes|Seconds|Milliseconds|Time))$/;
/** These are mostly called for their result. */
const REORDERS = /^(sort|reverse)$/;
const PICKS_ITEM = new Set(["find", "findLast", "at"]);
const FALLBACKS = new Set([SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken]);

/** The expression that gives the very same object: a constant's initializer, or the left side of a fallback. */
export function aliasedBy(node: Node): Node | undefined {
  return ts.isBinaryExpression(node) && FALLBACKS.has(node.operatorToken.kind) ? node.left : constantNamed(node)?.initializer;
}

export function propertyReadBy(node: Node, getters: readonly string[]): PropertyRead | undefined {
  const read = (at: Node, receiver: Node | undefined, key: string | undefined): PropertyRead | undefined =>
    receiver && key !== undefined ? { node: at, receiver, key } : undefined;
  if (isAccess(node)) return read(node, node.expression, accessedKey(node));
  if (isMethodCall(node) && getters.includes(node.expression.name.text) && node.arguments.length === 1)
    return read(node, node.expression.expression, ts.isStringLiteral(node.arguments[0]) ? node.arguments[0].text : undefined);
  const [element] = ts.isIdentifier(node) ? lookUp(node.text, node) : [];
  if (!element || !ts.isBindingElement(element) || !ts.isObjectBindingPattern(element.parent)) return undefined;
  const variable = element.parent.parent;
  const isWhole = ts.isVariableDeclaration(variable) && !element.dotDotDotToken && !isReassigned(element);
  return isWhole ? read(element, variable.initializer, keyText(element.propertyName ?? element.name)) : undefined;
}

/** The object or list that holds what an expression gives. */
function holderOf(node: Node): Node | undefined {
  if (isAccess(node)) return node.expression;
  if (isMethodCall(node)) return PICKS_ITEM.has(node.expression.name.text) ? node.expression.expression : undefined;
  const [declaration] = ts.isIdentifier(node) ? lookUp(node.text, node) : [];
  return declaration && !isReassigned(declaration) ? sourceOf(declaration) : undefined;
}

function readsBehind(changed: Node, getters: readonly string[]): PropertyRead[] {
  const reads: PropertyRead[] = [];
  for (let next: Node | undefined = changed, steps = 0; next && steps < MOST_STEPS; steps++) {
    const node = unwrap(next);
    const read = propertyReadBy(node, getters);
    if (read) reads.push(read);
    next = read?.receiver ?? aliasedBy(node) ?? holderOf(node);
  }
  return reads;
}

function changedBy(project: Project, call: ts.CallExpression): Node | undefined {
  const name = calleeName(call) ?? "";
  const isMutator = MUTATOR.test(name) || (REORDERS.test(name) && ts.isExpressionStatement(wrapped(call).parent));
  if (isMutator) return isMethodCall(call) ? call.expression.expression : undefined;
  return isCallAmong(project, call, MUTATING_CALLS) ? call.arguments[0] : undefined;
}

const HELPER_NAMES = new Set(MUTATING_CALLS.flatMap(({ names }) => names.map((name) => name.split(".").at(-1))));

export function inPlaceChangesIn(project: Project, index: FileIndex, getters: readonly string[]): InPlaceChange[] {
  const calls = index.calls((name) => MUTATOR.test(name) || REORDERS.test(name) || HELPER_NAMES.has(name));
  const sites = [
    ...index.writes(() => true).map((node) => ({ node, changed: node.expression })),
    ...calls.map((node) => ({ node, changed: changedBy(project, node) })),
  ];
  return sites
    .map(({ node, changed }) => ({ node, reads: changed ? readsBehind(changed, getters) : [] }))
    .filter(({ reads }) => reads.length > 0)
    .sort((a, b) => a.node.pos - b.node.pos);
}
