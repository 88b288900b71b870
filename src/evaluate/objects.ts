import type { Node } from "typescript/ast";
import { alternativesOf, onEachAlternative } from "./choices.js";
import { sizeOf } from "./collections.js";
import { computed, derivedFrom, heldValue, isSameSource } from "./conditions.js";
import { Guard, type Run } from "./run.js";
import { staticMember } from "./statics.js";
import {
  type ArrayValue,
  type Entry,
  force,
  type Forced,
  FROM_ARGUMENT,
  glance,
  lazy,
  type Loop,
  type Looped,
  type ObjectValue,
  OBSCURE,
  primitive,
  textOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "./values.js";

export function asShared(value: Value, how: "directly" | "as-property"): Value {
  if (value.kind === "lazy") return lazy(() => asShared(value.force(), how), value.costly);
  return value.kind === "object" || value.kind === "array" || value.kind === "call" ? { ...value, shared: how } : value;
}

const heldBy = (holder: ObjectValue, value: Value): Value => (holder.shared ? asShared(value, "as-property") : value);
const keyOfHolder = (holder: ObjectValue, key: Value): Value =>
  holder.shared && key.kind === "primitive" ? { ...key, ofSharedObject: true } : key;

/** An object's entries. Keys that cannot be listed are stood for by one entry that belongs to a loop. */
export function entriesOf(value: Value): Entry[] {
  const source = force(value);
  if (source.kind === "object")
    return source.entries.map((entry) => ({ ...entry, key: keyOfHolder(source, entry.key), value: heldBy(source, entry.value) }));
  if (source.kind === "primitive") return [];
  if (source.kind === "tracked") return source.keys().map((key) => ({ key, value: UNKNOWN }));
  const loop: Loop = { source, except: source.kind === "argument" ? [...source.except] : [] };
  return [{ key: { kind: "key", loop }, value: { kind: "entry", loop } }];
}

/** The value of a property, or `UNDEFINED` if the object surely lacks it. */
export function propertyOf(object: ObjectValue, name: string): Value {
  for (const entry of object.entries.toReversed()) {
    const key = force(entry.key);
    if (textOf(key) === name) return entry.uncertain ? (object.shared ? UNKNOWN : OBSCURE) : heldBy(object, entry.value);
    if (key.kind === "key" && key.loop.except.includes(name)) continue;
    if (key.kind !== "primitive") return key.kind === "key" && key.loop.source.kind === "argument" ? FROM_ARGUMENT : UNKNOWN;
  }
  return name in Object.prototype ? UNKNOWN : UNDEFINED;
}

function readLooped(object: Forced, key: Looped): Value {
  const entry = object.kind === "object" ? object.entries.find((one) => one.key === key) : undefined;
  if (entry) return entry.value;
  if (object.kind === "tracked") return heldValue(key.loop);
  return isSameSource(object, key.loop.source) ? { kind: "entry", loop: key.loop } : derivedFrom(key);
}

export function isListOfKeys({ items: [only, ...others] }: ArrayValue): boolean {
  return others.length === 0 && (only?.kind === "array" ? only.items[0] : only)?.kind === "key";
}

export function readProperty(run: Run, object: Value, key: Value, node: Node): Value {
  if (object.kind === "lazy" && key.kind !== "key") {
    const property = lazy(() => readProperty(run.linker.pureRun(), object.force(), key, node), object.costly);
    return Object.assign(property, { from: { how: "property", operands: [object, key] }, obscure: object.obscure });
  }
  const byAlternative = onEachAlternative(run, object, ["tracked", "object"], (one) => readProperty(run, one, key, node));
  if (byAlternative) return byAlternative;
  const [owner, known] = [force(object), force(key)];
  if (owner.kind === "argument") run.observer?.dereference?.(owner, node);
  if (known.kind === "key") return readLooped(owner, known);
  const name = textOf(known);
  // A list of an argument's keys has one item, which stands for each of them.
  if (name === undefined) return owner.kind === "array" && isListOfKeys(owner) ? owner.items[0] : derivedFrom(owner, known);
  const size = sizeOf(run, owner, name);
  if (size) return size;
  switch (owner.kind) {
    case "tracked":
      return owner.read(name, node);
    case "object":
      return propertyOf(owner, name);
    case "array":
      return owner.items[Number(name)] ?? (owner.items.some((item) => item.kind === "argument") ? FROM_ARGUMENT : UNKNOWN);
    case "argument":
      return { kind: "argument", index: owner.index, path: [...owner.path, name], except: [], alteredBy: [] };
    case "descriptor":
      return name === "value" ? { kind: "entry", loop: owner.loop } : derivedFrom(owner);
    case "global":
      return { kind: "global", path: owner.path === "globalThis" ? name : `${owner.path}.${name}` };
    case "class":
      return staticMember(run, owner, name, node);
    case "module":
    case "named":
      return run.linker.memberOf(owner, name);
    case "call":
      return { kind: "named", name, parent: owner };
    default:
      return computed("property", owner, known);
  }
}

/** What is stored in an object that the run did not make can be reached by any code from then on. */
function noteOutsideWrite(run: Run, object: Value, key: Value, value: Value): void {
  if (object.kind === "tracked" || (object.kind === "object" && !object.shared)) return;
  if (run.leaked) run.observer?.unseenWrite?.(textOf(key));
  if (value.kind === "tracked") run.leaked = "anywhere";
}

function noteSharedWrite(run: Run, object: Value, key: Value, value: Value, node: Node): void {
  const isPassed = key.kind === "key" ? key.loop.source.kind === "argument" : value.kind === "argument";
  const target = isPassed && run.observer?.sharedWrite ? glance(object) : undefined;
  if (target?.kind === "object" && target.shared) run.observer?.sharedWrite?.(target, force(key), node);
}

export function writeProperty(run: Run, object: Value, key: Value, value: Value, node: Node): void {
  const write = (one: Value): Value => (writeProperty(run, one, key, value, node), UNDEFINED);
  if (onEachAlternative(run, object, ["tracked", "object"], write)) return;
  noteOutsideWrite(run, object, key, value);
  noteSharedWrite(run, object, key, value, node);
  if (object.kind === "tracked") object.write(force(key), value, node);
  else if (object.kind === "object" && !object.shared)
    object.entries.push({ key, value, node, uncertain: run.guard > Guard.none && key.kind !== "key" });
  else if (object.kind === "argument") {
    object.alteredBy.push(UNKNOWN);
    object.except.push(textOf(key) ?? "");
  }
}

export function removeProperty(object: Value, key: Value, node: Node): void {
  const name = textOf(key);
  if (object.kind === "tracked") object.remove(force(key), node);
  else if (object.kind === "object" && !object.shared) object.entries = without(object.entries, name === undefined ? undefined : [name]);
  else if (object.kind === "argument" && name !== undefined) object.except.push(name);
}

/** Entries less some names; less any, when the names are not known. */
export function without(entries: Entry[], names: string[] | undefined): Entry[] {
  return entries.flatMap((entry): Entry[] => {
    if (entry.key.kind !== "key")
      return names?.includes(textOf(entry.key) ?? "") ? [] : [{ ...entry, uncertain: entry.uncertain || !names }];
    const { loop: old } = entry.key;
    const loop: Loop = { ...old, except: [...old.except, ...(names ?? [])], selective: old.selective || !names };
    return [{ ...entry, key: { kind: "key", loop }, value: entry.value.kind === "entry" ? { kind: "entry", loop } : entry.value }];
  });
}

export const objectOf = (properties: Record<string, Value>): ObjectValue => ({
  kind: "object",
  entries: Object.entries(properties).map(([name, value]) => ({ key: primitive(name), value })),
});

/** Whether following a call that is given this value could change what is being recorded. */
export function holdsTracked(value: Value | undefined, depth = 3): boolean {
  switch (value?.kind) {
    case "tracked":
      return true;
    case "unknown":
      return value.choice !== undefined && alternativesOf(value).some((one) => holdsTracked(one, depth - 1));
    case "class":
      return value.undecorated !== undefined;
    case "function":
      return value.frame?.live === true || holdsTracked(value.boundThis, 0);
    case "array":
      return depth > 0 && value.items.some((item) => holdsTracked(item, depth - 1));
    case "object":
      return depth > 0 && value.entries.some((entry) => holdsTracked(entry.value, depth - 1));
    case "call":
      return depth > 0 && value.args.some((arg) => arg.kind === "class" && holdsTracked(arg));
    default:
      return false;
  }
}
