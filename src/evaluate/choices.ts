// Values that differ from one path to another.
import { derivedFrom } from "./conditions.js";
import { ALWAYS, type Condition, NEVER } from "./paths.js";
import { Guard, type Run } from "./run.js";
import { type Choice, type Forced, primitive, type Value } from "./values.js";

const MOST_ALTERNATIVES = 16;
const [TRUE, FALSE] = [primitive(true), primitive(false)];

export function choiceIn(run: Run, value: Value): Choice | undefined {
  const choice = "choice" in value ? value.choice : undefined;
  return choice && choice.paths === run.paths ? choice : undefined;
}

/** `yes` on the paths of `when`, and `no` on the others. Code that does not tell paths apart sees `summary`. */
export function either(run: Run, when: Condition, yes: Value, no: Value, summary?: Forced): Value {
  if (when === ALWAYS || yes === no) return yes;
  if (when === NEVER) return no;
  const outline = summary ?? derivedFrom(yes, no);
  if (outline.kind !== "unknown" && outline.kind !== "argument") return outline;
  const size = (choiceIn(run, yes)?.size ?? 1) + (choiceIn(run, no)?.size ?? 1);
  if (size <= MOST_ALTERNATIVES) return { ...outline, choice: { paths: run.paths, when, yes, no, size } };
  return outline.kind === "unknown" ? { ...outline, choice: undefined, obscure: true } : { ...outline, choice: undefined };
}

/** The result of a test that holds on some paths. */
export const outcome = (run: Run, holds: Condition, summary: Forced): Value => either(run, holds, TRUE, FALSE, summary);

/** What a variable or a field holds once the paths in hand have stored a value in it. */
export const updated = (run: Run, old: Value, value: Value, summary?: Forced): Value =>
  run.guard === Guard.none ? value : either(run, run.path, value, old, summary);

/** Leaves out the alternatives that the paths in hand cannot see. */
export function narrowed(run: Run, value: Value): Value {
  const choice = choiceIn(run, value);
  if (!choice) return value;
  if (run.paths.covers(choice.when, run.path)) return narrowed(run, choice.yes);
  return run.paths.overlap(choice.when, run.path) ? value : narrowed(run, choice.no);
}

export function alternativesOf(value: Value): Value[] {
  const choice = "choice" in value ? value.choice : undefined;
  return choice ? [...alternativesOf(choice.yes), ...alternativesOf(choice.no)] : [value];
}

/** Follows two pieces of code, one on the paths of `when` and one on the others, and joins their values. */
export function branch(run: Run, when: Condition, yes: () => Value, no: () => Value, summarise?: (yes: Value, no: Value) => Forced): Value {
  const [first, second] = run.fork(when, yes, no);
  return first && second ? either(run, when, first, second, summarise?.(first, second)) : (first ?? second ?? derivedFrom());
}

/** Uses each alternative of a value on its own paths, if one of them is of a kind that is worth it. */
export function onEachAlternative(run: Run, value: Value, kinds: readonly Value["kind"][], use: (one: Value) => Value): Value | undefined {
  const choice = value.kind === "unknown" ? choiceIn(run, value) : undefined;
  if (!choice || !alternativesOf(value).some(({ kind }) => kinds.includes(kind))) return undefined;
  return branch(
    run,
    choice.when,
    () => use(choice.yes),
    () => use(choice.no),
  );
}
