import type { Node } from "typescript/ast";
import { callFunction, callValue, constructValue } from "./calls.js";
import { derivedFrom, derivedFromArguments, guardFor, has, truthOf } from "./conditions.js";
import { forEachItem } from "./loops.js";
import { entriesOf, objectOf, readProperty, removeProperty, writeProperty } from "./objects.js";
import { Guard, type Run } from "./run.js";
import { type ArrayValue, type Entry, force, type Forced, type Lock, primitive, textOf, UNDEFINED, UNKNOWN, type Value } from "./values.js";

type Builtin = (run: Run, args: Value[], node: Node) => Value | undefined;

const list = (items: Value[]): ArrayValue => ({ kind: "array", items });
const itemsOf = (value: Value | undefined): Value[] => {
  const known = force(value ?? UNDEFINED);
  return known.kind === "array" ? known.items : Array.from({ length: known.kind === "primitive" ? 0 : 8 }, () => UNKNOWN);
};

const listing =
  (item: (entry: Entry) => Value): Builtin =>
  (run, [source = UNDEFINED], node) => {
    if (source.kind === "argument") run.observer?.dereference?.(source, node);
    return list(entriesOf(source).map(item));
  };

const descriptorOf = ({ value }: Entry): Value => (value.kind === "entry" ? { kind: "descriptor", loop: value.loop } : objectOf({ value }));

const locking =
  (how: Lock): Builtin =>
  (_run, [target = UNDEFINED], node) => {
    if (target.kind === "tracked") target.lock(how, node);
    const known = force(target);
    const holdsData = known.kind === "object" || known.kind === "array" || known.kind === "call";
    return how === "freeze" && holdsData ? { ...known, frozen: true } : known;
  };

function define(run: Run, target: Value, key: Value, descriptor: Value, node: Node): void {
  if (target.kind === "tracked") target.define(force(key), force(descriptor), node);
  else writeProperty(run, target, key, UNKNOWN, node);
}

const defineProperty: Builtin = (run, [target = UNDEFINED, key = UNKNOWN, descriptor = UNKNOWN], node) => {
  define(run, target, key, descriptor, node);
  return target;
};

function deepCopy(source: Value): Value {
  const copied = (value: Value): Value => (value.kind === "primitive" ? value : derivedFrom(value));
  return { kind: "object", entries: entriesOf(source).map((entry) => ({ ...entry, value: copied(entry.value) })) };
}

const hasOwn: Builtin = (run, [object = UNKNOWN, key = UNKNOWN]) => has(run, object, force(key));
const keys = listing(({ key }) => key);
const harmless: Builtin = (_run, args) => derivedFromArguments(args);

const prototypeOf: Builtin = (run, [object = UNKNOWN], node) => {
  const owner = object.kind === "tracked" ? force(object.read("constructor", node)) : UNKNOWN;
  return owner.kind === "class" ? readProperty(run, owner, primitive("prototype"), node) : UNKNOWN;
};

