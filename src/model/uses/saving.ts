// Follows an instance from the call that makes it to the call that stores it.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { isWritten } from "../../program/scope.js";
import { accessedKey, enclosing, isAccess, isFunction, nameOf } from "../../program/syntax.js";
import { laterUses, resultOf } from "./later-filling.js";

/** The call of one of `savers` that is made on a value, or with it. */
export function saverOf(use: Node, savers: readonly string[]): ts.CallExpression | undefined {
  const { parent } = use;
  if (
    isAccess(parent) &&
    savers.includes(accessedKey(parent) ?? "") &&
    ts.isCallExpression(parent.parent) &&
    parent.parent.expression === parent
  ) {
    // Options of the saver may narrow what it checks.
    return /\b(validate|fields|skip)\b|^[^{]/.test(parent.parent.arguments[0]?.getText() ?? "") ? undefined : parent.parent;
  }
  const call = ts.isArrayLiteralExpression(parent) ? parent.parent : parent;
  return ts.isCallExpression(call) && call.expression !== use && savers.includes(nameOf(call.expression) ?? "") ? call : undefined;
}

/** If a call's result is saved with nothing in between but reads and writes of its fields: the saver, and the fields written. */
export function pathToSaver(call: Node, savers: readonly string[]): { saver: ts.CallExpression; written: string[] } | undefined {
  const written: string[] = [];
  for (const use of laterUses(call) ?? [resultOf(call)]) {
    const saver = enclosing(use, isFunction) === enclosing(call, isFunction) ? saverOf(use, savers) : undefined;
    if (saver) return { saver, written };
    const { parent } = use;
    const key = isAccess(parent) && parent.expression === use ? accessedKey(parent) : undefined;
    if (key === undefined || (ts.isCallExpression(parent.parent) && parent.parent.expression === parent)) return undefined;
    if (isWritten(parent)) written.push(key);
  }
  return undefined;
}
