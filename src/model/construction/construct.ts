import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { callBuiltin } from "../../evaluate/builtins.js";
import { bindParameters, callFunction, callValue, withinCall } from "../../evaluate/calls.js";
import { alternativesOf, narrowed } from "../../evaluate/choices.js";
import { evaluate } from "../../evaluate/expressions.js";
import { objectOf, propertyOf, readProperty } from "../../evaluate/objects.js";
import { inheritedMethod } from "../../evaluate/prototypes.js";
import { Guard, Run } from "../../evaluate/run.js";
import { executeAll } from "../../evaluate/statements.js";
import {
  type CallValue,
  force,
  type Forced,
  type Frame,
  type FunctionValue,
  isUndefined,
  primitive,
  textOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../evaluate/values.js";
import { bodyOf, calleeName, heritageOf, isCall } from "../../program/syntax.js";
import { isProxy } from "../../transforms/decorators.js";
import { ARGUMENT_BASES } from "../../transforms/libraries/argument-bases.js";
import { exportAmong } from "../../transforms/registry.js";
import { type ClassInfo, libraryBase } from "../class-info.js";
import { declaredShapeOf } from "../declared/shape.js";
import { libraryShapeOf } from "../library/shape.js";
import { isEmitted, type MemberInfo, setsUpFieldsFirst } from "../members.js";
import { argumentBaseOf, knownBaseOf } from "./argument-bases.js";
import { followCompanion } from "./companions.js";
import { Instance } from "./instance.js";
import { outermostOf, runningLineageOf, runningParentOf } from "./running.js";
import type { SharedWrite, Step, Timeline } from "./steps.js";

const ARGUMENT_SLOTS = 8;
const SLOTS = Array.from({ length: ARGUMENT_SLOTS }, (_, slot) => slot);

/** Those of a `later` call are numbered on from the constructor's, so that tests of the two are kept apart. */
export const unknownArguments = (later = false): Value[] =>
  SLOTS.map((slot) => ({ kind: "argument", index: later ? ARGUMENT_SLOTS + slot : slot, path: [], except: [], alteredBy: [] }));

function carriesArgument(value: Value): boolean {
  if (value.kind === "object") return value.entries.some(({ key, value: inner }) => key.kind !== "primitive" || carriesArgument(inner));
  return value.kind === "argument" || value.kind === "unknown" || value.kind === "lazy" || value.kind === "entry";
}

/** Follows one construction of a class, through its bases and the decorators that wrap it. */
export class Construction {
  readonly run: Run;
  readonly instance: Instance;
  started = false;
  private readonly layers: ClassInfo[];
  private needsArgumentAt?: Node[];
  private readonly sharedWrites: SharedWrite[] = [];
  /** What a library stores once the constructor has returned, since its base class was not given it. */
  private readonly supplies: { key: string; node: Node; suppliedBy: string }[] = [];
  /** What `new` must name for the construction to be this one, while a wrapper or a factory is followed. */
  private awaiting?: (target: Forced) => boolean;

  constructor(private readonly cls: ClassInfo) {
    this.run = new Run(cls.model.linker, {
      opaqueCall: (call) => this.handOver(call),
      awaitsConstruction: () => this.awaiting !== undefined,
      construct: (target, args, node) => this.intercept(target, args, node),
      skip: (fn) => this.instance.repeat(fn),
      unseenWrite: (key) => this.instance.expose("instance", key),
      sharedWrite: (object, key, node) => {
        const isNamed = key.kind === "key" || textOf(key) !== undefined;
        if (isNamed && this.run.guard < Guard.unknown)
          this.sharedWrites.push({ object, key: textOf(key), node, calls: [...this.run.stack] });
      },
      dereference: (argument, node) => {
        const mayBeAbsent = argument.kind === "argument" && argument.path.length === 0 && !argument.fallback;
        if (mayBeAbsent && this.run.guard === Guard.none)
          this.needsArgumentAt ??= [node, ...this.run.stack.map(({ site }) => site).reverse()];
      },
    });
    this.instance = new Instance(this.run, cls);
    this.layers = runningLineageOf(cls);
  }

  finish(): Timeline {
    this.instance.finish();
    const { exhausted, testedExactClass, followed, paths, lost } = this.run;
    return {
      steps: this.instance.steps,
      paths,
      lost,
      complete: !exhausted,
      operations: paths.operations,
      exactClassOnly: testedExactClass,
      followed,
      sharedWrites: this.sharedWrites,
      needsArgumentAt: this.needsArgumentAt,
    };
  }

  /** `new Class(...args)`. */
  construct(args: Value[]): void {
    this.started = true;
    this.constructValue(this.cls.value, args, this.cls.node);
    this.finishDeclared();
    for (const supply of this.supplies) this.instance.record({ kind: "assign", value: UNKNOWN, adds: false, ...supply });
  }

  /** Calls a method of the finished instance, and gives the steps that it takes. */
  callMethod(method: FunctionValue, args: Value[]): Step[] {
    const first = this.instance.steps.length;
    callFunction(this.run, method, this.instance, args, method.node);
    return this.run.exhausted ? [] : this.instance.steps.slice(first);
  }

  /** Follows a static method, and tells whether it returns the one instance that it makes. */
  callFactory(method: Forced, args: Value[], site: Node): boolean {
    this.awaiting = (target) => !this.started && target.kind === "class" && target.node === this.cls.node;
    return force(callValue(this.run, method, this.cls.value, args, site)) === this.instance;
  }

  private intercept(target: Forced, args: Value[] | undefined, node: Node): Value | undefined {
    if (!this.awaiting?.(target)) return undefined;
    this.awaiting = undefined;
    if (args && this.started) this.constructValue(target, args, node);
    else if (args) this.construct(args);
    this.started = true;
    return this.instance;
  }

  private constructValue(target: Forced, args: Value[], site: Node): void {
    const { model } = this.cls;
    const layer = model.classOfValue(target);
    if (layer && !(target.kind === "class" && target.undecorated)) {
      const outermost = outermostOf(layer);
      const replaced = outermost.kind !== "class" || outermost.node !== layer.node;
      return replaced ? this.within(layer, () => this.constructValue(outermost, args, site)) : this.constructLayer(layer, args, site);
    }
    if (layer) return this.constructLayer(layer, args, site);
    if (target.kind === "function" || isProxy(target)) return this.constructWith(target, args, site);
    const { parent } = this.instance.layer;
    if (parent) return this.constructValue(parent.value, args, site);
    this.constructForeign(target, args, site);
  }

  /** A constructor function, or a function or proxy that a decorator put in a class's place. */
  private constructWith(target: Forced, args: Value[], site: Node): void {
    this.awaiting = (inner) => inner.kind === "class" && inner.undecorated !== undefined;
    if (target.kind === "function") callFunction(this.run, target, this.instance, args, site);
    else if (isProxy(target)) {
      const [wrapped = UNKNOWN, handler = UNKNOWN] = target.args.map(force);
      const trap = handler.kind === "object" ? propertyOf(handler, "construct") : UNKNOWN;
      if (isUndefined(trap)) this.constructValue(wrapped, args, site);
      else callValue(this.run, trap, handler, [wrapped, { kind: "array", items: args }, this.cls.value], site);
    }
    this.awaiting = undefined;
  }

  private constructForeign(base: Forced, args: Value[], site: Node): void {
    const { instance, cls } = this;
    const library = libraryBase(cls.model, base);
    if (base.kind === "global" && /^(?!Aggregate)\w*Error$/.test(base.path)) this.constructError(args, site);
    if (!library?.construction.storesValues) return instance.escape("base", site, !library && base.kind !== "global" && this.mayCopy(args));
    const first = instance.steps.length;
    callBuiltin(this.run, "Object.assign", [instance, args[0] ?? UNDEFINED], site);
    for (const step of instance.steps.slice(first)) if (step.kind === "copy") step.shape = libraryShapeOf(cls, library);
    instance.escape("base", site, false);
  }

  /** Whether a base that is not followed may store keys of what the caller passed. */
  private mayCopy(args: Value[]): boolean {
    return args.some(carriesArgument) && !knownBaseOf(this.cls);
  }

  /** The language's error classes make own properties of what they are given. */
  private constructError([message = UNDEFINED, options = UNDEFINED]: Value[], site: Node): void {
    const cause =
      options.kind === "object" || options.kind === "argument"
        ? readProperty(this.run.linker.pureRun(), options, primitive("cause"), site)
        : UNDEFINED;
    for (const [key, value] of Object.entries({ stack: UNKNOWN, message, cause })) {
      if (!isUndefined(value)) this.instance.define(primitive(key), objectOf({ value }), site);
    }
  }

  private within(layer: ClassInfo, body: () => void): void {
    const { instance } = this;
    const outer = instance.layer;
    // A decorator's wrapper acts for the class that it wraps.
    instance.layer = this.layers.includes(layer) ? layer : outer;
    body();
    instance.layer = outer;
  }

  private constructLayer(layer: ClassInfo, args: Value[], site: Node): void {
    this.run.step(undefined, () => this.within(layer, () => this.runConstructor(layer, args, site)));
  }

  private runConstructor(layer: ClassInfo, args: Value[], site: Node): void {
    const { run, instance } = this;
    const heritage = heritageOf(layer.node);
    const frame: Frame = {
      variables: new Map(),
      outer: layer.value.frame,
      self: instance,
      args,
      newTarget: this.cls.value,
      home: layer.value,
      live: true,
    };
    const afterBase = (bindArguments?: () => void): void => {
      if (!runningParentOf(layer)) this.startDeclared();
      if (layer.ambient)
        instance.escape(
          "base",
          layer.node,
          !this.cls.model.registry.declaredOn(layer.value) && !declaredShapeOf(this.cls) && this.mayCopy(args),
        );
      else this.setUpMembers(layer, frame, bindArguments);
    };
    frame.callSuper = (superArgs, node) => {
      const base = run.linker.runningBaseOf(layer.value);
      if (base !== layer.base) instance.doubtPrototype();
      if (base) this.constructValue(base, superArgs, node);
      if (layer.base && !layer.ambient) this.noteWithheld(layer.base, superArgs, node);
      afterBase();
    };
    const constructor = layer.ownConstructor;
    const body = constructor && bodyOf(constructor);
    if (!body || !ts.isBlock(body)) return heritage ? frame.callSuper(args, heritage) : afterBase();
    withinCall(run, constructor, site, () => {
      const bindArguments = (): void => bindParameters(run, constructor, args, frame);
      if (heritage) bindArguments();
      else afterBase(bindArguments);
      executeAll(run, body.statements, frame);
    });
  }

  private noteWithheld(base: Forced, args: Value[], node: Node): void {
    const record = argumentBaseOf(this.cls.model, base);
    record?.keeps.forEach((key, index) => {
      if (!isUndefined(args[index] ?? UNDEFINED)) return;
      this.instance.reset(key, node);
      this.supplies.push({ key, node, suppliedBy: record.library });
    });
  }

  private noteWiped({ name: key, node }: MemberInfo): void {
    const record = ARGUMENT_BASES.some(({ keeps }) => keeps.includes(key)) ? knownBaseOf(this.cls) : undefined;
    if (!record?.keeps.includes(key)) return;
    this.instance.reset(key, node);
    this.supplies.push({ key, node, suppliedBy: record.library });
  }

  /** A class with no base defines its fields even before the defaults of its parameters are worked out, by `bindArguments`. */
  private setUpMembers(layer: ClassInfo, frame: Frame, bindArguments?: () => void): void {
    const { run, instance } = this;
    const emitted = layer.members.filter(isEmitted);
    const parameters = emitted.filter(({ form }) => form === "parameter");
    const setUpParameters = (): void => {
      bindArguments?.();
      for (const member of parameters) instance.setUp(member, narrowed(run, frame.variables.get(member.node) ?? UNKNOWN));
    };
    // Defined fields are set up before the constructor's body, where parameter properties get their values.
    const fieldsFirst = setsUpFieldsFirst(layer);
    if (fieldsFirst) parameters.forEach((member) => instance.declareParameter(member));
    else setUpParameters();
    for (const member of emitted.filter(({ form }) => form !== "parameter")) {
      const { initializer, node } = member;
      const value = initializer && withinCall(run, node, node, () => run.return(evaluate(run, initializer, { ...frame, args: undefined })));
      instance.setUp(member, value ?? UNDEFINED);
      if (!initializer && layer.base) this.noteWiped(member);
    }
    if (fieldsFirst) setUpParameters();
  }

  private startDeclared(): void {
    const shape = declaredShapeOf(this.cls);
    if (shape?.transform.construction.storesValues && !shape.transform.broken) this.instance.fill(shape, shape.site);
  }

  private finishDeclared(): void {
    const shape = declaredShapeOf(this.cls);
    if (!shape) return;
    const { storesValues, postInit } = shape.transform.construction;
    if (!storesValues) this.instance.fill(shape, shape.site);
    const hook = postInit === undefined ? undefined : inheritedMethod(this.run.linker, this.cls.value, postInit);
    if (hook) callFunction(this.run, hook, this.instance, [], shape.site);
    if (shape.frozen) this.instance.lock("freeze", shape.site, shape);
  }

  /** A method of a known base that stores no field and runs none of the project's code, as `on` of an emitter. */
  private isInertMethod(call: Node): boolean {
    const name = isCall(call) ? calleeName(call) : undefined;
    const record = name === undefined ? undefined : knownBaseOf(this.cls);
    return record?.has?.includes(name!) === true && !record.callsBack?.includes(name!) && !this.cls.find(name!, () => true);
  }

  private handOver(call: CallValue): void {
    const { instance } = this;
    const holds = (value: Value | undefined): boolean =>
      (value && alternativesOf(value).includes(instance)) ||
      (value?.kind === "object" && value.entries.some((entry) => entry.value === instance));
    if (!holds(call.receiver) && !call.args.some(holds)) return;
    if (call.receiver === instance && this.isInertMethod(call.node)) return;
    if (call.args.includes(instance)) followCompanion(this.cls.model, this.run, call);
    for (const library of call.args[0] === instance ? this.cls.model.registry.librariesOf(call.callee) : []) {
      const name = exportAmong(call.callee, Object.keys(library.construction.activation?.calls ?? {}));
      if (!name || !library.construction.activation) continue;
      const { existing, othersMayExist } = instance;
      const map = call.args[1] && !isUndefined(call.args[1]) ? call.args[1] : undefined;
      instance.record({
        kind: "observe",
        node: call.node,
        library,
        covers: library.construction.activation.calls[name],
        map,
        existing,
        othersMayExist,
      });
      if (library.construction.activation.calls[name] !== "added") return;
    }
    instance.escape(
      "function",
      call.node,
      call.args.some((argument) => argument.kind === "argument"),
    );
  }
}

export const isInMethod = (calls: readonly { fn: Node }[]): boolean => {
  const innermost = calls.at(-1)?.fn;
  return innermost !== undefined && !ts.isConstructorDeclaration(innermost) && !ts.isPropertyDeclaration(innermost);
};
