// Tells from a file's outline that no built-in rule can find a fault in its class declarations.
import { primitive, UNDEFINED, UNKNOWN } from "../evaluate/values.js";
import { memoize } from "../workspace/memo.js";
import type { Outline, Outlined, OutlinedDecorator } from "../program/outline.js";
import type { Semantics } from "../toolchains/semantics.js";
import { combine, type Facts, matches, settingFact } from "../transforms/facts.js";
import { exportAmong, type LibraryTransform } from "../transforms/registry.js";
import { ARGUMENT, type Behaviour } from "../transforms/transform.js";
import type { Model } from "./model.js";

export interface QuietFile {
  classes: number;
  libraries: Set<LibraryTransform>;
}

type Implied = NonNullable<Behaviour["decorators"]>[string];

const REFLECTED_AS_WRITTEN = new Set(["string", "number", "boolean", "Date", "Buffer"]);
const isLiteralArgument = (argument: string): boolean => /^(?:"\d+"|\{\}|\[\]|\d+)$|^(?:\(\)|[\w$]+)\s*=>/.test(argument);

/** Its decorators only record the member, so all that can go wrong in a declaration is among these conditions. */
const conditionsOf = memoize(
  ({ activation, installsAccessors, frozenDefault, calls, refusals = [], ignoredWrites = [] }: LibraryTransform) =>
    activation || installsAccessors || frozenDefault || calls.some(({ names }) => names.includes("new"))
      ? undefined
      : [...refusals, ...ignoredWrites].flatMap(({ when }) => when),
);

function decoratorFacts({ text, args }: OutlinedDecorator, implied: Implied): Facts {
  const isOpen = !args.every(isLiteralArgument) || /\.\.\.|[{,]\s*\[[^\]]*\]\s*:/.test(text);
  return (name) => {
    if (name === "$firstArgument")
      return !implied.field || args.length === 0 || args[0] === "{}"
        ? UNDEFINED
        : isLiteralArgument(args[0])
          ? primitive("given")
          : UNKNOWN;
    if (Object.hasOwn(implied, name)) return implied[name] === ARGUMENT ? UNKNOWN : primitive(implied[name]);
    return isOpen || text.includes(name) ? UNKNOWN : UNDEFINED;
  };
}

function outlineFacts({ field }: Partial<Outlined>, decorators: readonly Facts[], semantics: Semantics): Facts {
  const options = combine(...decorators);
  return (name) => {
    if (name === "$decorated") return primitive(decorators.length > 0 || undefined);
    if (name === "$decorators") return settingFact(semantics.decorators);
    if (name === "$decoratorMetadata") return settingFact(semantics.decoratorMetadata);
    if (name === "$reflected") return field && REFLECTED_AS_WRITTEN.has(field.type) ? primitive("other") : UNKNOWN;
    if (name === "$initializer") return field && field.initializer === undefined ? UNDEFINED : UNKNOWN;
    return name.startsWith("$") && name !== "$firstArgument" ? UNKNOWN : options(name);
  };
}

const isHarmless = (library: LibraryTransform, facts: Facts): boolean =>
  conditionsOf(library)?.every((pattern) => matches(facts, pattern) === false) ?? false;

/**
 * A class with no base, constructor or `this` has nothing in its timeline, so only its decorators could be at fault.
 * They are judged by name once another file has shown what the same import is.
 */
export function quietFileOf(model: Model, file: string, outline: Outline): QuietFile | undefined {
  const semantics = model.project.semanticsOf(file);
  const libraries = new Set<LibraryTransform>();
  for (const outlined of outline.decorated) {
    const facts = new Map<LibraryTransform, Facts[]>();
    for (const decorator of outlined.decorators) {
      const specifier = outline.imports.get(decorator.name);
      const value = specifier === undefined ? undefined : model.linker.knownImport(file, specifier, decorator.name);
      const [library, ...others] = value ? model.registry.librariesOf(value) : [];
      if (!value || !library || others.length > 0) return undefined;
      const table = library.decorators ?? {};
      const name = outlined.isClass ? undefined : exportAmong(value, Object.keys(table));
      libraries.add(library);
      if (name) facts.set(library, [...(facts.get(library) ?? []), decoratorFacts(decorator, table[name])]);
    }
    for (const [library, own] of facts) if (!isHarmless(library, outlineFacts(outlined, own, semantics))) return undefined;
  }
  const undecorated = outlineFacts({}, [], semantics);
  return [...libraries].every((library) => isHarmless(library, undecorated)) ? { classes: outline.classes, libraries } : undefined;
}
