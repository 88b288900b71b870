// An instance keeps an object of defaults, or a shallow copy of one, and its methods change what all instances share.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { propertyOf } from "../evaluate/objects.js";
import { glance, textOf, type Value } from "../evaluate/values.js";
import type { ClassInfo } from "../model/class-info.js";
import { isStore, type Store } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import { mayHoldCopy } from "../model/library/copied-values.js";
import { causeAt, placeIn } from "../model/places.js";
import type { SharedDefault } from "../model/types.js";
import { accessesIn, isChangedInPlace, usesOfField } from "../model/uses/field-uses.js";
import { isInstalled } from "../program/installed/origins.js";
import { isWritten } from "../program/scope.js";
import { accessedKey, contains, enclosing, isAccess, nameOf, wrapped } from "../program/syntax.js";
import { mentionsParameter } from "./merged-defaults.js";

// Only a name tells defaults from a cache or a registry, which is shared on purpose.
const NAMES_DEFAULTS = /default|initial/i;

/** The literal behind a value, if a module or a class holds it under such a name. */
function sharedLiteral(value: Value): Node | undefined {
  const known = glance(value.kind === "argument" ? (value.fallback ?? value) : value);
  if ((known.kind !== "object" && known.kind !== "array") || !known.shared || known.frozen || !known.node) return undefined;
  let holder = wrapped(known.node).parent;
  if (known.shared === "as-property") holder = holder.parent && wrapped(holder.parent).parent;
  return holder && NAMES_DEFAULTS.test(nameOf(holder) ?? "") && !isInstalled(known.node) ? known.node : undefined;
}

/** A write that may put something else in the shared value's place, and so may have run before any change. */
function mayReplace({ model }: ClassInfo, use: Node, source: Node, inner?: string): boolean {
  const { parent } = wrapped(use);
  if (!isWritten(use)) return false;
  if (!ts.isBinaryExpression(parent)) return true;
  const value = model.linker.valueOf(parent.right);
  const held = inner === undefined ? value : value.kind === "object" && propertyOf(value, inner);
  return !held || sharedLiteral(held) !== source;
}

/** A fallback such as `DEFAULTS.tags` is judged with the object that holds it. */
function isPartOfDefaults(value: Value): boolean {
  const known = glance(value);
  return "shared" in known && known.shared === "as-property";
}

function faultOf(cls: ClassInfo, store: Store, judged: readonly Node[]): SharedDefault[] {
  const { key, value } = store;
  const { followed } = timelineOf(cls);
  // What every construction stores alike does no harm.
  const storesPassed = (use: Node): boolean => {
    const statement = enclosing(use, ts.isExpressionStatement);
    const isJudged = statement && judged.some((node) => contains(statement, node));
    return statement !== undefined && !isJudged && mentionsParameter(statement);
  };
  const counts = (use: Node): boolean => storesPassed(use) || ![...followed].some((fn) => contains(fn, use));
  const fault = (source: Node | undefined, inner?: string): SharedDefault[] => {
    if (!source) return [];
    const ofField = usesOfField(cls, key).filter((use) => use !== store.node);
    const ofInner = ofField.map((use) => wrapped(use).parent).filter((access) => isAccess(access) && accessedKey(access) === inner);
    const isReplaced =
      ofField.some((use) => mayReplace(cls, use, source, inner)) ||
      (inner !== undefined && ofInner.some((use) => mayReplace(cls, use, source)));
    const change = (inner === undefined ? ofField : ofInner).find((use) => counts(use) && contains(cls.node, use) && isChangedInPlace(use));
    if (isReplaced || !change || mayHoldCopy(cls, key)) return [];
    const cause = causeAt(change, "the shared value is changed here");
    return [
      { name: inner === undefined ? key : `${key}.${inner}`, location: placeIn(cls, store.node), kind: "object", cause, likely: true },
    ];
  };
  // What is copied from a shared object key by key is judged with that object.
  if (value.kind === "argument") return value.fallback && !isPartOfDefaults(value.fallback) ? fault(sharedLiteral(value)) : [];
  if (value.kind !== "object" || value.shared) return store.fromShared ? [] : fault(sharedLiteral(value));
  const named = { ...value, entries: value.entries.filter((entry) => entry.key.kind === "primitive") };
  const keys = new Set(named.entries.flatMap((entry) => textOf(entry.key) ?? []));
  return [...keys].flatMap((inner) => fault(sharedLiteral(propertyOf(named, inner)), inner));
}

/** `judged` are the writes that the timeline already answers for. */
export function changedSharedDefaults(cls: ClassInfo, judged: readonly Node[]): SharedDefault[] {
  const { steps } = timelineOf(cls);
  if (steps.length === 0) return [];
  const last = new Map(steps.filter(isStore).map((store) => [store.key, store]));
  // Most fields are never changed in place, and looking at a value may mean fetching its file.
  const isTouched = ({ key }: Store): boolean => accessesIn(cls.node, key).some((use) => mayBeChanged(use));
  return [...last.values()]
    .filter((store) => store.owner === cls && mayShare(store.value) && contains(cls.node, store.node) && isTouched(store))
    .flatMap((store) => faultOf(cls, store, judged));
}

const mayShare = (value: Value): boolean =>
  (value.kind === "lazy" && !value.costly) ||
  (value.kind === "object" && value.entries.length > 0) ||
  "shared" in value ||
  (value.kind === "argument" && value.fallback !== undefined);

function mayBeChanged(use: Node): boolean {
  const { parent } = wrapped(use);
  return isChangedInPlace(use) || (isAccess(parent) && isChangedInPlace(parent));
}
