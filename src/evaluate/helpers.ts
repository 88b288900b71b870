// What the functions of utility packages do. src/transforms/libraries/helpers.ts says which function is which.
import type { Node } from "typescript/ast";
import { callBuiltin } from "./builtins.js";
import { callValue } from "./calls.js";
import { derivedFrom } from "./conditions.js";
import { entriesOf, readProperty, without } from "./objects.js";
import type { Run } from "./run.js";
import { type Entry, force, type Forced, type ObjectValue, primitive, textOf, UNDEFINED, UNKNOWN, type Value } from "./values.js";

type Behaviour = (run: Run, args: Value[], node: Node) => Value | undefined;

const objectWith = (entries: Entry[]): ObjectValue => ({ kind: "object", entries });
const builtin =
  (path: string): Behaviour =>
  (run, args, node) =>
    callBuiltin(run, path, args, node);
const assign = builtin("Object.assign");

/** The entries of a source that is not copied as it stands: `undefined` is skipped, and nested objects may be copied. */
function filtered(source: Value, isDeep: boolean): Entry[] {
  return entriesOf(source).flatMap((entry): Entry[] => {
    const { value } = entry;
    if (value.kind === "primitive") return value.value === undefined ? [] : [entry];
    if (value.kind === "entry") value.loop.skipsValues = true;
    return [isDeep || value.kind === "entry" ? { ...entry, value: derivedFrom(value) } : entry];
  });
}

const merge: Behaviour = (run, [target = UNDEFINED, ...sources], node) =>
  assign(run, [target, ...sources.map((source) => objectWith(filtered(source, true)))], node);

/** The first value that is not `undefined` stays, so the sources count from the last to the first, and the target last. */
const defaults =
  (isDeep: boolean): Behaviour =>
  (run, [target = UNDEFINED, ...sources], node) => {
    const entries = sources.toReversed().flatMap((source) => filtered(source, isDeep));
    const receiver = force(target);
    if (receiver.kind !== "tracked") return objectWith([...entries, ...filtered(receiver, false)]);
    const existing = receiver.keys().map(textOf);
    const mayBeSet = ({ key }: Entry): boolean =>
      key.kind === "primitive" && (existing.includes(undefined) || existing.includes(textOf(key)));
    return assign(run, [receiver, objectWith(entries.map((entry) => (mayBeSet(entry) ? { ...entry, uncertain: true } : entry)))], node);
  };

/** The keys that are given one by one or in lists, if all are known and none is a path. */
function namesIn(values: readonly Value[]): string[] | undefined {
  const names = values.map(force).flatMap((value) => (value.kind === "array" && !value.open ? value.items.map(textOf) : [textOf(value)]));
  return names.every((name): name is string => name !== undefined && !/[.[]/.test(name)) ? names : undefined;
}

const isPlainData = ({ kind }: Forced): boolean => kind === "object" || kind === "argument";

/** Of anything else, such as a list or an instance, these functions give something that is not a plain object. */
const onPlainData =
  (behaviour: (source: Forced, rest: Value[], run: Run, node: Node) => Value | undefined): Behaviour =>
  (run, [source = UNDEFINED, ...rest], node) =>
    isPlainData(force(source)) ? behaviour(force(source), rest, run, node) : undefined;

const forEach = onPlainData((source, [callback = UNDEFINED], run, node) => {
  if (force(callback).kind !== "function") return undefined;
  for (const { key, value } of entriesOf(source)) callValue(run, callback, undefined, [value, key, source], node);
  return source;
});

const firstFunction = (args: Value[]): Forced | undefined =>
  args
    .slice(0, 2)
    .map(force)
    .find(({ kind }) => kind === "function");

const HELPERS = {
  assign,
  /** The last argument decides what is stored. */
  assignWith: (run, args, node) => merge(run, args.slice(0, -1), node),
  merge,
  defaults: defaults(false),
  defaultsDeep: defaults(true),
  forEach,
  /** A key that is written out may be a path. */
  set: (run, [target = UNDEFINED, key = UNDEFINED, value = UNDEFINED], node) =>
    key.kind === "key" ? assign(run, [target, objectWith([{ key, value }])], node) : undefined,
  // Unlike the language's own, these accept an absent argument.
  keys: onPlainData((source) => ({ kind: "array", items: entriesOf(source).map(({ key }) => key) })),
  entries: onPlainData((source) => ({
    kind: "array",
    items: entriesOf(source).map(({ key, value }) => ({ kind: "array", items: [key, value] })),
  })),
  pick: onPlainData((source, keys, run, node) => {
    const read = (name: string): Value => readProperty(run.linker.pureRun(), source, primitive(name), node);
    const names = namesIn(keys);
    return objectWith(
      names?.map((name) => ({ key: primitive(name), value: read(name), uncertain: true })) ?? without(entriesOf(source), undefined),
    );
  }),
  omit: onPlainData((source, keys) => objectWith(without(entriesOf(source), namesIn(keys)))),
  /** A test on the value, or also on the key, decides what is kept. */
  filter: onPlainData((source, [test = UNDEFINED]) => {
    const fn = force(test);
    const entries = filtered(source, false).map((entry) => (entry.key.kind === "key" ? entry : { ...entry, uncertain: true }));
    return objectWith(fn.kind === "function" && fn.node.parameters.length > 1 ? without(entries, undefined) : entries);
  }),
  clone: onPlainData((source) => objectWith(entriesOf(source))),
  cloneDeep: onPlainData((source, _rest, run, node) => callBuiltin(run, "structuredClone", [source], node) ?? UNKNOWN),
  /** Gives a function that does what the one that it is given does. */
  wrap: (_run, args) => firstFunction(args),
  /** Calls its function at once. */
  run: (run, args, node) => {
    const fn = firstFunction(args);
    return fn && callValue(run, fn, undefined, [], node);
  },
} satisfies Record<string, Behaviour>;

export type Helper = keyof typeof HELPERS;

export const callHelper = (run: Run, helper: Helper, args: Value[], node: Node): Value | undefined => HELPERS[helper](run, args, node);