const BUILTINS: Record<string, Builtin> = {
  "Object.assign": (run, [target = UNDEFINED, ...sources], node) => {
    const receiver = target.kind === "lazy" ? target.force() : target;
    for (const { key, value, uncertain } of sources.flatMap(entriesOf)) {
      run.under(uncertain ? Guard.unknown : Guard.none, () => writeProperty(run, receiver, key, value, node));
    }
    return receiver;
  },
  "Object.keys": keys,
  "Object.getOwnPropertyNames": keys,
  "Reflect.ownKeys": keys,
  "Object.entries": listing(({ key, value }) => list([key, value])),
  "Object.values": listing(({ value }) => value),
  "Object.fromEntries": (_run, [pairs = UNKNOWN]) => {
    const known = force(pairs);
    if (known.kind !== "array" || known.open) return UNKNOWN;
    return { kind: "object", entries: known.items.map(itemsOf).map(([key = UNKNOWN, value = UNKNOWN]) => ({ key, value })) };
  },
  "Object.getOwnPropertyDescriptors": (_run, [source = UNKNOWN]) => ({
    kind: "object",
    entries: entriesOf(source).map((entry) => ({ ...entry, value: descriptorOf(entry) })),
  }),
  "Object.getOwnPropertyDescriptor": (_run, [, key]) => (key?.kind === "key" ? { kind: "descriptor", loop: key.loop } : UNKNOWN),
  "Object.defineProperty": defineProperty,
  "Reflect.defineProperty": defineProperty,
  "Object.defineProperties": (run, [target = UNDEFINED, descriptors = UNKNOWN], node) => {
    for (const { key, value } of entriesOf(descriptors)) define(run, target, key, value, node);
    return target;
  },
  "Reflect.set": (run, [target = UNDEFINED, key = UNKNOWN, value = UNKNOWN], node) => {
    writeProperty(run, target, key, value, node);
    return UNKNOWN;
  },
  "Reflect.get": (run, [target = UNDEFINED, key = UNKNOWN], node) => readProperty(run, target, key, node),
  "Reflect.deleteProperty": (_run, [target = UNDEFINED, key = UNKNOWN], node) => {
    removeProperty(target, key, node);
    return UNKNOWN;
  },
  "Object.freeze": locking("freeze"),
  "Object.seal": locking("seal"),
  "Object.preventExtensions": locking("preventExtensions"),
  "Reflect.preventExtensions": locking("preventExtensions"),
  "Object.hasOwn": hasOwn,
  "Reflect.has": hasOwn,
  "Object.prototype.hasOwnProperty.call": hasOwn,
  "Object.hasOwnProperty.call": hasOwn,
  "Object.getPrototypeOf": prototypeOf,
  "Reflect.getPrototypeOf": prototypeOf,
  "Object.create": (run, [prototype], node) =>
    prototype?.kind === "prototype" ? run.observer?.construct?.(prototype.of, undefined, node) : undefined,
  "Reflect.construct": (run, [target = UNKNOWN, args], node) => constructValue(run, target, itemsOf(args), node),
  "Object.setPrototypeOf": (_run, [target]) => target,
  "Error.captureStackTrace": harmless,
  "Array.isArray": harmless,
  "Object.isFrozen": harmless,
  structuredClone: (_run, [source = UNKNOWN]) => deepCopy(source),
  "JSON.parse": (_run, [text]) =>
    text?.kind === "call" && text.callee.kind === "global" && text.callee.path === "JSON.stringify"
      ? deepCopy(text.args[0] ?? UNKNOWN)
      : UNKNOWN,
  require: (run, [specifier], node) => (textOf(specifier) === undefined ? UNKNOWN : run.linker.required(node, textOf(specifier)!)),
};

export function callBuiltin(run: Run, path: string, args: Value[], node: Node): Value | undefined {
  if (path.startsWith("console.")) return UNDEFINED;
  return Object.hasOwn(BUILTINS, path) ? BUILTINS[path](run, args, node) : undefined;
}

function iterate(run: Run, receiver: Forced, method: string, [callback, self = UNDEFINED]: Value[], node: Node): Value | undefined {
  const fn = callback && force(callback);
  if (fn?.kind !== "function") return undefined;
  const results: Value[] = [];
  let total = self;
  forEachItem(run, receiver, (item) => {
    if (method === "reduce") return void (total = callFunction(run, fn, UNDEFINED, [total, item, UNKNOWN], node));
    const result = callFunction(run, fn, self, [item, UNKNOWN, UNKNOWN], node);
    if (method === "map") results.push(result);
    else if (method === "filter" && keeps(force(result))) results.push(item);
  });
  if (method === "reduce") return total;
  const listed = receiver.kind === "array" && !receiver.open;
  return listed && (method === "map" || method === "filter") ? list(results) : UNKNOWN;
}

function keeps(test: Forced): boolean {
  const truth = truthOf(test);
  if (truth === undefined) guardFor(test);
  return truth !== false;
}

const ITERATORS = new Set(["forEach", "map", "filter", "reduce"]);

/** `call`, `apply` and `bind`, the own-property test, and the array methods that call back at once. */
export function callBuiltinMethod(run: Run, receiver: Forced, name: string, args: Value[], node: Node): Value | undefined {
  if (name === "hasOwnProperty" && receiver.kind !== "global") return has(run, receiver, force(args[0] ?? UNKNOWN));
  if (receiver.kind === "function" || receiver.kind === "named" || receiver.kind === "call") {
    if (name === "call") return callValue(run, receiver, args[0], args.slice(1), node);
    if (name === "apply") return callValue(run, receiver, args[0], itemsOf(args[1]), node);
  }
  if (name === "bind" && args[0]?.kind === "tracked")
    return receiver.kind === "function" && args.length === 1 ? { ...receiver, boundThis: args[0] } : UNKNOWN;
  if (receiver.kind === "array" && name === "includes" && args[0]?.kind === "key" && receiver.items.length === 0) return primitive(false);
  if (receiver.kind === "array" && (name === "reverse" || name === "sort" || name === "toReversed")) return receiver;
  const isList = receiver.kind === "array" || receiver.kind === "argument" || receiver.kind === "unknown";
  return isList && ITERATORS.has(name) ? iterate(run, receiver, name, args, node) : undefined;
}
