// Follows an instance from its construction through the methods that a framework calls, and notes each read of a supplied member.
import { isGetAccessorDeclaration, isSetAccessorDeclaration, type Node } from "typescript/ast";
import { callFunction } from "../../evaluate/calls.js";
import { implementation, inherited, inheritedMethod } from "../../evaluate/prototypes.js";
import { Guard, Run } from "../../evaluate/run.js";
import { type Forced, type FunctionValue, primitive, textOf, type Tracked, UNDEFINED, UNKNOWN, type Value } from "../../evaluate/values.js";
import { identifiersNamed } from "../../program/node-scan.js";
import { accessedKey, contains, isAccess, isCall, isFunction, nameOf, unwrap, wrapped } from "../../program/syntax.js";
import type { Lifecycle, Stage } from "../../transforms/record/lifecycle.js";
import type { ClassInfo } from "../class-info.js";
import { isBare, isStore, type Read, type Step } from "../construction/steps.js";
import { timelineOf } from "../construction/timeline.js";
import type { Supplied } from "./arrivals.js";

export type Moment = { kind: "construction" } | { kind: "setter"; of: Supplied } | { kind: "stage"; stage: Stage; position: number };

export interface SuppliedRead extends Pick<Read, "node" | "guard" | "calls"> {
  supplied: Supplied;
  moment: Moment;
  /** Neither the framework nor the class's own code has given it a value by then. */
  pending: boolean;
}

const untouched = {
  keys: () => [UNKNOWN],
  write: () => undefined,
  define: () => undefined,
  remove: () => undefined,
  lock: () => undefined,
};

function firstArgument({ givenForEachKey }: Stage): Value {
  if (!givenForEachKey) return UNKNOWN;
  const known = Object.entries(givenForEachKey).map(([key, value]) => ({ key: primitive(key), value: primitive(value) }));
  return { ...untouched, kind: "tracked", read: () => ({ kind: "object", entries: [{ key: UNKNOWN, value: UNKNOWN }, ...known] }) };
}

class Instance implements Tracked {
  readonly kind = "tracked";
  readonly reads: SuppliedRead[] = [];
  readonly setAgain = new Set<string>();
  /** The fields that surely hold a primitive, such as a flag that says whether the instance is ready. */
  private readonly known = new Map<string, Value>();
  private readonly written = new Set<string>();
  private mayHaveAnyKey = false;
  private moment: Moment = { kind: "construction" };
  private run!: Run;
  private wasHastened = false;

  constructor(
    private readonly cls: ClassInfo,
    private readonly lifecycle: Lifecycle,
    private readonly supplied: ReadonlyMap<string, Supplied>,
  ) {}

  construct(): void {
    const { steps, complete } = timelineOf(this.cls);
    for (const { name, form, decorators } of this.cls.lineage.flatMap(({ members }) => members))
      if (form === "field" && decorators.length === 0) this.known.set(name, UNDEFINED);
    for (const step of steps) this.take(step);
    for (const key of this.known.keys())
      if (!complete || this.supplied.has(key) || this.cls.find(key)?.decorators.length) this.known.delete(key);
  }

  call(moment: Moment, method: FunctionValue | undefined, argument: Value): void {
    if (!method) return;
    this.moment = moment;
    this.run = new Run(this.cls.model.linker, {
      opaqueCall: ({ receiver, args }) => this.noteEscape([receiver, ...args]),
      unseenWrite: (key) => (key === undefined ? this.known.clear() : this.store(key, UNKNOWN, false)),
    });
    callFunction(this.run, method, this, [argument], method.node);
    this.wasHastened ||= this.hasteningCalls().length > 0;
    this.mayHaveAnyKey ||= this.run.exhausted;
  }

  read(key: string, node: Node): Value {
    const { cls, run } = this;
    const onPrototype = inherited(run.linker, cls.value, key);
    const getter = onPrototype && implementation(onPrototype, isGetAccessorDeclaration);
    if (getter) return callFunction(run, getter, this, [], node);
    if (this.isRefilled(node)) this.setAgain.add(key);
    const supplied = this.supplied.get(key);
    if (!supplied) return this.known.get(key) ?? inheritedMethod(run.linker, cls.value, key) ?? this.functionIn(key) ?? UNKNOWN;
    const pending = this.isPending(supplied) && !this.isHastened(node);
    this.reads.push({
      supplied,
      moment: this.moment,
      pending,
      node,
      guard: run.guard,
      calls: [...run.stack],
    });
    return pending && run.guard < Guard.deferred && !supplied.member.initializer ? UNDEFINED : UNKNOWN;
  }

