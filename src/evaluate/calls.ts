import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { bodyOf, isAccess, parametersOf, unwrap } from "../program/syntax.js";
import { callBuiltin, callBuiltinMethod } from "./builtins.js";
import { derivedFrom } from "./conditions.js";
import { accessKey, evaluate, evaluateList } from "./expressions.js";
import { holdsTracked, readProperty } from "./objects.js";
import { bind, withDefault } from "./patterns.js";
import { inheritedMethod } from "./prototypes.js";
import { Guard, noExits, type Run } from "./run.js";
import { executeAll } from "./statements.js";
import { staticMember } from "./statics.js";
import { type CallValue, force, type Frame, type FunctionValue, lazy, textOf, UNDEFINED, UNKNOWN, type Value } from "./values.js";

/** Under an unknown guard a further visit to a function shows nothing new, and fan-out would multiply them. */
const MOST_GUARDED_VISITS = 3;
const SLOTS_OF_AN_OPEN_LIST = 8;

export function bindParameters(run: Run, fn: FunctionValue["node"], args: Value[], frame: Frame): void {
  parametersOf(fn).forEach((parameter, index) => {
    const value: Value = parameter.dotDotDotToken ? { kind: "array", items: args.slice(index) } : (args[index] ?? UNDEFINED);
    bind(run, parameter, withDefault(run, value, parameter.initializer, frame), frame);
  });
}

/** Runs the body of a function in `frame` and gives what it returns. */
export function withinCall(run: Run, fn: Node, site: Node, body: () => void): Value {
  const { guard, exits } = run;
  run.exits = noExits();
  run.stack.push({ fn, site });
  run.followed.add(fn);
  body();
  const { returned } = run.exits;
  run.stack.pop();
  run.guard = guard;
  run.exits = exits;
  if (returned.every((value) => value === returned[0])) return returned[0] ?? UNDEFINED;
  return derivedFrom(...returned);
}

export function callFunction(run: Run, fn: FunctionValue, self: Value, args: Value[], site: Node): Value {
  const { node, frame: outer } = fn;
  const body = bodyOf(node);
  if (!body || node.asteriskToken || run.stack.some((call) => call.fn === node)) return UNKNOWN;
  if (run.guard >= Guard.unknown && !ts.isArrowFunction(node)) {
    const visits = run.visits.get(node) ?? 0;
    if (visits >= MOST_GUARDED_VISITS) return UNKNOWN;
    run.visits.set(node, visits + 1);
  }
  const live = run.observer !== undefined;
  const own: Frame = { variables: new Map(), outer, self: fn.boundThis ?? self, args, home: fn.home, live };
  const frame = ts.isArrowFunction(node) ? { ...outer, self: outer?.self ?? UNKNOWN, variables: own.variables, outer, live } : own;
  const result = withinCall(run, node, site, () => {
    bindParameters(run, node, args, frame);
    if (ts.isBlock(body)) executeAll(run, body.statements, frame);
    else run.exits.returned.push(evaluate(run, body, frame));
  });
  return "modifierFlags" in node && node.modifierFlags & ts.ModifierFlags.Async ? UNKNOWN : result;
}

/** Code that is not followed may call back at any time, so callbacks are followed as deferred. */
function opaqueCall(run: Run, call: CallValue): Value {
  if (![call.receiver, ...call.args].some((value) => holdsTracked(value))) return call;
  run.observer?.opaqueCall?.(call);
  for (const callback of call.args) {
    if (callback.kind !== "function" || !holdsTracked(callback)) continue;
    const unknowns = parametersOf(callback.node).map(() => UNKNOWN);
    run.under(Guard.deferred, () => callFunction(run, callback, UNKNOWN, unknowns, call.node));
  }
  return call;
}

