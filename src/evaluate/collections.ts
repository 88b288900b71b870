// A list, map or set that the code being followed has just made holds what it was given, unless something has changed it unseen.
import type { Node } from "typescript/ast";
import { either } from "./choices.js";
import { type Condition, ALWAYS, Source } from "./paths.js";
import { Guard, type Run } from "./run.js";
import { type CallValue, type Forced, OBSCURE, primitive, UNDEFINED, type Value } from "./values.js";

const KEYED = new Set(["Map", "Set", "WeakMap", "WeakSet"]);
const CHANGES_LIST = new Set(["push", "unshift", "splice", "pop", "shift"]);

const expectedly = (run: Run, value: Value): Value => either(run, run.paths.ask(Source.accident), OBSCURE, value);

const isFresh = (value: Value): value is CallValue => value.kind === "call" && value.empty !== undefined && !value.shared;

export function newCollection(callee: Value, args: Value[], node: Node): CallValue | undefined {
  const isEmpty = callee.kind === "global" && KEYED.has(callee.path) && args.length === 0;
  return isEmpty ? { kind: "call", callee, args, node, isNew: true, empty: true } : undefined;
}

export const isCollection = (value: Value): boolean =>
  value.kind === "array" || (value.kind === "call" && value.callee.kind === "global" && KEYED.has(value.callee.path));

/** `length` or `size`. */
export function sizeOf(run: Run, owner: Forced, name: string): Value | undefined {
  if (isFresh(owner) && name === "size") return owner.empty ? expectedly(run, primitive(0)) : OBSCURE;
  if (owner.kind !== "array" || name !== "length" || !owner.node || owner.shared || !run.observer) return undefined;
  return owner.open ? OBSCURE : expectedly(run, primitive(owner.items.length));
}

/** Notes a method call that changes a collection, and gives the result of one that looks into an empty one. */
export function callOnCollection(run: Run, receiver: Value, key: Value, args: Value[]): Value | undefined {
  const name = key.kind === "primitive" ? key.value : undefined;
  if (receiver.kind === "array" && !receiver.shared && CHANGES_LIST.has(String(name))) {
    if (name === "push" && !receiver.open && run.guard === Guard.none && run.passes.length === 0) receiver.items.push(...args);
    else receiver.open = true;
  }
  if (!isFresh(receiver)) return undefined;
  if (name === "set" || name === "add") receiver.empty = false;
  if (name !== "has" && name !== "get") return undefined;
  return receiver.empty ? expectedly(run, name === "has" ? primitive(false) : UNDEFINED) : OBSCURE;
}

/** The paths on which a collection can have any items. */
export const whereFilled = (run: Run, list: Value): Condition => (isFresh(list) && list.empty ? run.paths.ask(Source.accident) : ALWAYS);
