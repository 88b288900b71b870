import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { constantNamed, isReassigned, lookUp, referencesTo } from "../../program/scope.js";
import { argumentsOf, contains, enclosing, nameOf, unwrap, wrapped } from "../../program/syntax.js";
import type { Transform } from "../../transforms/transform.js";
import type { Model } from "../model.js";
import { givenKeys } from "./given-keys.js";
import { originOf } from "./receivers.js";
import { saverOf } from "./saving.js";

/** The expression that a row comes from, also as an item of a list. */
function sourceOf(expression: Node): Node {
  const origin = originOf(expression);
  if (ts.isElementAccessExpression(origin)) return originOf(origin.expression);
  const [declaration] = ts.isIdentifier(origin) ? lookUp(origin.text, origin) : [];
  if (!declaration || isReassigned(declaration)) return origin;
  const variable =
    ts.isBindingElement(declaration) && ts.isArrayBindingPattern(declaration.parent) ? declaration.parent.parent : declaration;
  const loop =
    ts.isVariableDeclaration(variable) && ts.isForOfStatement(variable.parent.parent) ? variable.parent.parent.expression : undefined;
  const whole = loop ?? (ts.isVariableDeclaration(variable) ? variable.initializer : undefined);
  return whole ? originOf(whole) : origin;
}

function isLibraryMethod(model: Model, call: Node, names: readonly string[]): call is ts.CallExpression {
  if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression) || !names.includes(nameOf(call.expression) ?? ""))
    return false;
  const symbol = model.types.checker.getSymbolAtLocation(call.expression.name);
  const owner = symbol?.declarations[0] && model.project.packages.owning(symbol.declarations[0].path);
  return owner !== undefined && model.registry.isLibrary(owner);
}

/** Whether a receiver is a row that the library loaded, or that was saved earlier in the same block. */
export function isStored(model: Model, { loaders = [] }: Transform, receiver: Node): boolean {
  if (isLibraryMethod(model, sourceOf(receiver), loaders)) return true;
  const variable = constantNamed(unwrap(receiver));
  return (variable ? referencesTo(variable) : []).some((reference) => {
    const saver = reference.end < receiver.end ? saverOf(wrapped(reference), ["save"]) : undefined;
    const statement = saver && enclosing(saver, ts.isExpressionStatement);
    return statement !== undefined && contains(statement.parent, receiver) && isLibraryMethod(model, saver!, loaders);
  });
}

/** Whether the call that made a receiver was given a key. */
export function wasGiven(model: Model, receiver: Node, key: string): boolean {
  const origin = originOf(receiver);
  const isBuilt = ts.isNewExpression(origin) || (ts.isCallExpression(origin) && isLibraryMethod(model, origin, ["build"]));
  const value = isBuilt ? givenKeys(model, argumentsOf(origin)[0]).keys.get(key)?.expression : undefined;
  return value !== undefined && (ts.isStringLiteral(value) || ts.isNumericLiteral(value));
}