  write(key: Forced, value: Value, node: Node): void {
    const { run } = this;
    const name = textOf(key);
    const accessor = name === undefined ? undefined : inherited(run.linker, this.cls.value, name);
    const setter = accessor && implementation(accessor, isSetAccessorDeclaration);
    if (setter) callFunction(run, setter, this, [value], node);
    // A setter runs only if a template binds its member.
    else this.store(name, value, run.guard === Guard.none && this.moment.kind !== "setter");
  }

  define(key: Forced): void {
    this.store(textOf(key), UNKNOWN, false);
  }
  remove(): void {}
  lock(): void {}
  keys(): Value[] {
    return [UNKNOWN];
  }

  private take(step: Step): void {
    if (step.kind === "read") {
      const supplied = this.supplied.get(step.key);
      if (supplied) this.reads.push({ ...step, supplied, moment: this.moment, pending: this.isPending(supplied) });
    } else if (isStore(step)) {
      if (!step.member) this.store(step.key, step.value, step.guard === Guard.none);
      else if (!isBare(step)) this.remember(step.key, step.value, true);
    } else if (step.kind === "copy") this.store(undefined, UNKNOWN, false);
    else if (step.kind === "escape") this.known.clear();
  }

  private store(key: string | undefined, value: Value, surely: boolean): void {
    if (key === undefined) {
      this.mayHaveAnyKey = true;
      return this.known.clear();
    }
    const isBinding = this.moment.kind === "setter" && this.moment.of.member.name === key;
    if (!isBinding) this.written.add(key);
    if (this.moment.kind !== "construction") this.setAgain.add(key);
    this.remember(key, value, surely);
  }

  private remember(key: string, value: Value, surely: boolean): void {
    if (surely && value.kind === "primitive" && this.known.has(key)) this.known.set(key, value);
    else this.known.delete(key);
  }

  private isRefilled(read: Node): boolean {
    const { parent } = wrapped(read);
    return isAccess(parent) && isCall(parent.parent) && this.lifecycle.refillers.includes(accessedKey(parent) ?? "");
  }

  private noteEscape(given: readonly (Value | undefined)[]): void {
    if (given.includes(this)) this.known.clear();
  }

  private functionIn(key: string): FunctionValue | undefined {
    const member = this.cls.find(key);
    const node = member?.initializer && !this.written.has(key) ? unwrap(member.initializer) : undefined;
    if (!member || !node || !isFunction(node)) return undefined;
    return {
      kind: "function",
      node,
      frame: { variables: new Map(), outer: member.owner.value.frame, self: this, home: member.owner.value, live: true },
    };
  }

  private isPending(supplied: Supplied): boolean {
    const { moment } = this;
    if (this.mayHaveAnyKey || this.written.has(supplied.member.name)) return false;
    if (moment.kind === "stage") return moment.position < supplied.stage;
    return moment.kind === "construction" || supplied.stage > 0 || (supplied.arrival.bound === true && supplied !== moment.of);
  }

  private hasteningCalls(): Node[] {
    return [...this.run.followed].flatMap((fn) => this.lifecycle.hastenedBy.flatMap((name) => identifiersNamed(fn, name)));
  }

  private isHastened(read: Node): boolean {
    const { stack } = this.run;
    const comesLater = (call: Node): boolean =>
      stack.some(({ fn }, depth) => contains(fn, call) && call.pos >= (stack[depth + 1]?.site ?? read).end);
    return this.wasHastened || !this.hasteningCalls().every(comesLater);
  }
}

export interface Course {
  reads: readonly SuppliedRead[];
  /** The keys that a setter or a stage writes, or whose holder it refills. */
  setAgain: ReadonlySet<string>;
}

export function courseOf(cls: ClassInfo, lifecycle: Lifecycle, supplied: ReadonlyMap<string, Supplied>): Course {
  const { linker } = cls.model;
  const instance = new Instance(cls, lifecycle, supplied);
  instance.construct();
  for (const one of supplied.values()) {
    const accessor = one.setter && one.arrival.bound ? inherited(linker, cls.value, nameOf(one.setter) ?? "") : undefined;
    instance.call({ kind: "setter", of: one }, accessor && implementation(accessor, isSetAccessorDeclaration), UNKNOWN);
  }
  // Once every value is there, a stage matters only for showing that an early read is made up for.
  const lastArrival = Math.max(...[...supplied.values()].map(({ stage }) => stage));
  lifecycle.stages.forEach((stage, position) => {
    if (position < lastArrival || instance.reads.some(({ pending }) => pending))
      instance.call({ kind: "stage", stage, position }, inheritedMethod(linker, cls.value, stage.method), firstArgument(stage));
  });
  return instance;
}
