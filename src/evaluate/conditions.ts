import { Guard, type Run } from "./run.js";
import { force, type Forced, FROM_ARGUMENT, glance, primitive, textOf, UNKNOWN, type Value } from "./values.js";

const ALWAYS_OBJECTS = new Set<Value["kind"]>(["object", "array", "function", "class", "tracked", "prototype", "module"]);

export function truthOf(value: Forced): boolean | undefined {
  if (value.kind === "primitive") return Boolean(value.value);
  return ALWAYS_OBJECTS.has(value.kind) || (value.kind === "call" && value.isNew) ? true : undefined;
}

/** The guard for code that depends on an undecided test. A test inside a copying loop narrows the loop instead. */
export function guardFor(test: Forced): Guard {
  const loop = "loop" in test ? test.loop : undefined;
  if (!loop) return test.kind === "argument" || (test.kind === "unknown" && test.fromArgument) ? Guard.argument : Guard.unknown;
  const about = test.kind === "unknown" ? test.of : test.kind;
  if (about === "membership") loop.onlyExisting = true;
  else if (about === "key") loop.selective = true;
  else loop.skipsValues = true;
  return Guard.argument;
}

/** An unknown value that remembers what it was computed from. */
export function derivedFrom(...operands: Value[]): Forced {
  for (const operand of operands) {
    if (operand.kind === "key") return { kind: "unknown", loop: operand.loop, of: "key" };
    if (operand.kind === "entry" || operand.kind === "descriptor") return { kind: "unknown", loop: operand.loop, of: "entry" };
    if (operand.kind === "unknown" && operand.loop) return operand;
  }
  const passed = (operand: Value): boolean => operand.kind === "argument" || (operand.kind === "unknown" && operand.fromArgument === true);
  const settled = (operand: Value): boolean => passed(operand) || operand.kind === "primitive" || operand.kind === "global";
  return operands.some(passed) && operands.every(settled) ? FROM_ARGUMENT : UNKNOWN;
}

export function typeOf(value: Forced): Forced {
  if (value.kind === "primitive") return primitive(typeof value.value);
  if (value.kind === "key") return primitive("string");
  if (value.kind === "function" || value.kind === "class") return primitive("function");
  return value.kind === "object" || value.kind === "array" ? primitive("object") : derivedFrom(value);
}

export function equal(run: Run, leftValue: Value, rightValue: Value, strict: boolean): Forced {
  const [left, right] = [glance(leftValue), glance(rightValue)];
  if (left.kind === "primitive" && right.kind === "primitive") {
    return primitive(left.value === right.value || (!strict && (left.value ?? null) === null && (right.value ?? null) === null));
  }
  if (left.kind === "prototype" && right.kind === "prototype") return equal(run, left.of, right.of, strict);
  if (left.kind === "class" && right.kind === "class") {
    run.testedExactClass = true;
    return primitive(left.node === right.node);
  }
  for (const [one, other] of [
    [left, right],
    [right, left],
  ]) {
    const name = textOf(other);
    if (one.kind === "key" && name !== undefined) {
      // The loop is followed for all the other keys; nothing is claimed about this one.
      one.loop.except.push(name);
      return primitive(false);
    }
    // Comparing the old value with the new one says nothing of whether the key exists.
    if (one.kind === "unknown" && one.of === "membership" && other.kind !== "primitive") return { ...one, of: "entry" };
    if (truthOf(one) && one.kind !== "primitive" && other.kind === "primitive") return primitive(false);
  }
  return derivedFrom(left, right);
}

/** `key in object`, and the own-property tests. */
export function has(objectValue: Value, key: Forced): Forced {
  if (key.kind !== "key") return derivedFrom(objectValue, key);
  const object = force(objectValue);
  if (object.kind === "tracked") return { kind: "unknown", loop: key.loop, of: "membership" };
  return isSameSource(object, key.loop.source) ? primitive(true) : derivedFrom(key);
}

export function isSameSource(a: Forced, b: Forced): boolean {
  if (a.kind === "object") return a.entries.some(({ key }) => key.kind === "key" && key.loop.source === b);
  return a === b || (a.kind === "argument" && b.kind === "argument" && a.index === b.index && a.path.join() === b.path.join());
}

/** `value ?? fallback` for a value that may or may not be absent. */
export function orElse(value: Forced, fallback: Value): Forced {
  if (value.kind === "argument") return { ...value, fallback };
  return value.kind === "entry" ? derivedFrom(value) : derivedFrom(value, fallback);
}
