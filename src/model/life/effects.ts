// Runs a hook, a setter or a method on a stand-in for the instance, to learn which keys it sets.
import { isSetAccessorDeclaration, type Node } from "typescript/ast";
import { callFunction } from "../../evaluate/calls.js";
import { propertyOf } from "../../evaluate/objects.js";
import { implementation, inherited, inheritedMethod } from "../../evaluate/prototypes.js";
import { Run } from "../../evaluate/run.js";
import {
  type CallValue,
  type ClassValue,
  force,
  type Forced,
  primitive,
  textOf,
  type Tracked,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../evaluate/values.js";
import { bodyOf, isStatic } from "../../program/syntax.js";
import { isAbsent, optionOf } from "../../transforms/facts.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { cached, memoizePair } from "../../workspace/memo.js";
import { type ClassLike, declaredClass } from "../library/defined-classes.js";
import { outlineOf } from "../library/shape.js";
import { fieldNamed } from "../shape.js";
import { isReworked } from "./reworking.js";

export interface Effects {
  keys: Set<string>;
  reads: Set<string>;
  /** The keys that it sets to something computed from their own value. */
  reworks: Set<string>;
  /** It sets a key that cannot be told, or it cannot be followed. */
  anyKey: boolean;
  /** The calls that are given the instance and are not followed. */
  handedTo: CallValue[];
}

export const noEffects = (): Effects => ({ keys: new Set(), reads: new Set(), reworks: new Set(), anyKey: false, handedTo: [] });

export const maySet = ({ keys, anyKey, handedTo }: Effects, key: string): boolean => anyKey || handedTo.length > 0 || keys.has(key);

/** An object of which only the methods are known, such as a subscriber. */
class Bystander implements Tracked {
  readonly kind = "tracked";

  constructor(
    protected readonly run: Run,
    protected readonly cls: ClassValue | undefined,
  ) {}

  read(key: string, _node: Node): Value {
    return (this.cls && inheritedMethod(this.run.linker, this.cls, key)) ?? { kind: "named", name: key };
  }
  keys(): Value[] {
    return [UNKNOWN];
  }
  write(_key: Forced, _value: Value, _node: Node): void {}
  define(key: Forced, descriptor: Forced, node: Node): void {
    this.write(key, descriptor, node);
  }
  remove(): void {}
  lock(): void {}
}

class StandIn extends Bystander {
  readonly effects = noEffects();

  constructor(
    run: Run,
    cls: ClassValue | undefined,
    private readonly library: LibraryTransform | undefined,
  ) {
    super(run, cls);
  }

  override read(key: string, node: Node): Value {
    if (!this.cls || !inherited(this.run.linker, this.cls, key)) this.effects.reads.add(key);
    return key === this.library?.saving?.valuesIn ? this : super.read(key, node);
  }

  override write(key: Forced, value: Value, node: Node): void {
    const name = textOf(key);
    if (name === undefined) return void (this.effects.anyKey = true);
    this.effects.keys.add(name);
    if (isReworked(node, this.run.stack)) this.effects.reworks.add(name);
    const accessor = this.cls && inherited(this.run.linker, this.cls, name);
    const setter = accessor && implementation(accessor, isSetAccessorDeclaration);
    if (setter) callFunction(this.run, setter, this, [value], node);
  }

  noteCall(call: CallValue): void {
    const { callee, receiver, args, node } = call;
    const method = receiver === this && callee.kind === "named" ? callee.name : undefined;
    if (method !== undefined && this.library && isWriter(this.library, method)) {
      const first = force(args[0] ?? UNKNOWN);
      for (const { key } of first.kind === "object" ? first.entries : [{ key: first }]) this.write(force(key), UNKNOWN, node);
    } else if (method !== undefined) {
      if (!this.library?.saving?.readers?.includes(method)) this.effects.handedTo.push(call);
    } else if (!isHarmlessGlobal(callee) && [receiver, ...args].some((value) => this.isIn(value))) this.effects.handedTo.push(call);
  }

  private isIn(value: Value | undefined, depth = 3): boolean {
    if (value === this || depth === 0) return value === this;
    const parts = value?.kind === "object" ? value.entries.map((entry) => entry.value) : value?.kind === "array" ? value.items : [];
    return parts.some((part) => this.isIn(part, depth - 1));
  }
}

export const isHarmlessGlobal = (callee: Forced): boolean =>
  callee.kind === "global" && !/^(Object|Reflect)\.(assign|define|set|apply)|^Proxy$/.test(callee.path);

/** A method of the library's instances that takes a key and a value, or an object of them. */
export const isWriter = ({ saving, calls }: LibraryTransform, method: string): boolean =>
  saving?.writers?.includes(method) ||
  calls.some(({ subject, fillsInstance, names }) => fillsInstance && subject === "instance" && names.includes(method));

/** How a function gets the instance. */
export type Passing = "this" | "argument" | { position: number } | { propertyOfArgument: string };

function argumentsFor(instance: StandIn, passing: Passing): Value[] {
  const rest = Array.from({ length: 4 }, () => UNKNOWN);
  if (typeof passing === "string") return passing === "argument" ? [instance, ...rest] : rest;
  if ("position" in passing) return [...rest.slice(0, passing.position), instance, ...rest];
  const entries = [
    { key: UNKNOWN, value: UNKNOWN },
    { key: primitive(passing.propertyOfArgument), value: instance },
  ];
  return [{ kind: "object", entries }, ...rest];
}

export function effectsOf(cls: ClassLike, library: LibraryTransform | undefined, code: Value, passing: Passing): Effects {
  const fn = force(code);
  if (fn.kind !== "function" || !bodyOf(fn.node)) return { ...noEffects(), anyKey: true };
  const run = new Run(cls.model.linker, { opaqueCall: (call) => instance.noteCall(call) });
  const instance: StandIn = new StandIn(run, declaredClass(cls)?.value, library);
  const owner = fn.home && (isStatic(fn.node) ? fn.home : new Bystander(run, fn.home));
  // An arrow function in a field sees the instance as `this`.
  const frame = passing === "this" ? { variables: new Map(), outer: fn.frame, self: instance, live: true } : fn.frame;
  callFunction(run, { ...fn, frame }, passing === "this" ? instance : (owner ?? UNKNOWN), argumentsFor(instance, passing), fn.node);
  return { ...instance.effects, anyKey: instance.effects.anyKey || run.exhausted };
}

const knownWrites = memoizePair((_cls: ClassLike, _library: LibraryTransform | undefined) => new Map<string, Effects[]>());

/** What runs in place of a write to a key: the class's setter, or one that the library was given. */
export function effectsOfWrite(cls: ClassLike, library: LibraryTransform | undefined, key: string): Effects[] {
  return cached(knownWrites(cls, library), key, () => effectsOfSetters(cls, library, key));
}

function effectsOfSetters(cls: ClassLike, library: LibraryTransform | undefined, key: string): Effects[] {
  const declared = declaredClass(cls);
  const accessor = declared && inherited(cls.model.linker, declared.value, key);
  const shape = library && outlineOf(cls, library);
  const field = shape && fieldNamed(shape, key);
  const tables = (library?.keys.settersIn ?? []).map((option) => shape!.classFacts(option));
  const setters = [
    (accessor && implementation(accessor, isSetAccessorDeclaration)) ?? UNDEFINED,
    field ? optionOf(field.facts, library?.fields.setter) : UNDEFINED,
    ...tables.map((table) => (table.kind === "object" ? propertyOf(table, key) : field ? UNDEFINED : table)),
  ];
  return setters.filter((setter) => !isAbsent(setter)).map((setter) => effectsOf(cls, library, setter, "this"));
}
