// Tells whether an expression gives another value each time that it runs.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { type Entry, force, primitive, textOf, type Value } from "../evaluate/values.js";
import { type ImportPath, isListed, originalPathOf } from "../program/import-paths.js";
import { nodesOfKind } from "../program/node-scan.js";
import { constantNamed } from "../program/scope.js";
import { argumentsOf, bodyOf, calleeName, type CallNode, enclosing, isAccess, isCall, isFunction, unwrap } from "../program/syntax.js";
import { type Facts, prefixed } from "../transforms/facts.js";
import { STEADY_PARTS, type Variation, VARYING_CALLS } from "../transforms/libraries/varying-values.js";
import type { Model } from "./model.js";

const MOST_STEPS = 12;
const ARITHMETIC = new Set([
  SyntaxKind.PlusToken,
  SyntaxKind.MinusToken,
  SyntaxKind.AsteriskToken,
  SyntaxKind.SlashToken,
  SyntaxKind.BarToken,
]);

function ofKnownCall(call: CallNode, path: ImportPath | undefined): Variation | undefined {
  const known = path && VARYING_CALLS.find((one) => isListed(path, one));
  return known?.withoutArguments && argumentsOf(call).length > 0 ? undefined : known?.gives;
}

/** What the project's own function gives, if every result of it varies. */
function ofOwnFunction(model: Model, call: CallNode, steps: number): Variation | undefined {
  const callee = model.linker.valueOf(call.expression);
  const body = callee.kind === "function" && ts.isCallExpression(call) ? bodyOf(callee.node) : undefined;
  if (!body) return undefined;
  const results = ts.isBlock(body)
    ? nodesOfKind<ts.ReturnStatement>(body, SyntaxKind.ReturnStatement)
        .filter((statement) => enclosing(statement, isFunction) === body.parent)
        .map(({ expression }) => expression)
    : [body];
  const variations = results.map((result) => result && variationOf(model, result, steps));
  return variations.every(Boolean) ? variations[0] : undefined;
}

/** A constant of a module is a name for one value, and is taken to be meant so. */
export function variationOf(model: Model, expression: Node, steps = 0): Variation | undefined {
  const node = unwrap(expression);
  const among = (parts: readonly Node[]): Variation | undefined => parts.map((part) => variationOf(model, part, steps + 1)).find(Boolean);
  if (steps > MOST_STEPS) return undefined;
  if (ts.isBinaryExpression(node)) return ARITHMETIC.has(node.operatorToken.kind) ? among([node.left, node.right]) : undefined;
  if (ts.isPrefixUnaryExpression(node)) return among([node.operand]);
  if (ts.isTemplateExpression(node)) return among([...node.templateSpans].map((span) => span.expression));
  if (ts.isIdentifier(node)) {
    const constant = constantNamed(node);
    const isOfThisCall = constant && steps > 0 && enclosing(constant, isFunction) === (enclosing(node, isFunction) ?? null);
    return isOfThisCall ? among([constant.initializer]) : undefined;
  }
  if (!isCall(node) || STEADY_PARTS.includes(calleeName(node) ?? "")) return undefined;
  const callee = unwrap(node.expression);
  const path = originalPathOf(model.project, callee);
  const isOfLanguage = path?.module === undefined && model.linker.valueOf(callee).kind === "global";
  // Other code may keep a value that it is given, and answer with something else.
  const converted = isOfLanguage || VARYING_CALLS.some(({ modules }) => modules?.includes(path?.module ?? ""));
  return (
    ofKnownCall(node, path) ??
    among([...(isAccess(callee) ? [callee.expression] : []), ...(converted ? argumentsOf(node) : [])]) ??
    ofOwnFunction(model, node, steps + 1)
  );
}

/** The expression that gives an entry of an object literal its value. */
export const entryExpression = (entry: Node | undefined): Node | undefined =>
  entry && ts.isPropertyAssignment(entry) ? entry.initializer : undefined;

/** How an option among some arguments varies. */
export function variationAmong(model: Model, args: readonly Value[], option: string): Variation | undefined {
  let last: Entry | undefined;
  for (const value of args.map(force))
    if (value.kind === "object") last = value.entries.findLast(({ key, uncertain }) => !uncertain && textOf(key) === option) ?? last;
  const given = entryExpression(last?.node);
  return given && variationOf(model, given);
}

/** Answers `$varying.OPTION` for the options among some arguments. */
export const varyingOptions = (model: Model, args: readonly Value[]): Facts =>
  prefixed("$varying", (option) => primitive(variationAmong(model, args, option)));