export function callValue(run: Run, calleeValue: Value, receiver: Value | undefined, args: Value[], node: Node): Value {
  const callee = force(calleeValue);
  if (callee.kind === "function") return callFunction(run, callee, receiver ?? UNDEFINED, args, node);
  const builtin = callee.kind === "global" ? callBuiltin(run, callee.path, args, node) : undefined;
  return builtin ?? opaqueCall(run, { kind: "call", callee, receiver, args, node });
}

export function constructValue(run: Run, target: Value, args: Value[], node: Node): Value {
  const callee = force(target);
  return run.observer?.construct?.(callee, args, node) ?? opaqueCall(run, { kind: "call", callee, args, node, isNew: true });
}

function argumentValues(run: Run, nodes: Iterable<Node> | undefined, frame: Frame): Value[] {
  const { items, open } = evaluateList(run, nodes ?? [], frame);
  return open ? [...items, ...Array.from({ length: SLOTS_OF_AN_OPEN_LIST }, () => UNKNOWN)] : items;
}

/** A call that cannot touch anything tracked is put off until its result is wanted. */
function nowOrLater(run: Run, involved: Value[], call: (run: Run) => Value): Value {
  const inLoop = involved.some((value) => "loop" in value && value.loop);
  return inLoop || involved.some((value) => holdsTracked(value)) ? call(run) : lazy(() => call(run.linker.pureRun()), true);
}

function callMethod(run: Run, receiver: Value, key: Value, args: Value[], access: Node, node: Node): Value {
  const name = textOf(key);
  const builtin = name === undefined ? undefined : callBuiltinMethod(run, force(receiver), name, args, node);
  const result = builtin ?? callValue(run, readProperty(run, force(receiver), key, access), receiver, args, node);
  const looped = [receiver, ...args].filter((value) => "loop" in value && value.loop);
  return result.kind === "call" && looped.length > 0 ? derivedFrom(...looped) : result;
}

function callSuperMethod(run: Run, key: Value, args: Value[], node: Node, frame: Frame): Value {
  const [name, { home, self }] = [textOf(key), frame];
  const base = home && run.linker.baseOf(home);
  if (name === undefined || !base) return UNKNOWN;
  const method = self.kind === "class" ? staticMember(run, self, name, node, base) : (inheritedMethod(run.linker, base, name) ?? UNKNOWN);
  return callValue(run, method, self, args, node);
}

export function evaluateCall(run: Run, node: ts.CallExpression, frame: Frame): Value {
  const target = unwrap(node.expression);
  if (target.kind === SyntaxKind.SuperKeyword) {
    frame.callSuper?.(argumentValues(run, node.arguments, frame), node);
    return UNDEFINED;
  }
  if (isAccess(target)) {
    const receiver = evaluate(run, target.expression, frame);
    const key = accessKey(run, target, frame);
    const args = argumentValues(run, node.arguments, frame);
    if (target.expression.kind === SyntaxKind.SuperKeyword) return callSuperMethod(run, key, args, node, frame);
    if (receiver.kind === "argument" && !target.questionDotToken) run.observer?.dereference?.(receiver, target);
    const call = (now: Run): Value => callMethod(now, receiver, key, args, target, node);
    // Built-ins are followed at once, so that what they do to an argument happens in order.
    return receiver.kind === "global" ? call(run) : nowOrLater(run, [receiver, ...args], call);
  }
  const callee = evaluate(run, target, frame);
  const args = argumentValues(run, node.arguments, frame);
  return nowOrLater(run, [callee, ...args], (now) => {
    const result = callValue(now, callee, undefined, args, node);
    return result.kind === "call" && args.some((arg) => "loop" in arg && arg.loop) ? derivedFrom(...args) : result;
  });
}

export function evaluateNew(run: Run, node: ts.NewExpression, frame: Frame): Value {
  const callee = evaluate(run, node.expression, frame);
  const args = argumentValues(run, node.arguments, frame);
  const construct = (now: Run): Value => constructValue(now, callee, args, node);
  return run.observer?.awaitsConstruction?.() ? construct(run) : nowOrLater(run, [callee, ...args], construct);
}
