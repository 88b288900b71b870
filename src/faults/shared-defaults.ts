import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { force, type Forced, glance, textOf, type Value } from "../evaluate/values.js";
import type { ClassInfo } from "../model/class-info.js";
import { isStore, type SharedWrite, type Timeline } from "../model/construction/steps.js";
import { lockOf, timelineOf } from "../model/construction/timeline.js";
import { mayHoldCopy } from "../model/library/copied-values.js";
import { isMethodCall } from "../model/library/exports.js";
import type { ListedKey } from "../model/library/key-sources.js";
import { annotationOf, type MemberInfo } from "../model/members.js";
import type { Model } from "../model/model.js";
import { causeAt, partIn } from "../model/places.js";
import { shapesOf } from "../model/shapes.js";
import type { SharedDefault } from "../model/types.js";
import { isChangedInPlace, usesOfField } from "../model/uses/field-uses.js";
import { originOf } from "../model/uses/receivers.js";
import { isInstalled } from "../program/installed/origins.js";
import { fileContaining, isConstAssertion, locate, typeNameOf } from "../program/syntax.js";
import { ownShapeOf } from "./invalid-declarations.js";
import { changedSharedDefaults } from "./changed-defaults.js";
import { mergesInMethods } from "./merged-defaults.js";

const MUTABLE_BUILTINS = new Set(["Map", "Set", "WeakMap", "WeakSet", "Array", "Date", "Object"]);
/** The expression that makes a value, if the value can be changed in place. */
function mutableSource(model: Model, value: Forced): Node | undefined {
  if ((value.kind !== "array" && value.kind !== "object" && value.kind !== "call") || value.frozen || !value.node) return undefined;
  if (isConstAssertion(value.node.parent) || isInstalled(value.node)) return undefined;
  if (value.kind !== "call") return value.node;
  if (!value.isNew) return undefined;
  if (value.callee.kind === "global") return MUTABLE_BUILTINS.has(value.callee.path) ? value.node : undefined;
  // As in Python, an instance counts when its class is a data class that compares by value and is not frozen.
  const cls = model.classOfValue(value.callee);
  return cls && shapesOf(cls).some(({ eq, frozen }) => eq && frozen === false) && !lockOf(timelineOf(cls)) ? value.node : undefined;
}

function isReadonlyTyped(member: MemberInfo | undefined): boolean {
  const type = member && annotationOf(member);
  if (type && ts.isTypeOperatorNode(type)) return type.operator === ts.SyntaxKind.ReadonlyKeyword;
  return /^(Deep)?Readonly/.test(typeNameOf(type) ?? "");
}

const isEmpty = (value: Forced): boolean =>
  (value.kind === "array" && value.items.length === 0) ||
  (value.kind === "object" && value.entries.length === 0) ||
  (value.kind === "call" && value.args.length === 0);

/** Whether the project changes the contents of a key's value, read as a property or by a method that takes the key. */
function isKeyChangedInPlace(model: Model, file: string, name: string): boolean {
  const mayBeOurs = (receiver: Node): boolean => !ts.isObjectLiteralExpression(originOf(receiver));
  const { index } = model.project;
  const byProperty = index.accesses(name, { seeing: file }).filter(({ expression }) => mayBeOurs(expression));
  const byMethod = index
    .mentions(name, { seeing: file })
    .filter(ts.isStringLiteral)
    .map(({ parent }) => parent)
    .filter(isMethodCall);
  return [...byProperty, ...byMethod].some((value) => isChangedInPlace(value));
}

function ofSpecifiers(cls: ClassInfo): SharedDefault[] {
  return (ownShapeOf(cls)?.fields ?? []).flatMap(({ name, member, specifier }): SharedDefault[] => {
    const given = member?.owner === cls && !specifier?.options.has("converter") ? specifier?.options.get("default") : undefined;
    const shared = given && !isReadonlyTyped(member) && mutableSource(cls.model, cls.model.linker.valueOf(given, cls.value.frame));
    return shared ? [{ name, location: locate(given), kind: "specifier" }] : [];
  });
}

