// Finds the code that a library runs on an instance of one class before it checks the required fields.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { callFunction } from "../../evaluate/calls.js";
import { propertyOf } from "../../evaluate/objects.js";
import { inheritedMethod } from "../../evaluate/prototypes.js";
import { staticMember } from "../../evaluate/statics.js";
import { force, textOf, UNKNOWN, type Value } from "../../evaluate/values.js";
import { argumentsOf, decoratorsOf, enclosing, isStatic, nameOf } from "../../program/syntax.js";
import { isAbsent, optionFacts, optionOf } from "../../transforms/facts.js";
import type { Library } from "../../transforms/record/library.js";
import type { Hooks } from "../../transforms/record/saving.js";
import type { OwnFact } from "../../transforms/record/vocabulary.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { type ClassLike, declaredClass, definedClassAt, isOrInherits } from "../library/defined-classes.js";
import { isMethodCall, type MethodCall, methodCalls } from "../library/exports.js";
import { sharedOptions } from "../library/implicit-fields.js";
import { staticReceiver } from "../library/key-sources.js";
import { mayBeCalledOn } from "../library/later-changes.js";
import { hasForeignDecorator, libraryDecorators } from "../library/member-facts.js";
import { goesSomewhere, valueOfEntry } from "../library/project-settings.js";
import { schemaChangesOf } from "../library/schema-object.js";
import { outlineOf } from "../library/shape.js";
import type { MemberInfo } from "../members.js";
import type { Model } from "../model.js";
import { type Effects, effectsOf, maySet, type Passing } from "./effects.js";
import { valueHook } from "./value-hooks.js";

interface Hook {
  code: Value;
  passing: Passing;
  /** It is a method of the instance, so a plain object does not have it. */
  needsInstance?: boolean;
}

/** A decorator that cannot be read may make a hook of any method. */
function mayBeHook(library: LibraryTransform, member: MemberInfo): boolean {
  return libraryDecorators(member, library).some(({ implied }) => implied.$hook) || hasForeignDecorator(member);
}

function decoratedHooks(cls: ClassInfo, library: LibraryTransform): Hook[] {
  const { linker } = cls.model;
  return cls.lineage.flatMap((owner) =>
    [...owner.node.members].flatMap((node): Hook[] => {
      const [name, decorators] = [nameOf(node), decoratorsOf(node)];
      if (!ts.isMethodDeclaration(node) || name === undefined || decorators.length === 0) return [];
      if (!mayBeHook(library, { name, node, owner, form: "method", decorators, memos: null })) return [];
      return isStatic(node)
        ? [{ code: staticMember(linker.pureRun(), cls.value, name, node), passing: "argument" }]
        : [{ code: inheritedMethod(linker, cls.value, name) ?? UNKNOWN, passing: "this", needsInstance: true }];
    }),
  );
}

function hooksInOptions(cls: ClassLike, library: LibraryTransform, { option, events }: Hooks): Hook[] {
  const tables = [
    optionOf(outlineOf(cls, library).classFacts, option),
    ...sharedOptions(cls.model, library).map((shared) => optionOf(optionFacts([shared]), option)),
  ];
  return tables
    .flatMap((table) => (table.kind === "object" ? events.map((event) => force(propertyOf(table, event))) : []))
    .flatMap((given) => (given.kind === "array" ? given.items : isAbsent(given) ? [] : [given]))
    .map((code) => ({ code, passing: "argument" }));
}

/** What is written in the options of some class belongs to that class alone. */
function isInClassOptions(model: Model, entry: Node): boolean {
  const call = enclosing(entry, ts.isCallExpression);
  if (!call) return false;
  if (definedClassAt(model, call)) return true;
  return ts.isDecorator(call.parent) || (isMethodCall(call) && staticReceiver(model, call.expression.expression) !== undefined);
}

/** An entry named after the event, in an object that may reach the library. */
function hooksInObjects({ model }: ClassLike, { events, subscribers }: Hooks): Hook[] {
  return events
    .flatMap((event) => model.project.index.entries(event))
    .filter((entry) => goesSomewhere(model, entry) && !isInClassOptions(model, entry))
    .map((entry) => ({
      code: valueOfEntry(model, entry),
      passing: subscribers ? { propertyOfArgument: subscribers.instance } : "argument",
    }));
}

