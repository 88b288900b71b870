import * as ts from "typescript/ast";
import { ModifierFlags } from "typescript/ast";
import { NEVER } from "../evaluate/paths.js";
import { Guard } from "../evaluate/run.js";
import { force, type Value } from "../evaluate/values.js";
import type { ClassInfo } from "../model/class-info.js";
import { carrying, placeThatPasses, placeThatPassesKey } from "../model/construction/carrying.js";
import { isFromArgument, isListedStore, mayCopyListedKeys, placeThatPassesListed } from "../model/construction/listed-copies.js";
import { passable } from "../model/construction/passable.js";
import { type Copy, isBare, isStore, type Read, type Step, type Store } from "../model/construction/steps.js";
import { expectedIn, timelineOf } from "../model/construction/timeline.js";
import { placeThatPassesAsData } from "../model/construction/unseen-constructions.js";
import { callsOf } from "../model/declared/fields.js";
import { isOptional, isPublic, type MemberInfo } from "../model/members.js";
import { causeAt, partIn, placeIn } from "../model/places.js";
import type { Overwrite } from "../model/types.js";
import { accessesIn, mayBeInstanceOf } from "../model/uses/field-uses.js";
import { useOfRead } from "../model/uses/value-use.js";
import { isWritten } from "../program/scope.js";
import { contains, hasModifier, isFunction, locate, unwrap } from "../program/syntax.js";
import { hiddenMembers } from "./hidden-accessors.js";
import { lateStores } from "./late-fields.js";
import { refusalOf } from "./refusals.js";
import { adviceInPlaceOfDeclare, declareFix } from "./repairs.js";

type Loss = Pick<Overwrite, "loses" | "cause" | "likely">;

/** The steps before and after one that share a path with it. */
function stepsAround(cls: ClassInfo, step: Step): { earlier: Step[]; later: Step[] } {
  const { steps, paths } = timelineOf(cls);
  const sharesPath = (other: Step): boolean => other.guard !== Guard.deferred && paths.overlap(other.path, step.path);
  const at = steps.indexOf(step);
  return { earlier: steps.slice(0, at).filter(sharesPath), later: steps.slice(at + 1).filter(sharesPath) };
}

function restores(key: string, step: Step): boolean {
  if (isStore(step)) return step.key === key && !step.member && !step.resets;
  if (step.kind === "delete") return (step.key ?? key) === key;
  return step.kind === "copy" || (step.kind === "escape" && step.withArguments);
}

/** The value is put back before anything looks at it, apart from the code that puts it back. */
function isRestored(cls: ClassInfo, overwrite: Store, later: readonly Step[]): boolean {
  const { key } = overwrite;
  const repair = later.find((step) => restores(key, step));
  if (!repair) return false;
  const storesPassedValue = !isStore(repair) || isFromArgument(repair.value);
  const copesWithLoss = (read: Read): boolean =>
    !isBare(overwrite) || contains(repair.node.parent, read.node) || useOfRead(cls, read) === "tested";
  const isPartOfRepair = (read: Read): boolean => {
    const reader = read.calls.at(-1)?.fn;
    const isSameFunction = reader !== undefined && !ts.isPropertyDeclaration(reader) && repair.calls.some(({ fn }) => fn === reader);
    return storesPassedValue && isSameFunction && copesWithLoss(read);
  };
  return later.slice(0, later.indexOf(repair)).every((step) => step.kind !== "read" || step.key !== key || isPartOfRepair(step));
}

/** With no type to go by, a field is taken as passed only if nothing else in its class gives it a value. */
function isFilledByClass({ name, owner }: MemberInfo): boolean {
  return accessesIn(owner.node, name).some((access) => isWritten(access) && mayBeInstanceOf(owner, access.expression));
}

function lossOfCopied(cls: ClassInfo, step: Store, member: MemberInfo, copy: Copy): Loss | undefined {
  const carried = carrying(cls, copy, member);
  if (carried === "no") return undefined;
  const cause = causeAt(
    copy.node,
    copy.shape
      ? `${copy.shape.transform.name} stores the passed value first`
      : "the passed value is copied here, before the field is set up",
  );
  const typed = carried !== "open";
  const { initializer } = member;
  const isConstant = initializer !== undefined && (hasModifier(member.node, ModifierFlags.Readonly) || isFunction(unwrap(initializer)));
  const specified = copy.shape && initializer && callsOf({ ...member, decorators: [] }, copy.shape.transform.fields.specifiers).length > 0;
  if (specified && copy.shape?.transform.accessors.installed && step.kind === "assign") return undefined;
  if (carried === "declared" && !(isConstant && isOnlyValue(cls, member)))
    return { loses: "passed", cause, likely: copy.guard === Guard.unknown };
  const expected = isBare(step) ? typed || (isPublic(member) && !isFilledByClass(member)) : carried === "mirrored" && !isConstant;
  const proven = isBare(step) && expected && (typed || (!isOptional(member) && !cls.javascript));
  if (proven || placeThatPassesKey(cls, copy, member.name)) return { loses: "passed", cause, likely: copy.guard === Guard.unknown };
  return expected || (!isConstant && !copy.shape && placeThatPassesAsData(cls, member))
    ? { loses: "passed", cause, likely: true }
    : undefined;
}

