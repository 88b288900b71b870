import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { constantNamed, lookUp } from "../program/scope.js";
import { accessedKey, type AccessNode, bodyOf, isAccess, isFunction, parametersOf, unwrap } from "../program/syntax.js";
import { callBuiltin, callBuiltinMethod } from "./builtins.js";
import { followCallbacks } from "./callbacks.js";
import { either, onEachAlternative } from "./choices.js";
import { callOnCollection, newCollection } from "./collections.js";
import { derivedFrom, derivedFromArguments, negate } from "./conditions.js";
import { accessKey, evaluate, evaluateList, isCutOff } from "./expressions.js";
import { mayReachLeak } from "./leaks.js";
import { holdsTracked, readProperty } from "./objects.js";
import { callIntoPackage } from "./package-calls.js";
import { bind, withDefault } from "./patterns.js";
import { NEVER } from "./paths.js";
import { inheritedMethod } from "./prototypes.js";
import { isObscure, NULLISH } from "./questions.js";
import { type Exits, Guard, noExits, Run } from "./run.js";
import { executeAll } from "./statements.js";
import { staticMember } from "./statics.js";
import {
  type CallValue,
  force,
  type Forced,
  type Frame,
  type FunctionValue,
  glance,
  type Lazy,
  lazy,
  OBSCURE,
  textOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "./values.js";

/** Under an unknown guard a further visit to a function shows nothing new, and fan-out would multiply them. */
const MOST_GUARDED_VISITS = 3;
const MOST_NESTED_PREDICATES = 3;
const SLOTS_OF_AN_OPEN_LIST = 8;

export function bindParameters(run: Run, fn: FunctionValue["node"], args: Value[], frame: Frame): void {
  parametersOf(fn).forEach((parameter, index) => {
    const value: Value = parameter.dotDotDotToken ? { kind: "array", items: args.slice(index) } : (args[index] ?? UNDEFINED);
    bind(run, parameter, withDefault(run, value, parameter.initializer, frame), frame);
  });
}

const isDefinition = ({ kind }: Value): boolean => kind === "class" || kind === "function" || kind === "object";

function resultOf(run: Run, returned: Exits["returned"]): Value {
  const summary = derivedFrom(...returned.map(({ value }) => value));
  // A later exit wins, as one in `finally` does.
  return returned
    .slice(1)
    .reduce((earlier, { path, value }) => either(run, path, value, earlier, summary), returned[0]?.value ?? UNDEFINED);
}

/** Runs the body of a function, joins the paths that leave it, and gives what it returns. */
export function withinCall(run: Run, fn: Node, site: Node, body: () => void): Value {
  const { exits, later } = run;
  run.exits = noExits();
  run.stack.push({ fn, site });
  run.followed.add(fn);
  body();
  const { returned } = run.exits;
  // A decorator that returns its replacement only under some condition is known by that replacement.
  if (returned.some(({ value }) => isDefinition(value))) returned.push({ path: run.path, value: returned[0].value });
  else run.return(UNDEFINED);
  run.stack.pop();
  run.exits = exits;
  run.later = later;
  if (returned.length === 1) return ((run.path = returned[0].path), returned[0].value);
  run.path = run.paths.union(returned.map(({ path }) => path));
  return resultOf(run, returned);
}

function isVisitedEnough(run: Run, fn: Node): boolean {
  if (run.stack.some((call) => call.fn === fn)) return true;
  if (run.guard < Guard.unknown || ts.isArrowFunction(fn)) return false;
  const visits = run.visits.get(fn) ?? 0;
  run.visits.set(fn, visits + 1);
  return visits >= MOST_GUARDED_VISITS;
}

export function callFunction(run: Run, fn: FunctionValue, self: Value, args: Value[], site: Node): Value {
  const { node, frame: outer } = fn;
  const body = bodyOf(node);
  if (!body || node.asteriskToken || run.path === NEVER) return UNKNOWN;
  if (isVisitedEnough(run, node)) {
    run.observer?.skip?.(node);
    return OBSCURE;
  }
  const live = run.observer !== undefined;
  const own: Frame = { variables: new Map(), outer, self: fn.boundThis ?? self, args, home: fn.home, live };
  const frame = ts.isArrowFunction(node) ? { ...outer, self: outer?.self ?? UNKNOWN, variables: own.variables, outer, live } : own;
  const follow = (): Value =>
    withinCall(run, node, site, () => {
      bindParameters(run, node, args, frame);
      if (ts.isBlock(body)) executeAll(run, body.statements, frame);
      else run.return(evaluate(run, body, frame));
    });
  const { path, lost } = run;
  if ("modifierFlags" in node && node.modifierFlags & ts.ModifierFlags.Async) {
    // What it throws goes into its promise.
    run.catching(follow);
    run.path = path;
    return UNKNOWN;
  }
  const result = follow();
  // One run may be used for several calls in turn, and each is wanted even if the one before it always throws.
  if (run.path === NEVER && run.stack.length === 0) Object.assign(run, { path, lost });
  return result;
}

function opaqueCall(run: Run, call: CallValue): Value {
  if (![call.receiver, ...call.args].some((value) => holdsTracked(value))) return call;
  run.observer?.opaqueCall?.(call);
  followCallbacks(run, call);
  return call;
}

export function callValue(run: Run, calleeValue: Value, receiver: Value | undefined, args: Value[], node: Node): Value {
  const callee = force(calleeValue);
  if (callee.kind === "function") return callFunction(run, callee, receiver ?? UNDEFINED, args, node);
  const byAlternative = onEachAlternative(run, callee, ["function"], (one) => callValue(run, one, receiver, args, node));
  const builtin = callee.kind === "global" ? callBuiltin(run, callee.path, args, node) : callIntoPackage(run, callee, receiver, args, node);
  return byAlternative ?? builtin ?? opaqueCall(run, { kind: "call", callee, receiver, args, node });
}

export function constructValue(run: Run, target: Value, args: Value[], node: Node): Value {
  const callee = force(target);
  return run.observer?.construct?.(callee, args, node) ?? opaqueCall(run, { kind: "call", callee, args, node, isNew: true });
}

function argumentValues(run: Run, nodes: Iterable<Node> | undefined, frame: Frame): Value[] {
  const { items, open } = evaluateList(run, nodes ?? [], frame);
  return open ? [...items, ...Array.from({ length: SLOTS_OF_AN_OPEN_LIST }, () => UNKNOWN)] : items;
}

/** A function of the same file, which can be followed without fetching anything. */
function isLocalFunction(callee: Node): boolean {
  const [declaration] = ts.isIdentifier(callee) ? lookUp(callee.text, callee) : [];
  const initializer = constantNamed(callee)?.initializer;
  return (
    (declaration !== undefined && ts.isFunctionDeclaration(declaration)) || (initializer !== undefined && isFunction(unwrap(initializer)))
  );
}

/** Follows a call for a test, if that is cheap or if the test is about a field that has no value yet. */
function peeking(run: Run, callee: Node, involved: Value[], call: (run: Run) => Value): Lazy["peek"] {
  let result: { value?: Forced } | undefined;
  return () => {
    if (result) return result.value;
    result = {};
    if (!isLocalFunction(callee) && !involved.some((value) => value.kind === "primitive" && value.obscure)) return undefined;
    const aside = new Run(run.linker, undefined, run);
    const value = call(aside);
    const known = value.kind === "lazy" && value.costly ? value.peek?.() : force(value);
    const isTelling = known && known.kind !== "call" && !Object.isFrozen(known);
    return (result.value = isTelling && !aside.exhausted ? known : undefined);
  };
}

/** Whether a call looks like `merge(defaults, argument)`, which changes an object that outlives it. */
function mayMergeIntoShared(run: Run, callee: Node, [, target, ...sources]: Value[]): boolean {
  if (!run.observer?.sharedWrite || !sources.some(({ kind }) => kind === "argument")) return false;
  const name = isAccess(callee) ? accessedKey(callee) : ts.isIdentifier(callee) ? callee.text : undefined;
  const known = /assign|extend|merge/i.test(name ?? "") ? glance(target) : undefined;
  return known?.kind === "object" && known.shared !== undefined;
}

/** A call that cannot touch anything tracked is put off until its result is wanted. */
function nowOrLater(run: Run, callee: Node, involved: Value[], call: (run: Run) => Value): Value {
  const inLoop = involved.some((value) => "loop" in value && value.loop);
  if (inLoop || involved.some((value) => holdsTracked(value)) || mayMergeIntoShared(run, callee, involved)) return call(run);
  const result = lazy(() => call(run.linker.pureRun()), true);
  if (!run.observer && !run.onBehalfOf) return result;
  // It matters here whether the function throws, or reaches what is tracked by another way.
  if ((run.leaked || run.handler) && run.later === NEVER && !run.calledBack && isLocalFunction(callee)) return call(run);
  // A constructor that is given nothing makes a new object, and has no business with this one.
  const makesEmpty = ts.isNewExpression(callee) && involved.length === 1;
  if (!makesEmpty && mayReachLeak(run, ts.isNewExpression(callee) ? callee.expression : callee, involved[0])) run.observer?.unseenWrite?.();
  const how = isAccess(callee) ? `call ${accessedKey(callee)}` : "call";
  return Object.assign(result, {
    // With nothing passed in, as in `random()` or `queue.pop()`, a second call may well give another result.
    from: involved.length > 1 ? { how, operands: involved } : undefined,
    obscure: involved.some((value) => isObscure(value)),
    peek: run.nesting < MOST_NESTED_PREDICATES ? peeking(run, callee, involved, call) : undefined,
  });
}

function callMethod(run: Run, receiver: Value, key: Value, args: Value[], access: Node, node: Node): Value {
  const byAlternative = onEachAlternative(run, receiver, ["tracked"], (one) => callMethod(run, one, key, args, access, node));
  if (byAlternative) return byAlternative;
  const name = textOf(key);
  const builtin = name === undefined ? undefined : callBuiltinMethod(run, force(receiver), name, args, node);
  const result = builtin ?? callValue(run, readProperty(run, force(receiver), key, access), receiver, args, node);
  const looped = [receiver, ...args].filter((value) => "loop" in value && value.loop);
  return result.kind === "call" && looped.length > 0 ? derivedFromArguments(looped) : result;
}

function callSuperMethod(run: Run, key: Value, args: Value[], node: Node, frame: Frame): Value {
  const [name, { home, self }] = [textOf(key), frame];
  const base = home && (self.kind === "class" ? run.linker.baseOf(home) : run.linker.runningBaseOf(home));
  if (name === undefined || !base) return UNKNOWN;
  const method = self.kind === "class" ? staticMember(run, self, name, node, base) : (inheritedMethod(run.linker, base, name) ?? UNKNOWN);
  return callValue(run, method, self, args, node);
}

/** Follows the rest of an optional chain on the paths where the value before it is there. */
function unlessAbsent(run: Run, link: AccessNode | ts.CallExpression, before: Value, rest: () => Value): Value {
  if (isCutOff(link, before)) return UNDEFINED;
  // A name that has not been looked up yet is not fetched for this.
  if (!link.questionDotToken || before.kind === "lazy" || !run.observer) return rest();
  return run.where(run.paths.not(run.paths.where(before, NULLISH)), rest) ?? UNDEFINED;
}

function evaluateMethodCall(run: Run, node: ts.CallExpression, target: AccessNode, receiver: Value, frame: Frame): Value {
  const key = accessKey(run, target, frame);
  if (target.expression.kind === SyntaxKind.SuperKeyword)
    return callSuperMethod(run, key, argumentValues(run, node.arguments, frame), node, frame);
  if (node.questionDotToken && receiver.kind === "tracked") {
    const method = readProperty(run, receiver, key, target);
    return unlessAbsent(run, node, method, () => callValue(run, method, receiver, argumentValues(run, node.arguments, frame), node));
  }
  const args = argumentValues(run, node.arguments, frame);
  if (receiver.kind === "argument" && !target.questionDotToken) run.observer?.dereference?.(receiver, target);
  const call = (now: Run): Value => callMethod(now, receiver, key, args, target, node);
  // Built-ins are followed at once, so that what they do to an argument happens in order.
  if (receiver.kind === "global") return call(run);
  return callOnCollection(run, receiver, key, args) ?? nowOrLater(run, target, [receiver, ...args], call);
}

export function evaluateCall(run: Run, node: ts.CallExpression, frame: Frame): Value {
  const target = unwrap(node.expression);
  if (target.kind === SyntaxKind.SuperKeyword) {
    frame.callSuper?.(argumentValues(run, node.arguments, frame), node);
    return UNDEFINED;
  }
  if (isAccess(target)) {
    const receiver = evaluate(run, target.expression, frame);
    return unlessAbsent(run, target, receiver, () => evaluateMethodCall(run, node, target, receiver, frame));
  }
  const callee = evaluate(run, target, frame);
  return unlessAbsent(run, node, callee, () => {
    const args = argumentValues(run, node.arguments, frame);
    if (callee.kind === "global" && callee.path === "Boolean") return negate(run, negate(run, args[0] ?? UNDEFINED));
    return nowOrLater(run, target, [callee, ...args], (now) => {
      const result = callValue(now, callee, undefined, args, node);
      return result.kind === "call" && args.some((arg) => "loop" in arg && arg.loop) ? derivedFromArguments(args) : result;
    });
  });
}

export function evaluateNew(run: Run, node: ts.NewExpression, frame: Frame): Value {
  const callee = evaluate(run, node.expression, frame);
  const args = argumentValues(run, node.arguments, frame);
  const construct = (now: Run): Value => constructValue(now, callee, args, node);
  if (run.observer?.awaitsConstruction?.()) return construct(run);
  const collection = run.observer && newCollection(callee, args, node);
  const made = collection ?? nowOrLater(run, node, [callee, ...args], construct);
  // An object in its first state answers every question in one way, which is not known here.
  return made.kind === "lazy" ? Object.assign(made, { obscure: true, from: undefined, peek: undefined, isNew: true }) : made;
}
