// A record states conditions as data. They are matched against facts: the options that a declaration is given,
// what its decorators imply, and what the model knows about it.
import { propertyOf } from "../evaluate/objects.js";
import { force, type Forced, isUndefined, primitive, textOf, UNDEFINED, UNKNOWN, type Value } from "../evaluate/values.js";
import { cached } from "../workspace/memo.js";
import {
  type CompoundFact,
  type Condition,
  type Expected,
  type FactName,
  type Implied,
  type Literal,
  type ModelFacts,
  type OwnFact,
  type Pattern,
  type Scope,
  SET,
  UNSET,
} from "./record/vocabulary.js";

/** Gives `UNDEFINED` for a fact that is surely absent, and `UNKNOWN` where it cannot be told. */
export type Facts<Name extends string = FactName> = (name: Name) => Forced;

export const NO_FACTS: Facts<string> = () => UNDEFINED;

export const isAbsent = isUndefined;

/** A compiler setting as a fact. One that is not given cannot be known. */
export const settingFact = (value: string | boolean | undefined): Forced => (value === undefined ? UNKNOWN : primitive(value));

function isAsExpected(value: Forced, expected: Expected): boolean | undefined {
  if (value === UNKNOWN) return undefined;
  if (expected === SET || expected === UNSET) return isAbsent(value) === (expected === UNSET);
  // A library's constant, such as a member of an enum, goes by its name.
  if (value.kind === "named" && value.library && value.name === expected) return true;
  if (value.kind !== "primitive") return value.kind === "object" || value.kind === "array" || value.kind === "function" ? false : undefined;
  return Array.isArray(expected) ? expected.includes(value.value) : value.value === expected;
}

export function matches(facts: Facts, pattern: Pattern): boolean | undefined {
  let verdict: boolean | undefined = true;
  for (const name in pattern) {
    const one = isAsExpected(facts(name as FactName), pattern[name as OwnFact]);
    if (one === false) return false;
    if (one === undefined) verdict = undefined;
  }
  return verdict;
}

export function holds(facts: Facts, { when, unless }: Condition): boolean {
  for (const pattern of when) if (matches(facts, pattern)) return !unless || unless.every((other) => matches(facts, other) === false);
  return false;
}

/** The value of an option that a record may or may not name. */
export const optionOf = (facts: Facts, name: OwnFact | undefined): Forced => (name === undefined ? UNDEFINED : facts(name));

export const mayHaveAny = (facts: Facts, names: readonly OwnFact[] = []): boolean => names.some((name) => !isAbsent(facts(name)));

/** The first source that has a fact gives it. */
export function combine<Name extends string = FactName>(...given: Facts<Name>[]): Facts<Name> {
  const sources = given.includes(NO_FACTS) ? given.filter((source) => source !== NO_FACTS) : given;
  if (sources.length < 2) return sources[0] ?? NO_FACTS;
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

/** An option's name is a plain word. The model's own facts, and those of other declarations, have a `$` or a prefix. */
export const isOptionName = (name: string): boolean => name[0] !== "$" && !name.includes(".");

type PrefixOf<Name> = Name extends `${infer Prefix}.${string}` ? Prefix : never;

/** Answers for the names that start with a prefix and a dot, given the rest of the name. */
export const prefixed =
  (prefix: Scope | PrefixOf<CompoundFact<string>>, facts: Facts<OwnFact>): Facts =>
  (name) =>
    name.startsWith(prefix) && name[prefix.length] === "." ? facts(name.slice(prefix.length + 1) as OwnFact) : UNDEFINED;

type Answer<Name extends keyof ModelFacts> = ModelFacts[Name] | undefined | Forced;

function asFact(value: Answer<keyof ModelFacts>): Forced {
  if (value === undefined) return UNDEFINED;
  return typeof value === "object" && "kind" in value ? value : primitive(value);
}

/** What `computedFacts` and `prefixed` do, for subjects of which there are thousands: nothing is made for each but one function. */
export function factsByName<Subject>(
  plain: { readonly [Name in keyof ModelFacts]?: (subject: Subject) => Answer<Name> },
  byPrefix: { readonly [Prefix in Scope | PrefixOf<CompoundFact<string>>]?: (subject: Subject, rest: OwnFact) => Forced },
): (subject: Subject, name: FactName) => Forced {
  const readers = new Map<string, (subject: Subject) => Forced>();
  const readerOf = (name: string): ((subject: Subject) => Forced) => {
    if (Object.hasOwn(plain, name)) return (subject) => asFact(plain[name as keyof ModelFacts]!(subject));
    const dot = name.indexOf(".");
    const [prefix, rest] = [name.slice(0, Math.max(dot, 0)) as keyof typeof byPrefix, name.slice(dot + 1) as OwnFact];
    return Object.hasOwn(byPrefix, prefix) ? (subject) => byPrefix[prefix]!(subject, rest) : () => UNDEFINED;
  };
  return (subject, name) => (readers.get(name) ?? cached(readers, name, () => readerOf(name)))(subject);
}

export const literalFacts =
  (facts: Implied): Facts =>
  (name) =>
    Object.hasOwn(facts, name) ? primitive(facts[name as OwnFact] as Literal) : UNDEFINED;

/** Facts that are worked out when they are asked for. */
export const computedFacts =
  (sources: { readonly [Name in keyof ModelFacts]?: () => Answer<Name> }): Facts =>
  (name) =>
    asFact(Object.hasOwn(sources, name) ? sources[name as keyof ModelFacts]!() : undefined);

/** A value that is there but not known differs from an option that may or may not be there. */
export const PRESENT: Forced = { kind: "unknown" };

function optionIn(argument: Value, name: string): Forced {
  const value = force(argument);
  if (value.kind !== "object") {
    const isNoOptions = ["primitive", "function", "class", "array"].includes(value.kind) || isFromLibrary(value);
    return isNoOptions ? UNDEFINED : UNKNOWN;
  }
  const found = force(propertyOf(value, name));
  if (found.kind !== "unknown") return found;
  return value.entries.some((entry) => !entry.uncertain && textOf(entry.key) === name) ? PRESENT : UNKNOWN;
}

/** A library's own constant, such as a column type, is not an object of options. */
export function isFromLibrary(value: Forced): boolean {
  if (value.kind === "call") return isFromLibrary(value.callee);
  return value.kind === "named" && (value.library !== undefined || (value.parent !== undefined && isFromLibrary(value.parent)));
}

/** The options among some arguments. The model's own facts cannot come from there. */
export function optionFacts(args: readonly Value[]): Facts<string> {
  if (args.length === 0) return NO_FACTS;
  return (name) => {
    if (!isOptionName(name)) return UNDEFINED;
    let result: Forced = UNDEFINED;
    for (const argument of args) {
      const value = optionIn(argument, name);
      if (value === UNKNOWN) result = UNKNOWN;
      else if (!isAbsent(value)) return value;
    }
    return result;
  };
}

/** A boolean option: its value, `otherwise` when it is absent, and nothing when it cannot be known. */
export function flag<Name extends string>(facts: Facts<Name>, name: NoInfer<Name>, otherwise: boolean | undefined): boolean | undefined {
  const value = facts(name);
  if (value.kind !== "primitive") return undefined;
  return value.value === undefined ? otherwise : Boolean(value.value);
}
