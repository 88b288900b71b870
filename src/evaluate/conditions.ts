import { choiceIn, either, outcome } from "./choices.js";
import { enumConstant } from "./enums.js";
import { type Condition, ALWAYS, NEVER } from "./paths.js";
import { ABSENT, isAlwaysObject, isObscure, NULLISH, passes, type Test, TRUTHY } from "./questions.js";
import { Guard, type Run } from "./run.js";
import { force, type Forced, FROM_ARGUMENT, glance, type Loop, OBSCURE, primitive, textOf, UNKNOWN, type Value } from "./values.js";

export function truthOf(value: Forced): boolean | undefined {
  if (value.kind === "primitive") return Boolean(value.value);
  return isAlwaysObject(value) || undefined;
}

/** The paths on which a value passes the test of a branch. */
export function pathsWhere(run: Run, value: Value, test: Test = TRUTHY): Condition {
  if (value.kind === "primitive") return passes(value.value, test) ? ALWAYS : NEVER;
  guardFor(glance(value));
  return run.paths.where(value, test);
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
    if (operand.kind === "unknown" && operand.loop) return { kind: "unknown", loop: operand.loop, of: operand.of };
  }
  const passed = (operand: Value): boolean => operand.kind === "argument" || (operand.kind === "unknown" && operand.fromArgument === true);
  const settled = (operand: Value): boolean => passed(operand) || operand.kind === "primitive" || operand.kind === "global";
  if (operands.some((operand) => isObscure(operand))) return OBSCURE;
  if (operands.some(passed) && operands.every(settled)) return FROM_ARGUMENT;
  // What was known of each alternative is lost here.
  return operands.some((operand) => operand.kind === "unknown" && operand.choice) ? OBSCURE : UNKNOWN;
}

/** The same, for an operation that gives the same result whenever it has the same operands. */
export function computed(how: string, ...operands: Value[]): Forced {
  const result = derivedFrom(...operands);
  return result.kind === "unknown" ? { ...result, from: { how, operands } } : result;
}

export function typeOf(value: Value): Forced {
  const known = glance(value);
  if (known.kind === "primitive") return primitive(typeof known.value);
  if (known.kind === "key") return primitive("string");
  if (known.kind === "function" || known.kind === "class") return primitive("function");
  return known.kind === "object" || known.kind === "array" ? primitive("object") : computed("typeof", value);
}

export function negate(run: Run, value: Value): Value {
  const known = glance(value);
  const truth = truthOf(known);
  return truth === undefined ? outcome(run, run.paths.not(run.paths.where(value, TRUTHY)), derivedFrom(known)) : primitive(!truth);
}

/** Applies an operation to each alternative of an operand. */
export function onBoth(run: Run, left: Value, right: Value, operate: (left: Value, right: Value) => Value): Value | undefined {
  const [first, second] = [left, right].map((side) => (side.kind === "unknown" && !side.loop ? choiceIn(run, side) : undefined));
  if (first) return either(run, first.when, operate(first.yes, right), operate(first.no, right));
  return second && either(run, second.when, operate(left, second.yes), operate(left, second.no));
}

function whereEqual(run: Run, value: Value, constant: Forced, strict: boolean): Condition | undefined {
  if (constant.kind !== "primitive") return undefined;
  const to = constant.value;
  if (value.kind === "unknown" && value.from?.how === "typeof")
    return run.paths.where(value.from.operands[0], { is: "of-type", name: String(to) });
  return run.paths.where(value, !strict && passes(to, NULLISH) ? NULLISH : { is: "equal", to });
}

const isNewlyMade = (value: Value): boolean => value.kind === "lazy" && value.isNew === true;

export function equal(run: Run, leftValue: Value, rightValue: Value, strict: boolean): Value {
  const [left, right] = [leftValue, rightValue].map(glance).map((side) => enumConstant(side) ?? side);
  if (left.kind === "primitive" && right.kind === "primitive") {
    return primitive(left.value === right.value || (!strict && passes(left.value, NULLISH) && passes(right.value, NULLISH)));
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
    if (one.kind === "tracked" && other.kind !== "tracked" && (isAlwaysObject(other) || [leftValue, rightValue].some(isNewlyMade)))
      return primitive(false);
    const name = textOf(other);
    if (one.kind === "key" && name !== undefined) {
      // The loop is followed for all the other keys; nothing is claimed about this one.
      one.loop.except.push(name);
      return primitive(false);
    }
    // Comparing the old value with the new one says nothing of whether the key exists.
    if (one.kind === "unknown" && one.of === "membership" && other.kind !== "primitive")
      return { kind: "unknown", loop: one.loop, of: "entry" };
  }
  const byAlternative = onBoth(run, leftValue, rightValue, (one, other) => equal(run, one, other, strict));
  if (byAlternative) return byAlternative;
  const holds = whereEqual(run, leftValue, right, strict) ?? whereEqual(run, rightValue, left, strict);
  return holds ? outcome(run, holds, derivedFrom(left, right)) : computed("equal", leftValue, rightValue);
}

/** What a tracked object holds under the key of a loop. */
export const heldValue = (loop: Loop): Forced => ({ kind: "unknown", loop, of: "membership", isHeldValue: true });

/** `key in object`, and the own-property tests. */
export function has(run: Run, objectValue: Value, key: Forced): Value {
  if (key.kind !== "key") return computed("has", objectValue, key);
  const object = force(objectValue);
  if (object.kind === "tracked")
    return outcome(run, run.paths.not(run.paths.where(heldValue(key.loop), ABSENT)), derivedFrom(heldValue(key.loop)));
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

/** The result of a call that is not followed. One that is given a loop's value, as `isEqual` is, does not test for its key. */
export function derivedFromArguments(args: readonly Value[]): Forced {
  const isEntry = (value: Value): boolean => value.kind === "entry" || (value.kind === "unknown" && value.of === "entry");
  const isHeld = (value: Value): boolean => value.kind === "unknown" && value.of === "membership";
  return derivedFrom(...(args.some(isEntry) ? args.filter((value) => !isHeld(value)) : args));
}