/** A discriminant such as `readonly kind = "circle"` can only be passed the value that it has anyway. */
function isOnlyValue({ model: { types } }: ClassInfo, member: MemberInfo): boolean {
  return types.at((member.node as typeof member.node & { name: typeof member.node }).name).isLiteralType();
}

const isNothing = (value: Value): boolean => value.kind === "primitive" && (value.value ?? null) === null;

function lossOfStored(cls: ClassInfo, step: Store, earlier: Store): Loss | undefined {
  const { value } = earlier;
  if (isBare(earlier) || isNothing(value) || earlier.bySetter) return undefined;
  const cause = causeAt(earlier.node, "the value is stored here, before the field is set up");
  const loses = value.kind === "argument" ? "passed" : "stored";
  const likely = earlier.guard === Guard.unknown;
  if (isBare(step)) return { loses, cause, likely };
  // A base constructor called a method of this class, which filled the field too early.
  if (!earlier.member && contains(step.owner.node, earlier.node) && earlier.owner !== step.owner && earlier.calls.length > 1)
    return { loses: "stored", cause, likely: true };
  const isPassedUp =
    value.kind === "argument" && value.path.length === 0 && !value.fallback && step.owner === cls && cls.ownConstructor !== undefined;
  return value.kind === "argument" && (isPassedUp || placeThatPasses(cls, value)) ? { loses, cause, likely: true } : undefined;
}

function lossAt(cls: ClassInfo, step: Store, member: MemberInfo, before: readonly Step[]): Loss | undefined {
  const { paths } = timelineOf(cls);
  // The paths on which no step looked at so far decides what the field replaces.
  let open = step.path;
  for (const earlier of before.toReversed()) {
    if (!paths.overlap(earlier.path, open)) continue;
    // An initializer such as `size = this.size ?? 1` keeps the value.
    if (earlier.kind === "read" && earlier.key === step.key && earlier.calls.some(({ fn }) => fn === member.node)) return undefined;
    const isSameKey = isStore(earlier) && earlier.key === step.key;
    const loss = isSameKey ? lossOfStored(cls, step, earlier) : earlier.kind === "copy" && lossOfCopied(cls, step, member, earlier);
    if (loss && passable(cls, paths, expectedIn(timelineOf(cls), paths.and(earlier.path, open))) !== NEVER) return loss;
    if (isSameKey) open = paths.without(open, earlier.path);
  }
  return undefined;
}

/** `Object.assign(this, values, DEFAULTS)` has its arguments in the wrong order. */
function defaultsCopiedLast(cls: ClassInfo, steps: readonly Step[], index: number): Overwrite[] {
  const step = steps[index] as Store;
  const site = step.owner === cls && step.guard === Guard.none && step.fromShared ? partIn(cls, step) : undefined;
  const member = site && cls.find(step.key);
  const copy = member && steps.slice(0, index).findLast((earlier): earlier is Copy => earlier.kind === "copy" && earlier.owner === cls);
  if (!site || !member || !copy) return [];
  const isFirst = !steps
    .slice(steps.indexOf(copy) + 1, index)
    .some((other) => isStore(other) && other.node === step.node && other.fromShared);
  if (!isFirst || isRestored(cls, step, stepsAround(cls, step).later)) return [];
  if (carrying(cls, copy, member) === "no" || !placeThatPassesKey(cls, copy, step.key)) return [];
  const cause = causeAt(copy.node, "the passed value is copied here first");
  return [
    {
      name: step.key,
      location: locate(site),
      by: "shared-defaults",
      loses: "passed",
      cause,
      likely: force(step.value).kind !== "primitive",
      javascript: cls.javascript,
    },
  ];
}

