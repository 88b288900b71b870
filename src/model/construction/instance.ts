import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { callFunction } from "../../evaluate/calls.js";
import { either } from "../../evaluate/choices.js";
import { derivedFrom, heldValue } from "../../evaluate/conditions.js";
import { propertyOf } from "../../evaluate/objects.js";
import { NEVER, Source } from "../../evaluate/paths.js";
import { implementation, inherited } from "../../evaluate/prototypes.js";
import { ABSENT } from "../../evaluate/questions.js";
import { Guard, type Run } from "../../evaluate/run.js";
import {
  type Forced,
  type Lock,
  type Loop,
  OBSCURE,
  primitive,
  textOf,
  type Tracked,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../evaluate/values.js";
import { calleeName, unwrap, wrapped } from "../../program/syntax.js";
import type { AppliedDecorator } from "../../transforms/decorators.js";
import { cached } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { isDefined, type MemberInfo } from "../members.js";
import type { Shape } from "../shape.js";
import { joinMembershipTests, joinOccurrences, type MembershipTest } from "./joining.js";
import { Slots } from "./slots.js";
import { type Copy, type Exposure, isBare, isStore, type Step, type Store } from "./steps.js";

type Untaken<One = Step> = One extends Step ? Omit<One, "owner" | "path" | "guard" | "passes" | "calls"> : never;

/** The target of `object[key] = method.bind(object)`. */
function isRebinding(target: Node): boolean {
  const { parent } = wrapped(target);
  const value = ts.isBinaryExpression(parent) ? unwrap(parent.right) : undefined;
  return value !== undefined && ts.isCallExpression(value) && calleeName(value) === "bind";
}

/** The object under construction. It turns what happens to it into steps. */
export class Instance implements Tracked {
  readonly kind = "tracked";
  readonly steps: Step[] = [];
  /** The class whose part of the construction is running. */
  layer: ClassInfo;
  private unreadBase = false;
  private readonly slots: Slots;
  private readonly membershipTests = new Map<Loop, MembershipTest[]>();

  constructor(
    private readonly run: Run,
    private readonly cls: ClassInfo,
  ) {
    this.layer = cls;
    this.slots = new Slots(run);
  }

  get existing(): Set<string> {
    return new Set(this.slots.keys);
  }

  /** Code that could store any key has run. */
  get othersMayExist(): boolean {
    return this.slots.isExposed;
  }

  record(step: Untaken): Step {
    const { now, guard, passes, stack, path } = this.run;
    const taken = { owner: this.layer, path: now, guard, passes, calls: [...stack], ...step };
    if (path !== NEVER) this.steps.push(taken);
    return taken;
  }

  finish(): void {
    joinOccurrences(this.run, this.steps);
    this.membershipTests.forEach(joinMembershipTests);
  }

  keys(): Value[] {
    return [...this.slots.keys.map(primitive), ...(this.othersMayExist || this.unreadBase ? [UNKNOWN] : [])];
  }

  read(key: string, node: Node): Value {
    const { run, cls } = this;
    if (key === "constructor") return cls.value;
    const exists = this.slots.has(key);
    const onPrototype = exists ? undefined : inherited(run.linker, cls.value, key);
    if (onPrototype && !onPrototype.members.some(ts.isPropertyDeclaration)) {
      const getter = implementation(onPrototype, ts.isGetAccessorDeclaration);
      return getter ? callFunction(run, getter, this, [], node) : (implementation(onPrototype, ts.isMethodDeclaration) ?? UNKNOWN);
    }
    // By the time that a callback runs, the field may hold anything.
    if (run.guard === Guard.deferred) return this.eventualValue(key);
    const { value, unfilled, exposures, sees } = this.slots.contents(key);
    const isInherited = !exists && key in Object.prototype;
    const blank = unfilled && !isInherited && exposures.length === 0;
    this.record({ kind: "read", key, node, blank, exposures, sees, caught: run.handler !== undefined });
    if (exists) return value;
    if (isInherited || cls.find(key, ({ decorators, form }) => decorators.length > 0 || form === "declare")) return OBSCURE;
    if (!this.unreadBase) return value;
    return cls.find(key) ? either(run, run.paths.ask(Source.accident), OBSCURE, value) : OBSCURE;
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
    const hasValue = descriptor.kind === "object" && descriptor.entries.some((entry) => textOf(entry.key) === "value");
    const given = hasValue ? propertyOf(descriptor, "value") : undefined;
    const value = descriptor.kind === "descriptor" ? { kind: "entry" as const, loop: descriptor.loop } : (given ?? derivedFrom(descriptor));
    const name = textOf(key);
    if (name === undefined) this.copy(key, value, node, true);
    else this.store({ kind: "define", key: name, value, node });
  }

  /** With defined fields, a parameter property starts as a bare field, which wipes what a base has stored under its name. */
  declareParameter({ name, node }: MemberInfo): void {
    if (this.slots.has(name)) this.reset(name, node);
  }

  reset(key: string, node: Node): void {
    this.record({ kind: "define", key, value: UNDEFINED, node, adds: !this.slots.has(key), resets: true });
    this.slots.reset(key);
  }

  /** Sets up a field or a parameter property. */
  setUp(member: MemberInfo, value: Value): void {
    const { name: key, node, form } = member;
    const defines = isDefined(member) || form === "private" || form === "accessor";
    const setter =
      !defines && !this.slots.has(key) && inherited(this.run.linker, this.cls.value, key)?.members.some(ts.isSetAccessorDeclaration);
    if (setter) return this.write(primitive(key), value, node);
    // A decorator may replace the value.
    this.store(
      { kind: defines ? "define" : "assign", key, value, node, member },
      member.decorators.length > 0 && !this.onlyWraps(member, value),
    );
  }

  /** `@action save = () => …` is still that function. */
  private onlyWraps({ owner, node }: MemberInfo, value: Value): boolean {
    const wraps = ({ decorator }: AppliedDecorator): boolean =>
      decorator.kind === "named" && this.run.linker.implementations.helperOf(decorator) === "wrap";
    return value.kind === "function" && owner.decoratorsOn(node).every(wraps);
  }

  remove(key: Forced, node: Node): void {
    const name = textOf(key);
    this.record({ kind: "delete", key: name, node });
    if (name === undefined) this.expose("copy");
    else this.slots.doubt(name);
  }

  lock(how: Lock, node: Node, shape?: Shape): void {
    this.record({ kind: "lock", how, node, shape });
  }

  escape(to: "base" | "function", node: Node, withArguments: boolean): void {
    this.record({ kind: "escape", to, node, withArguments });
    if (to === "base" && !withArguments) this.unreadBase = true;
    else this.expose(withArguments ? "arguments" : "instance");
  }

  /** A package may put more on its prototypes than its classes show. */
  doubtPrototype(): void {
    this.unreadBase = true;
  }

  /** Code that is not followed may store a key, or any key. */
  expose(by: Exposure["by"], key?: string): void {
    this.slots.expose({ by, key, layer: this.layer });
  }

  /** A function is called once more and is not followed. It may do again what it did before. */
  repeat(fn: Node): void {
    if (this.run.now === NEVER) return;
    const earlier = this.steps.filter((step) => step.kind !== "read" && step.calls.some((call) => call.fn === fn));
    for (const key of new Set(earlier.filter(isStore).map((step) => step.key))) this.slots.doubt(key);
    if (earlier.some(({ kind }) => kind === "copy" || kind === "escape")) this.expose("copy");
  }

  /** A declared transform stores the values of its fields. */
  fill(shape: Shape, node: Node): void {
    this.record({ kind: "copy", node, shape, verbatim: false, defines: false, existing: this.existing });
    this.expose("copy");
  }

  private eventualValue(key: string): Value {
    const { sees } = this.slots.contents(key);
    return sees?.value.kind === "function" ? sees.value : OBSCURE;
  }

  private copy(key: Forced, value: Value, node: Node, defines: boolean): void {
    const loop = key.kind === "key" && key.loop.source.kind === "argument" ? key.loop : undefined;
    // Binding each method to the instance stores nothing that it did not have.
    if (!loop && isRebinding(node)) return void this.record({ kind: "escape", to: "function", node, withArguments: false });
    // A loop over the instance's own keys, or over unknown ones, may store anything.
    if (!loop) {
      this.escape("function", node, true);
      return this.expose("copy");
    }
    // Tests that come later in the loop's body do not decide whether this write happens.
    const copy = this.record({ kind: "copy", node, loop: { ...loop }, verbatim: value.kind === "entry", defines, existing: this.existing });
    if (loop.onlyExisting) this.noteMembershipTest(loop, copy as Copy);
    this.expose("copy");
  }

  private noteMembershipTest(loop: Loop, copy: Copy): void {
    const { paths } = this.run;
    const held = paths.subjectOf(heldValue(loop));
    const missing = held.where(ABSENT);
    cached(this.membershipTests, loop, () => []).push({
      copy,
      takesMissing: held.decides(copy.path) && paths.overlap(copy.path, missing),
      takesExisting: !paths.covers(missing, copy.path),
    });
  }

  private store(step: Pick<Store, "kind" | "key" | "value" | "node" | "member" | "fromShared">, replaceable = false): void {
    const taken = this.record({ adds: !this.slots.has(step.key), ...step }) as Store;
    if (taken.path !== NEVER) this.slots.store(taken, replaceable ? OBSCURE : isBare(taken) ? undefined : step.value);
  }
}