function ofSharedObjects(cls: ClassInfo): SharedDefault[] {
  const { steps } = timelineOf(cls);
  const inherited = new Set(
    cls.parent
      ? timelineOf(cls.parent)
          .steps.filter(isStore)
          .map(({ value }) => sharedPart(value)?.node)
      : [],
  );
  return steps.flatMap((step, index): SharedDefault[] => {
    const value = isStore(step) && !step.member && (step.fromShared || step.value.kind === "argument") ? sharedPart(step.value) : undefined;
    const source = value && !inherited.has(value.node) ? mutableSource(cls.model, value) : undefined;
    if (!isStore(step) || !value || !source || isReadonlyTyped(cls.find(step.key)) || mayHoldCopy(cls, step.key)) return [];
    if (steps.slice(index + 1).some((later) => isStore(later) && later.key === step.key)) return [];
    const changed = usesOfField(cls, step.key).some((use) => isChangedInPlace(use));
    if (!changed && !(step.fromShared && isEmpty(value) && value.kind !== "object")) return [];
    const isHere = fileContaining(source) === cls.file;
    const cause = isHere ? causeAt(step.node, "each instance gets the same value here") : causeAt(source, "the value is made once, here");
    return [
      {
        name: step.key,
        location: locate(isHere ? source : (partIn(cls, step) ?? cls.node.name ?? cls.node)),
        kind: "object",
        cause,
        likely: true,
      },
    ];
  });
}

/** The field in which the instance keeps a shared object, or the first that it fills from the object's entries. */
function fieldMadeFrom({ steps }: Timeline, { object }: SharedWrite): string | undefined {
  const holdsIt = (value: Value): boolean => {
    const known = glance(value);
    return known.kind === "object" && known.node === object.node;
  };
  const keys = object.entries.map(({ key }) => textOf(key));
  return steps.filter(isStore).find(({ key, value, fromShared }) => holdsIt(value) || (fromShared && keys.includes(key)))?.key;
}

/** `this.options = Object.assign(DEFAULTS, options)`: what one caller passes becomes the default for the next. */
function ofMergeTargets(cls: ClassInfo): Map<Node, SharedDefault> {
  const timeline = timelineOf(cls);
  const inherited = timeline.sharedWrites.length > 0 && cls.parent ? timelineOf(cls.parent).sharedWrites : [];
  const found = new Map<Node, SharedDefault>();
  for (const write of timeline.sharedWrites) {
    const { object, key } = write;
    const replacesDefault = object.entries.some(
      (entry) => textOf(entry.key) !== undefined && (key ?? textOf(entry.key)) === textOf(entry.key),
    );
    const source = replacesDefault && !inherited.some((one) => one.object.node === object.node) && mutableSource(cls.model, object);
    const name = source ? fieldMadeFrom(timeline, write) : undefined;
    const place = partIn(cls, write);
    if (!source || name === undefined || !place || [...found.values()].some((one) => one.name === name)) continue;
    const cause = causeAt(source, "made once, here, and changed by every construction");
    found.set(write.node, { name, location: locate(place), kind: "object", cause, likely: true });
  }
  return found;
}

function sharedPart(value: Value): (Forced & { node?: Node }) | undefined {
  const known = value.kind === "argument" ? value.fallback && force(value.fallback) : force(value);
  return known && "shared" in known && known.shared === "as-property" ? known : undefined;
}

/** Among the defaults that a library keeps once for all instances. */
export function sharedAmongKeys(model: Model, file: string, keys: readonly Pick<ListedKey, "name" | "node" | "value">[]): SharedDefault[] {
  return keys.flatMap(({ name, node, value }): SharedDefault[] => {
    const source = value && fileContaining(node) === file ? mutableSource(model, force(value)) : undefined;
    return source && isKeyChangedInPlace(model, file, name)
      ? [{ name, location: locate(fileContaining(source) === file ? source : node), kind: "object", likely: true }]
      : [];
  });
}

export function sharedDefaults(cls: ClassInfo): SharedDefault[] {
  const inConstruction = ofMergeTargets(cls);
  return [
    ...ofSpecifiers(cls),
    ...ofSharedObjects(cls),
    ...changedSharedDefaults(cls, [...inConstruction.keys()]),
    ...inConstruction.values(),
    ...mergesInMethods(cls, [...inConstruction.keys()]),
  ];
}
