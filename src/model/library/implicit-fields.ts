import type { Node } from "typescript/ast";
import { textOf, type Value } from "../../evaluate/values.js";
import { type Facts, literalFacts, matches } from "../../transforms/facts.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { Model } from "../model.js";
import type { FieldInfo } from "../shape.js";
import type { ListedKey } from "./key-sources.js";
import { settingValues } from "./project-settings.js";

/** The class options that the project gives once, for every class. */
export const sharedOptions = (model: Model, library: LibraryTransform): Value[] =>
  settingValues(model, library, library.fields.sharedOptions);

/** The fields that the library adds by itself. One that depends on an unknown option is marked `$unsure`. */
export function implicitFields(
  library: LibraryTransform,
  fields: readonly FieldInfo[],
  classFacts: Facts,
  node: Node,
  declaredIn: string,
): ListedKey[] {
  return (library.fields.implicit ?? []).flatMap(({ name, option, exists, unlessField, facts }): ListedKey[] => {
    const setting = option === undefined ? undefined : classFacts(option);
    const verdicts = [
      ...(exists.when.some((pattern) => matches(classFacts, pattern))
        ? []
        : [exists.when.every((pattern) => matches(classFacts, pattern) === false) ? false : undefined]),
      ...(exists.unless ?? []).map((pattern) => negate(matches(classFacts, pattern))),
      ...(unlessField ? fields.map((field) => negate(matches(field.facts, unlessField))) : []),
      ...(setting ? [setting.kind === "primitive" ? setting.value !== false : undefined] : []),
      option === undefined || !fields.some((field) => textOf(field.facts("$renames")) === option),
    ];
    if (verdicts.includes(false)) return [];
    return [
      {
        name: textOf(setting) ?? name,
        node,
        declaredIn,
        facts: literalFacts({ ...facts, $implicit: true, $unsure: verdicts.includes(undefined) }),
      },
    ];
  });
}

const negate = (verdict: boolean | undefined): boolean | undefined => (verdict === undefined ? undefined : !verdict);
