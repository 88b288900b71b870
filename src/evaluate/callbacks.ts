// When code that is not followed runs the functions that it is given.
import { calleeName, isCall, parametersOf } from "../program/syntax.js";
import { callFunction } from "./calls.js";
import { isCollection } from "./collections.js";
import { holdsTracked } from "./objects.js";
import { ALWAYS } from "./paths.js";
import { Guard, type Run } from "./run.js";
import { forEachItem } from "./loops.js";
import { type CallValue, force, type Forced, type FunctionValue, UNKNOWN, type Value } from "./values.js";

const SCHEDULERS = new Set(["setTimeout", "setInterval", "setImmediate", "queueMicrotask", "requestAnimationFrame", "requestIdleCallback"]);
const SCHEDULING_METHODS = new Set(["then", "catch", "finally", "nextTick"]);
const VISITS_EVERY_ITEM = new Set(["forEach", "flatMap"]);
const STOPS_WHEN_FOUND = new Set(["some", "every", "find", "findIndex", "findLast", "findLastIndex"]);

const nameOfCallee = ({ node }: CallValue): string => (isCall(node) && calleeName(node)) || "";

function runsLater(call: CallValue): boolean {
  const { callee, receiver } = call;
  const name = nameOfCallee(call);
  if (receiver && isCollection(force(receiver))) return ["push", "unshift", "add", "set"].includes(name);
  return (receiver !== undefined && SCHEDULING_METHODS.has(name)) || (SCHEDULERS.has(name) && callee.kind !== "argument");
}

/** The items that a method of a collection surely hands to its callback before it returns. */
function visitedItems(call: CallValue): Forced | undefined {
  const name = nameOfCallee(call);
  const isFrom = call.callee.kind === "global" && call.callee.path === "Array.from";
  const list = force((isFrom ? call.args[0] : call.receiver) ?? UNKNOWN);
  if (isFrom || (isCollection(list) && VISITS_EVERY_ITEM.has(name))) return list;
  if (list.kind !== "array" || !STOPS_WHEN_FOUND.has(name)) return undefined;
  return { kind: "array", items: list.items.slice(0, 1), open: list.open || list.items.length > 1 };
}

/** What a callback throws goes to whoever calls it, so the paths in hand go on. */
function apart(run: Run, body: () => void): void {
  const { path, later, calledBack } = run;
  run.catching(body);
  Object.assign(run, { path, later, calledBack });
}

function followCallback(run: Run, call: CallValue, callback: FunctionValue): void {
  const unknowns = parametersOf(callback.node).map(() => UNKNOWN);
  const invoke = (args: Value[] = unknowns): void => void callFunction(run, callback, UNKNOWN, args, call.node);
  const items = visitedItems(call);
  if (items) return forEachItem(run, items, (item) => invoke([item, ...unknowns]));
  apart(run, () => {
    if (call.isNew && call.callee.kind === "global" && call.callee.path === "Promise") return invoke();
    if (runsLater(call)) run.later = ALWAYS;
    else run.calledBack = true;
    run.under(Guard.unknown, invoke);
  });
}

export function followCallbacks(run: Run, call: CallValue): void {
  for (const callback of call.args) if (callback.kind === "function" && holdsTracked(callback)) followCallback(run, call, callback);
}
