import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { callFunction } from "../../evaluate/calls.js";
import { derivedFrom } from "../../evaluate/conditions.js";
import { propertyOf } from "../../evaluate/objects.js";
import { implementation, inherited } from "../../evaluate/prototypes.js";
import { Guard, type Run } from "../../evaluate/run.js";
import {
  type Forced,
  isUndefined,
  type Lock,
  primitive,
  textOf,
  type Tracked,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../evaluate/values.js";
import type { ClassInfo } from "../class-info.js";
import { isDefined, type MemberInfo } from "../members.js";
import type { Shape } from "../shape.js";
import { isBare, type Step, type Store } from "./steps.js";

interface Slot {
  /** The last store, while nothing since can have changed the value. */
  certain?: Store;
  blank: boolean;
}

type Untaken<One = Step> = One extends Step ? Omit<One, "owner" | "guard" | "calls"> : never;

/** The object under construction. It turns what happens to it into steps. */
export class Instance implements Tracked {
  readonly kind = "tracked";
  readonly steps: Step[] = [];
  /** The class whose part of the construction is running. */
  layer: ClassInfo;
  /** Code that could store any key has run. */
  othersMayExist = false;
  private unreadBase = false;
  private readonly slots = new Map<string, Slot>();

  constructor(
    private readonly run: Run,
    private readonly cls: ClassInfo,
  ) {
    this.layer = cls;
  }

  get existing(): Set<string> {
    return new Set(this.slots.keys());
  }

  record(step: Untaken): Step {
    const taken = { ...step, owner: this.layer, guard: this.run.guard, calls: [...this.run.stack] };
    this.steps.push(taken);
    return taken;
  }

  keys(): Value[] {
    return [...[...this.slots.keys()].map(primitive), ...(this.othersMayExist || this.unreadBase ? [UNKNOWN] : [])];
  }

  read(key: string, node: Node): Value {
    if (key === "constructor") return this.cls.value;
    const slot = this.slots.get(key);
    const onPrototype = slot ? undefined : inherited(this.run.linker, this.cls.value, key);
    if (onPrototype && !onPrototype.members.some(ts.isPropertyDeclaration)) {
      const getter = implementation(onPrototype, ts.isGetAccessorDeclaration);
      return getter ? callFunction(this.run, getter, this, [], node) : (implementation(onPrototype, ts.isMethodDeclaration) ?? UNKNOWN);
    }
    const blank = slot ? slot.blank : !this.othersMayExist && !(key in Object.prototype);
    if (this.run.guard < Guard.deferred) this.record({ kind: "read", key, node, blank, sees: slot?.certain });
    if (slot) return slot.certain?.value ?? UNKNOWN;
    const provided = this.unreadBase || this.cls.find(key, ({ decorators, form }) => decorators.length > 0 || form === "declare");
    return blank && !provided ? UNDEFINED : UNKNOWN;
  }

  write(key: Forced, value: Value, node: Node): void {
    const name = textOf(key);
    if (name === undefined) return this.copy(key, value, node, false);
    const accessor = this.slots.has(name) ? undefined : inherited(this.run.linker, this.cls.value, name);
    const setter = accessor && implementation(accessor, ts.isSetAccessorDeclaration);
    if (!setter) return this.store({ kind: "assign", key: name, value, node, fromShared: key.kind === "primitive" && key.ofSharedObject });
    this.record({ kind: "assign", key: name, value, node, adds: false, bySetter: true });
    callFunction(this.run, setter, this, [value], node);
  }

  define(key: Forced, descriptor: Forced, node: Node): void {
    const given = descriptor.kind === "object" ? propertyOf(descriptor, "value") : undefined;
    const value =
      descriptor.kind === "descriptor"
        ? { kind: "entry" as const, loop: descriptor.loop }
        : given && !isUndefined(given)
          ? given
          : derivedFrom(descriptor);
    const name = textOf(key);
    if (name === undefined) this.copy(key, value, node, true);
    else this.store({ kind: "define", key: name, value, node });
  }

  /** Sets up a field or a parameter property. */
  setUp(member: MemberInfo, value: Value): void {
    const { name: key, node, form } = member;
    const defines = isDefined(member) || form === "private" || form === "accessor";
    const setter =
      !defines && !this.slots.has(key) && inherited(this.run.linker, this.cls.value, key)?.members.some(ts.isSetAccessorDeclaration);
    if (setter) return this.write(primitive(key), value, node);
    // A decorator may replace the value.
    this.store({ kind: defines ? "define" : "assign", key, value, node, member }, member.decorators.length > 0);
  }

  remove(key: Forced, node: Node): void {
    const name = textOf(key);
    this.record({ kind: "delete", key: name, node });
    if (name !== undefined && this.run.guard === Guard.none) this.slots.set(name, { blank: false });
    else this.forget();
  }

  lock(how: Lock, node: Node, shape?: Shape): void {
    this.record({ kind: "lock", how, node, shape });
  }

  escape(to: "base" | "function", node: Node, withArguments: boolean): void {
    this.record({ kind: "escape", to, node, withArguments });
    if (to === "base" && !withArguments) this.unreadBase = true;
    else this.forget();
  }

  /** A declared transform stores the values of its fields. */
  fill(shape: Shape, node: Node): void {
    this.record({ kind: "copy", node, shape, verbatim: false, defines: false, existing: this.existing });
    this.forget();
  }

  private copy(key: Forced, value: Value, node: Node, defines: boolean): void {
    const loop = key.kind === "key" && key.loop.source.kind === "argument" ? key.loop : undefined;
    // A loop over the instance's own keys, or over unknown ones, may store anything.
    if (!loop) return this.escape("function", node, true);
    // Tests that come later in the loop's body do not decide whether this write happens.
    this.record({ kind: "copy", node, loop: { ...loop }, verbatim: value.kind === "entry", defines, existing: this.existing });
    this.forget();
  }

  private store(step: Pick<Store, "kind" | "key" | "value" | "node" | "member" | "fromShared">, replaceable = false): void {
    const old = this.slots.get(step.key);
    const taken = this.record({ ...step, adds: old === undefined }) as Store;
    // A bare field that wipes a value is reported for that, and not again for each read.
    const blank = isBare(taken) && !replaceable && (old ? old.blank : !this.othersMayExist);
    const settled = taken.guard === Guard.none && !replaceable;
    this.slots.set(step.key, { certain: settled ? taken : undefined, blank });
  }

  private forget(): void {
    this.othersMayExist = true;
    for (const [key] of this.slots) if (!key.startsWith("#")) this.slots.set(key, { blank: false });
  }
}
