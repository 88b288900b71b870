import { memoize } from "../../workspace/memo.js";
import { wordPattern } from "../../program/syntax.js";
import type { Model } from "../model.js";

/** Some exports, and every name that an import, an export or a variable gives to them. */
export function withAliases({ project }: Model, exported: readonly string[]): Set<string> {
  const names = new Set(exported);
  for (const name of names) {
    const word = wordPattern([name]);
    const renamed = String.raw`${word}(?:\s+as\s+|\s*:\s*(?=[\w$]+\s*[,}]))([\w$]+)`;
    const stored = String.raw`\b(?:const|let|var)\s+([\w$]+)\s*=\s*(?:require\([^)]*\)\.|[\w$]+\.)?${word}(?!\s*[.(<])`;
    const renaming = new RegExp(`${renamed}|${stored}`, "g");
    for (const file of project.ownFiles) {
      const text = project.text(file);
      if (text.includes(name))
        for (const [, after, before] of text.matchAll(renaming)) if ((after ?? before) !== "default") names.add(after ?? before);
    }
  }
  return names;
}

/** The names under which the project may call a library's function that takes any class. */
export const libraryFunctionNames = memoize((model: Model): ReadonlySet<string> => {
  const specs = model.presentLibraries.flatMap(({ propertiesAreFields, calls }) => (propertiesAreFields ? calls : []));
  return withAliases(
    model,
    specs.flatMap(({ subject, names }) => (subject === "first-argument" ? names : [])),
  );
});

/** Whether a marker or the settings list a function that takes a data class. */
export const hasHelperFunctions = memoize((model: Model): boolean =>
  model.declaredTransforms.some(({ calls }) => calls.some(({ id }) => id)),
);
