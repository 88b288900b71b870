// Library models state conditions as data. They are matched against facts: the options that a declaration is given,
// what its decorators imply, and what the model knows about it (names that start with `$`; see docs/libraries.md).
import { propertyOf } from "../evaluate/objects.js";
import { force, type Forced, isUndefined, primitive, type Primitive, textOf, UNDEFINED, UNKNOWN, type Value } from "../evaluate/values.js";

/** Gives `UNDEFINED` for a fact that is surely absent, and `UNKNOWN` where it cannot be told. */
export type Facts = (name: string) => Forced;

export const SET = Symbol("set");
export const UNSET = Symbol("unset");

type Literal = Primitive["value"];
export type Expected = Literal | readonly Literal[] | typeof SET | typeof UNSET;
/** Holds when every fact is as expected. */
export type Pattern = Readonly<Record<string, Expected>>;

export interface Condition {
  /** One of these must surely hold. */
  when: readonly Pattern[];
  /** Each of these must surely not hold. */
  unless?: readonly Pattern[];
  /** A setting that lifts the condition, wherever in the project it is written. */
  unlessProjectMentions?: string;
}

export const NO_FACTS: Facts = () => UNDEFINED;

export const isAbsent = isUndefined;

/** A compiler setting as a fact. One that is not given cannot be known. */
export const settingFact = (value: string | boolean | undefined): Forced => (value === undefined ? UNKNOWN : primitive(value));

function isAsExpected(value: Forced, expected: Expected): boolean | undefined {
  if (value === UNKNOWN) return undefined;
  if (expected === SET || expected === UNSET) return isAbsent(value) === (expected === UNSET);
  if (value.kind !== "primitive") return value.kind === "object" || value.kind === "array" || value.kind === "function" ? false : undefined;
  return Array.isArray(expected) ? expected.includes(value.value) : value.value === expected;
}

export function matches(facts: Facts, pattern: Pattern): boolean | undefined {
  let verdict: boolean | undefined = true;
  for (const name in pattern) {
    const one = isAsExpected(facts(name), pattern[name]);
    if (one === false) return false;
    if (one === undefined) verdict = undefined;
  }
  return verdict;
}

/** The first source that has a fact gives it. */
export function combine(...sources: Facts[]): Facts {
  return (name) => {
    let result: Forced = UNDEFINED;
    for (const source of sources) {
      const value = source(name);
      if (value === UNKNOWN) result = UNKNOWN;
      else if (!isAbsent(value)) return value;
    }
    return result;
  };
}

export const prefixed =
  (prefix: string, facts: Facts): Facts =>
  (name) =>
    name.startsWith(prefix) ? facts(name.slice(prefix.length)) : UNDEFINED;

export const literalFacts =
  (facts: Readonly<Record<string, Literal>>): Facts =>
  (name) =>
    Object.hasOwn(facts, name) ? primitive(facts[name]) : UNDEFINED;

/** A value that is there but not known differs from an option that may or may not be there. */
const PRESENT: Forced = { kind: "unknown" };

function optionIn(argument: Value, name: string): Forced {
  const value = force(argument);
  if (value.kind !== "object") {
    const isNoOptions = ["primitive", "function", "class", "array"].includes(value.kind) || isFromLibrary(value);
    return isNoOptions ? UNDEFINED : UNKNOWN;
  }
  const found = force(propertyOf(value, name));
  const written = value.entries.some((entry) => !entry.uncertain && textOf(entry.key) === name);
  if (found.kind !== "unknown") return found;
  return written ? PRESENT : UNKNOWN;
}

/** A library's own constant, such as a column type, is not an object of options. */
function isFromLibrary(value: Forced): boolean {
  if (value.kind === "call") return isFromLibrary(value.callee);
  return value.kind === "named" && (value.library !== undefined || (value.parent !== undefined && isFromLibrary(value.parent)));
}

/** The options among some arguments. The model's own facts cannot come from there. */
export function optionFacts(args: readonly Value[]): Facts {
  const options = combine(
    ...args.map(
      (argument): Facts =>
        (name) =>
          optionIn(argument, name),
    ),
  );
  return (name) => (name.startsWith("$") || name.includes(".") ? UNDEFINED : options(name));
}

/** A boolean option: its value, `otherwise` when it is absent, and nothing when it cannot be known. */
export function flag(facts: Facts, name: string, otherwise: boolean | undefined): boolean | undefined {
  const value = facts(name);
  if (value.kind !== "primitive") return undefined;
  return value.value === undefined ? otherwise : Boolean(value.value);
}
