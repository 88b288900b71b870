import type { CallSpec, Keys } from "./calls.js";
import type { Accessors, Constructing } from "./construction.js";
import type { Fields } from "./fields.js";
import type { Input } from "./input.js";
import type { Lifecycle } from "./lifecycle.js";
import type { Recognition } from "./recognition.js";
import type { Refusal } from "./refusals.js";
import type { Saving } from "./saving.js";
import type { SchemaObject } from "./schema.js";
import type { Setting } from "./settings.js";
import type { OwnFact } from "./vocabulary.js";
import type { Writes } from "./writes.js";

/** What holds for a class that gives no options of its own. */
export interface Defaults {
  eq: boolean;
  order: boolean;
  kwOnly: boolean;
  frozen: boolean;
  init: boolean;
}

/** What a transform does to a class. `Own` is the names of its options, and of the marks that its decorators leave. */
export interface Behaviour<Own extends string = OwnFact> {
  defaults: Defaults;
  fields: Fields<Own>;
  construction: Constructing<Own>;
  accessors: Accessors<Own>;
  calls: readonly CallSpec<Own>[];
  keys: Keys<Own>;
  saving?: Saving<Own>;
  lifecycle?: Lifecycle<Own>;
  schema?: SchemaObject<Own>;
  writes: Writes<Own>;
  input?: Input<Own>;
  /** The first that applies to a member is reported. */
  refusals: readonly Refusal<Own>[];
  settings: Readonly<Partial<Record<Own, Setting>>>;
}

type Parts<Own extends string> = Partial<Omit<Behaviour<Own>, "defaults">> & { defaults?: Partial<Defaults> };
type Version = readonly [major: number, minor: number, patch?: number];

/** A library, as data. */
export interface Library<Own extends string = OwnFact> extends Parts<Own> {
  name: string;
  recognise: Recognition<Own>;
  /** The record describes only the exports that it names. The others count as anyone's code. */
  partly?: boolean;
  /** Functions that make one decorator of those that they are given. */
  combiners?: readonly string[];
  /**
   * What differs in older versions, newest first. `below` gives the first version, by package, that no longer behaves so.
   * A list replaces the newer one, and any other part is merged with it.
   */
  older?: readonly (Parts<Own> & { below: Readonly<Record<string, Version>> })[];
}

/** Checks a record against its own names, and hides those names from the rest of the code. */
export const defineLibrary = <Own extends string = never>(record: Library<NoInfer<Own>>): Library => record as unknown as Library;

const PLAIN: Behaviour = {
  defaults: { eq: false, order: false, kwOnly: true, frozen: false, init: true },
  fields: {},
  construction: {},
  accessors: {},
  calls: [],
  keys: {},
  writes: {},
  refusals: [],
  settings: {},
};

function overlay(behaviour: Behaviour, parts: Parts<OwnFact>): Behaviour {
  const merged = Object.entries(parts).map(([name, part]: [string, unknown]) => {
    const isRecord = typeof part === "object" && !Array.isArray(part);
    return [name, isRecord ? { ...behaviour[name as keyof Behaviour], ...part } : part];
  });
  return { ...behaviour, ...(Object.fromEntries(merged) as Partial<Behaviour>) };
}

const isBelow = ([major, minor]: Version, limit: Version | undefined): boolean =>
  limit !== undefined && (major < limit[0] || (major === limit[0] && minor < limit[1]));

/** How one version of one of a library's packages behaves. */
export function behaviourOf(library: Library, packageName: string, version: Version): Behaviour {
  const older = (library.older ?? []).filter(({ below }) => isBelow(version, below[packageName]));
  return [library, ...older].reduce(overlay, PLAIN);
}