/** A base constructor calls a method that writes a `#private` field before the field exists. */
function storedTooEarly(cls: ClassInfo, earlier: readonly Step[], { name, node, owner }: MemberInfo): Overwrite[] {
  const store = earlier.find(
    (step) => step.kind === "assign" && step.key === name && step.guard === Guard.none && contains(owner.node, step.node),
  );
  if (!store) return [];
  return [
    {
      name,
      location: placeIn(cls, node),
      by: "private-storage",
      loses: "stored",
      cause: causeAt(store.node, "it is written here first"),
      javascript: owner.javascript,
    },
  ];
}

function overwriteBy(cls: ClassInfo, step: Store, member: MemberInfo, loss: Loss): Overwrite[] {
  if (refusalOf(cls, member) || lateStores(cls).some((late) => late.step.member === member)) return [];
  const by = member.form === "accessor" ? "private-storage" : isBare(step) ? "bare-field" : "initializer";
  const advice = by === "bare-field" ? adviceInPlaceOfDeclare(member) : undefined;
  const fix = member.owner.file === cls.file ? declareFix(member) : undefined;
  return [{ name: step.key, location: placeIn(cls, member.node), by, ...loss, javascript: member.owner.javascript, fix, advice }];
}

function overwritesOnAnyPath(cls: ClassInfo): Overwrite[] {
  const { steps } = timelineOf(cls);
  const { ownLayers } = cls;
  return steps.flatMap((step, index): Overwrite[] => {
    if (!isStore(step) || step.resets) return [];
    const { member } = step;
    if (!member) return defaultsCopiedLast(cls, steps, index);
    if (!ownLayers.includes(member.owner) || member.form === "parameter") return [];
    if (member.form === "private") return step.adds ? [] : storedTooEarly(cls, stepsAround(cls, step).earlier, member);
    const hasEarlierValue = !step.adds || steps.some((other, at) => at < index && other.kind === "copy");
    if (!hasEarlierValue) return [];
    const { earlier, later } = stepsAround(cls, step);
    if (isRestored(cls, step, later) || hiddenMembers(cls).has(member)) return [];
    const loss = lossAt(cls, step, member, earlier);
    return loss ? overwriteBy(cls, step, member, loss) : [];
  });
}

/** A base copies the keys that the constructed class lists, and a caller or a subclass passes this one. */
function lossOfListed(constructed: ClassInfo, member: MemberInfo): Loss | undefined {
  const step = timelineOf(constructed).steps.find((one): one is Store => isStore(one) && one.member?.node === member.node);
  if (!step) return undefined;
  const { earlier, later } = stepsAround(constructed, step);
  const storesKey = (other: Step): other is Store => isStore(other) && other.key === step.key;
  const copied = earlier.findLast(storesKey);
  if (!copied || !isListedStore(copied) || isNothing(copied.value)) return undefined;
  const keepsValue = earlier.some(
    (other) => other.kind === "read" && other.key === step.key && other.calls.some(({ fn }) => fn === member.node),
  );
  const isSetUpAgain = later.some((other) => storesKey(other) && other.member !== undefined);
  if (keepsValue || isSetUpAgain || isRestored(constructed, step, later)) return undefined;
  if (!placeThatPassesListed(constructed, copied, step)) return undefined;
  const label = `the value passed to '${constructed.name}' is copied here, before the field is set up`;
  return { loses: "passed", cause: causeAt(copied.node, label), likely: true };
}

/** The list may be a subclass's, so the loss need not show in the timeline of the class that has the field. */
function overwritesOfListed(cls: ClassInfo): Overwrite[] {
  const setUps = timelineOf(cls).steps.filter((step): step is Store => isStore(step) && step.member?.owner === cls);
  if (setUps.length === 0 || !mayCopyListedKeys(cls)) return [];
  const constructed = [cls, ...cls.model.subclassesOf(cls)];
  return setUps.flatMap((step) => {
    const member = step.member!;
    if (member.form !== "field" || hiddenMembers(cls).has(member)) return [];
    const loss = constructed.map((one) => lossOfListed(one, member)).find(Boolean);
    return loss ? overwriteBy(cls, step, member, loss) : [];
  });
}

/** A field is set up once after each `super()` call, and is reported once. */
export function overwrites(cls: ClassInfo): Overwrite[] {
  const found = [...overwritesOnAnyPath(cls), ...overwritesOfListed(cls)];
  const isSame = (one: Overwrite, other: Overwrite): boolean => one.name === other.name && one.location.start === other.location.start;
  return found.filter((one) => one === found.find((other) => isSame(one, other)));
}