function addedHooks(cls: ClassLike, { events, adders }: Hooks): Hook[] {
  if (!adders) return [];
  const { model } = cls;
  const mayNameEvent = ({ arguments: [first] }: MethodCall): boolean =>
    first && events.includes(textOf(model.linker.valueOf(first)) ?? events[0]);
  return [...methodCalls(model, events), ...methodCalls(model, adders).filter(mayNameEvent)]
    .filter((call) => call.arguments.length > 0 && mayBeCalledOn(cls, call))
    .map((call) => ({ code: model.linker.valueOf(argumentsOf(call).at(-1)!), passing: "argument" }));
}

function listensTo(subscriber: ClassInfo, target: string, cls: ClassLike): boolean {
  const { model } = cls;
  const method = inheritedMethod(model.linker, subscriber.value, target);
  const named = method && model.classOfValue(force(callFunction(model.linker.pureRun(), method, UNKNOWN, [], method.node)));
  return !named || isOrInherits(cls, named);
}

function subscribed(cls: ClassLike, { events, subscribers }: Hooks): Hook[] {
  if (!subscribers) return [];
  const { model } = cls;
  const passing = { propertyOfArgument: subscribers.instance };
  return events.flatMap((event) =>
    model.project.index
      .classes([event])
      .map((node) => model.classOfNode(node))
      .flatMap((subscriber): Hook[] => {
        const member = subscriber.members.find(({ name }) => name === event);
        if (!member || !listensTo(subscriber, subscribers.target, cls)) return [];
        const code = member.initializer ? model.linker.valueOf(member.initializer) : inheritedMethod(model.linker, subscriber.value, event);
        return code ? [{ code, passing }] : [];
      }),
  );
}

function hooksOfClass(cls: ClassInfo, library: LibraryTransform, { methods = {} }: Hooks): Hook[] {
  const named = Object.entries(methods).flatMap(([name, { values }]): Hook[] => {
    const code = valueHook(cls, name);
    return code ? [{ code, passing: { position: values } }] : [];
  });
  const onSchema = schemaChangesOf(cls, library).hooks.map((code): Hook => ({ code, passing: "this" }));
  return [...decoratedHooks(cls, library), ...named, ...onSchema];
}

function hooksOf(cls: ClassLike, library: LibraryTransform): Hook[] {
  const hooks = library.saving?.hooks;
  if (!hooks) return [];
  const declared = declaredClass(cls);
  return [
    ...(declared ? hooksOfClass(declared, library, hooks) : []),
    ...hooksInOptions(cls, library, hooks),
    ...hooksInObjects(cls, hooks),
    ...addedHooks(cls, hooks),
    ...subscribed(cls, hooks),
  ];
}

export interface HookEffects extends Effects {
  needsInstance?: boolean;
  code: Value;
}

const known = memoize((_cls: ClassLike) => new Map<Library, HookEffects[]>());

export function hookEffects(cls: ClassLike, library: LibraryTransform): HookEffects[] {
  return cached(known(cls), library.model, () =>
    hooksOf(cls, library).map(({ code, passing, needsInstance }) => ({ ...effectsOf(cls, library, code, passing), code, needsInstance })),
  );
}

export const isSetByHook = (cls: ClassLike, library: LibraryTransform, key: string): boolean =>
  hookEffects(cls, library).some((effects) => maySet(effects, key));

/** The decorated methods that run only on an instance, before it is first stored or before it is stored again. */
export function instanceHooks(cls: ClassInfo, library: LibraryTransform, before: "insert" | "update"): HookEffects[] {
  const mark = before === "insert" ? "$hook" : library.saving?.hooks?.onUpdate;
  const isHook = (member: MemberInfo): boolean =>
    member.form === "method" && libraryDecorators(member, library).some(({ implied }) => mark !== undefined && implied[mark as OwnFact]);
  return cls.lineage
    .flatMap(({ members }) => members.filter(isHook))
    .flatMap(({ name }) => inheritedMethod(cls.model.linker, cls.value, name) ?? [])
    .map((code) => ({ ...effectsOf(cls, library, code, "this"), code }));
}
