// Ties each undecided test to the value that it is about, so that two tests of one value agree.
import { cached } from "../workspace/memo.js";
import { ALWAYS, type Condition, NEVER, Paths, Source } from "./paths.js";
import type { Argument, Forced, Primitive, Value } from "./values.js";

export type Test = { is: "truthy" } | { is: "nullish" } | { is: "equal"; to: Primitive["value"] } | { is: "of-type"; name: string };

export const TRUTHY: Test = { is: "truthy" };
export const NULLISH: Test = { is: "nullish" };
export const ABSENT: Test = { is: "equal", to: undefined };

export function passes(value: Primitive["value"], test: Test): boolean {
  if (test.is === "truthy") return Boolean(value);
  if (test.is === "nullish") return value === undefined || value === null;
  return test.is === "equal" ? value === test.to : typeof value === test.name;
}

/** One value that is not known. Its questions are nested so that no path gives answers which contradict each other. */
export class Subject {
  private readonly questions = new Map<string, Condition>();
  private readonly types = new Map<unknown, Condition>();
  private readonly constants = new Map<unknown, Condition>();

  constructor(
    private readonly paths: Paths,
    private readonly source: Source,
    readonly argument?: Argument,
  ) {}

  where(test: Test): Condition {
    const { paths } = this;
    if (test.is === "truthy") return this.question("truthy");
    if (test.is === "nullish") return paths.without(this.question("nullish"), this.question("truthy"));
    if (test.is === "of-type") return this.ofType(test.name);
    const { to } = test;
    if (to === undefined) return paths.and(this.where(NULLISH), this.question("undefined"));
    if (to === null) return paths.without(this.where(NULLISH), this.question("undefined"));
    const alike = paths.and(this.ofType(typeof to), to ? this.where(TRUTHY) : paths.not(this.where(TRUTHY)));
    return !to || to === true ? alike : paths.and(alike, this.oneOf(this.constants, to));
  }

  /** Whether its value makes a difference to a condition. */
  decides(condition: Condition): boolean {
    return this.paths.dependsOn(condition, [...this.questions.values()]);
  }

  private ofType(name: string): Condition {
    const { paths } = this;
    if (name === "undefined") return this.where(ABSENT);
    const present = name === "object" || name === "function" ? this.where(TRUTHY) : paths.not(this.where(NULLISH));
    const typed = paths.and(present, this.oneOf(this.types, name));
    return name === "object" ? paths.or(typed, this.where({ is: "equal", to: null })) : typed;
  }

  private question(name: string): Condition {
    return cached(this.questions, name, () => this.paths.ask(this.source));
  }

  private oneOf(alternatives: Map<unknown, Condition>, which: unknown): Condition {
    return cached(alternatives, which, () => this.paths.without(this.paths.ask(this.source), this.paths.union([...alternatives.values()])));
  }
}

/** A name that is the same wherever the same value is computed again, if there is one. */
function identityOf(value: Value, depth = 6): string | undefined {
  if (depth === 0) return undefined;
  const computed = (how: string, operands: readonly Value[]): string | undefined => {
    const parts = operands.map((operand) => identityOf(operand, depth - 1));
    return parts.includes(undefined) ? undefined : `${how}(${parts.join()})`;
  };
  switch (value.kind) {
    case "primitive":
      return `${typeof value.value} ${value.value}`;
    case "argument":
      return value.except.length > 0 && depth < 6 ? undefined : `argument ${value.index}.${value.path.join(".")}`;
    case "global":
      return value.path;
    case "named":
      return value.id ?? (value.parent && computed(`.${value.name}`, [value.parent]));
    case "call":
      return value.id ?? (value.args.length > 0 ? computed("call", [value.callee, ...value.args]) : undefined);
    case "function":
    case "class":
      return value.id;
    case "lazy":
      return value.costly ? value.from && computed(value.from.how, value.from.operands) : identityOf(value.force(), depth);
    case "unknown":
      return value.from && computed(value.from.how, value.from.operands);
    default:
      return undefined;
  }
}

/** Whether a value was computed from state that was lost sight of, or from a field that has no value yet. */
export function isObscure(value: Value, depth = 4): boolean {
  if (value.kind === "tracked" || ("obscure" in value && value.obscure)) return true;
  if (depth === 0) return false;
  if (value.kind === "named") return value.parent !== undefined && isObscure(value.parent, depth - 1);
  return value.kind === "call" && [value.callee, ...value.args].some((part) => isObscure(part, depth - 1));
}

function sourceOf(value: Value): Source {
  if (value.kind === "argument" || ("loop" in value && value.loop)) return Source.argument;
  if (isObscure(value)) return Source.obscure;
  return value.kind === "unknown" && value.fromArgument ? Source.argument : Source.outside;
}

const OBJECT_TYPES: Partial<Record<Forced["kind"], string>> = {
  object: "object",
  array: "object",
  tracked: "object",
  prototype: "object",
  module: "object",
  function: "function",
  class: "function",
};

export const isAlwaysObject = (value: Value): boolean => value.kind in OBJECT_TYPES || ("isNew" in value && value.isNew === true);

/** The paths of one run, and the values that its tests were about. */
export class Questions extends Paths {
  private readonly subjects = new Map<unknown, Subject>();

  /** The arguments, and the properties of them, that were tested. */
  get testedArguments(): Subject[] {
    return [...this.subjects.values()].filter(({ argument }) => argument);
  }

  /** The paths on which a value passes a test. */
  where(value: Value, test: Test): Condition {
    const known = value.kind !== "lazy" ? value : value.costly ? (value.peek?.() ?? value) : value.force();
    if (known.kind === "primitive") return passes(known.value, test) ? ALWAYS : NEVER;
    const choice = "choice" in known ? known.choice : undefined;
    if (choice?.paths === this) return this.choose(choice.when, this.where(choice.yes, test), this.where(choice.no, test));
    if (!isAlwaysObject(known)) return this.subjectOf(known).where(test);
    if (test.is !== "of-type") return test.is === "truthy" ? ALWAYS : NEVER;
    return test.name === (OBJECT_TYPES[known.kind as Forced["kind"]] ?? "object") ? ALWAYS : NEVER;
  }

  subjectOf(value: Value): Subject {
    const make = (): Subject => new Subject(this, sourceOf(value), value.kind === "argument" ? value : undefined);
    // Every key of a loop has one stand-in for what the target already holds under it.
    if (value.kind === "unknown" && value.of === "membership" && value.isHeldValue) return cached(this.subjects, value.loop, make);
    // The constants that stand for any unknown value are frozen, and say nothing of which value it is.
    const key = identityOf(value) ?? (Object.isFrozen(value) ? undefined : value);
    return key === undefined ? make() : cached(this.subjects, key, make);
  }
}
