// Looks a value up in the `input` parts of the library that exports it.
import path from "node:path";
import type { Forced } from "../../evaluate/values.js";
import { LIBRARIES } from "../../transforms/libraries/index.js";
import type { Input } from "../../transforms/record/input.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { Model } from "../model.js";

export interface Found<Entry> {
  name: string;
  entry: Entry;
  library: LibraryTransform;
}

export function entryFor<Entry>(
  model: Model,
  value: Forced,
  tableOf: (input: Input) => Readonly<Record<string, Entry>> | undefined,
): Found<Entry> | undefined {
  if (value.kind !== "named") return undefined;
  const { name } = value;
  for (const library of model.registry.librariesOf(value)) {
    const table = library.input && tableOf(library.input);
    if (table && Object.hasOwn(table, name)) return { name, entry: table[name], library };
  }
  return undefined;
}

/** The part of the library that lists a value among some names. */
export function partListing<Part>(
  model: Model,
  value: Forced,
  partOf: (input: Input) => Part | undefined,
  namesIn: (part: Part) => readonly string[],
): Part | undefined {
  const parts = model.registry.librariesOf(value).flatMap(({ input }) => (input && partOf(input)) ?? []) as Part[];
  return parts.find((part) => value.kind === "named" && namesIn(part).includes(value.name));
}

const byFolder = memoize((_model: Model) => new Map<string, Input[]>());

/** A part of each library that a file could import. The file itself need not, as a class does not import what checks it. */
export function installedParts<Part>(model: Model, file: string, partOf: (input: Input) => Part | undefined): Part[] {
  const folder = model.project.packages.owning(file)?.folder ?? path.dirname(file);
  const isInstalled = (name: string): boolean => model.project.packages.installed(name, folder) !== undefined;
  const inputs = cached(byFolder(model), folder, () =>
    LIBRARIES.flatMap(({ input, recognise }) => (input && recognise.packages.some(isInstalled) ? [input] : [])),
  );
  return inputs.map(partOf).filter((part) => part !== undefined);
}
