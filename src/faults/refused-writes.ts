import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { inherited } from "../evaluate/prototypes.js";
import { staticsOf } from "../evaluate/statics.js";
import type { ClassInfo } from "../model/class-info.js";
import { isStore, type Locking, type Timeline } from "../model/construction/steps.js";
import { factoriesOf, factoryTimelineOf, lockOf, onlyFactoryTimeline, timelineOf } from "../model/construction/timeline.js";
import { activationFacts, activationsOf, conversionOf } from "../model/library/activation.js";
import { isLibraryMethod, mayBeLibraryMethod, methodCalls } from "../model/library/exports.js";
import { staticReceiver } from "../model/library/key-sources.js";
import { hasAccessor } from "../model/library/shape.js";
import { isStored, valueAtBirth } from "../model/life/birth.js";
import type { MemberInfo } from "../model/members.js";
import type { Model } from "../model/model.js";
import { causeAt } from "../model/places.js";
import { type FieldInfo, fieldNamed, type Shape } from "../model/shape.js";
import { shapesOf } from "../model/shapes.js";
import type { WriteModel } from "../model/types.js";
import { isExpectedToFail } from "../model/uses/expected-failure.js";
import { factoryClassOfInstance, makesClassesFromKeys } from "../model/uses/factory-classes.js";
import { type Receiver, receiverOf } from "../model/uses/receivers.js";
import type { WriteSite } from "../model/uses/write-sites.js";
import { identifiersNamed } from "../program/node-scan.js";
import { lookUp } from "../program/scope.js";
import { enclosing, isFunction, locate, nameOf, thisOwner } from "../program/syntax.js";
import { holds } from "../transforms/facts.js";
import { word } from "../transforms/record/refusals.js";
import type { IgnoredWrite } from "../transforms/record/writes.js";
import type { LibraryTransform, Transform } from "../transforms/transform.js";
import { memoize } from "../workspace/memo.js";
import { laterCallTo } from "./later-calls.js";

type Refusal = Pick<WriteModel, "refusal" | "help" | "cause" | "likely">;

/** The constructor, the initializers and what they call may write before the instance is locked. */
function isPartOfConstruction({ write }: WriteSite, { origin }: Receiver, timeline: Timeline): boolean {
  const owner = origin.kind === SyntaxKind.ThisKeyword ? thisOwner(write) : undefined;
  const lockedAt = timeline.steps.indexOf(lockOf(timeline)!);
  const steps = timeline.steps.flatMap((step, index) => (step.node === write ? [{ step, index }] : []));
  const lock = timeline.steps[lockedAt];
  const followsLock = ({ step, index }: (typeof steps)[number]): boolean =>
    index > lockedAt && step.owner === lock.owner && timeline.paths.overlap(timeline.paths.expected(step.path), lock.path);

  const isOnlyLater = (): boolean => steps.length > 0 && steps.every(({ step, index }) => index > lockedAt && step.owner === lock.owner);
  if (lock && (isOnlyLater() || steps.some(followsLock))) return false;
  const isSetter = owner !== undefined && ts.isSetAccessorDeclaration(owner) && timeline.steps.some(({ kind }) => kind === "copy");
  const innermost = enclosing(write, isFunction);
  return (
    steps.length > 0 ||
    isSetter ||
    (innermost !== undefined && timeline.followed.has(innermost)) ||
    (owner !== undefined && ts.isConstructorDeclaration(owner) && owner === innermost)
  );
}

/** Whether a receiver may be the mutable form of a frozen instance. */
function isThawed(model: Model, { writes: { thawedBy } }: Transform, { write }: WriteSite, origin: Node): boolean {
  if (!thawedBy || ts.isNewExpression(origin)) return false;
  const thaws = (root: Node): boolean =>
    thawedBy.some((name) => identifiersNamed(root, name).some(({ parent }) => isLibraryMethod(model, parent.parent, thawedBy)));
  if (origin.kind === SyntaxKind.ThisKeyword) return thaws(thisOwner(write) ?? origin);
  // Whoever calls the function may pass such an instance.
  const isPassedIn = ts.isIdentifier(origin) && lookUp(origin.text, origin).length > 0;
  return isPassedIn ? methodCalls(model, thawedBy).some((call) => mayBeLibraryMethod(model, call)) : thaws(origin);
}

function frozenByTransform(site: WriteSite, receiver: Receiver, shape: Shape): Refusal | undefined {
  const { transform } = shape;
  const { cls } = receiver;
  const field = fieldNamed(shape, site.key);
  const isData = field ?? (transform.source === "library" && !transform.writes.freezesFieldsOnly ? cls.find(site.key) : undefined);
  if (!shape.frozen || !isData || isThawed(cls.model, transform, site, receiver.origin)) return undefined;
  const owner = receiver.origin.kind === SyntaxKind.ThisKeyword ? thisOwner(site.write) : undefined;
  // The library's accessor is what refuses, so a key that has none, or a setter of the class's own, does not.
  if (field && transform.writes.freezesFieldsOnly && (!hasAccessor(shape, field) || cls.find(site.key, ({ form }) => form === "setter")))
    return undefined;
  // A function that the construction makes keeps the object that was copied from.
  if (transform.construction.copiesInstance && owner && (ts.isPropertyDeclaration(owner) || ts.isConstructorDeclaration(owner)))
    return undefined;
  // The transform runs the hook, and the setters of the keys that it is given, before it freezes.
  const runsEarlier =
    owner &&
    (nameOf(owner) === (transform.construction.postInit ?? "") ||
      (ts.isSetAccessorDeclaration(owner) && !transform.writes.freezesFieldsOnly));
  if (runsEarlier || (!transform.writes.freezesFieldsOnly && isPartOfConstruction(site, receiver, timelineOf(cls)))) return undefined;
  const copier = transform.calls.find(({ role }) => role === "copier")?.names[0];
  const help = transform.writes.frozenHelp?.replaceAll("{name}", site.key) ?? (copier && `Make a changed instance with ${copier}().`);
  return { refusal: "frozen", help, cause: causeAt(shape.site, `${transform.name} freezes the instances`) };
}

/** The construction that made a receiver: a static factory's, if it came from one. */
function timelineFor({ cls, origin, exact }: Receiver): Timeline {
  const callee = ts.isCallExpression(origin) && ts.isPropertyAccessExpression(origin.expression) ? origin.expression : undefined;
  return (
    (callee && staticReceiver(cls.model, callee.expression) === cls && factoryTimelineOf(cls, callee.name.text)) ||
    (!exact && onlyFactoryTimeline(cls)) ||
    timelineOf(cls)
  );
}

function isRefusedBy({ how }: Locking, { key, deletes }: WriteSite, { cls, exact, origin }: Receiver, { steps }: Timeline): boolean {
  const exists = steps.some((step) => isStore(step) && step.key === key);
  if (deletes) return how !== "preventExtensions" && (exists || cls.find(key) !== undefined);
  const isDeclared = exists || cls.find(key) !== undefined;
  // Of a key that the class does not declare, something is known only if the object is surely of this class.
  if (!isDeclared && !(exact || origin.kind === SyntaxKind.ThisKeyword)) return false;
  const unlisted = steps.some(({ kind }) => kind === "copy" || kind === "escape");
  return how === "freeze" ? isDeclared || cls.transparent : !exists && !unlisted;
}

function lockedByCode(site: WriteSite, receiver: Receiver): Refusal | undefined {
  const { cls } = receiver;
  const timeline = timelineFor(receiver);
  const lock = lockOf(timeline);
  const onPrototype = inherited(cls.model.linker, cls.value, site.key)?.members.some((member) => !ts.isMethodDeclaration(member));
  if (!lock || lock.shape || onPrototype || !isRefusedBy(lock, site, receiver, timeline)) return undefined;
  const state = lock.how === "freeze" ? "frozen" : "sealed";
  if (isPartOfConstruction(site, receiver, timeline)) {
    const later =
      receiver.origin.kind === SyntaxKind.ThisKeyword && timeline === timelineOf(cls) ? laterCallTo(cls, site.write) : undefined;
    return later && { refusal: state, cause: causeAt(later.call, `this call comes after the instance is ${state}`), likely: !later.proven };
  }
  const subclasses = receiver.exact ? [] : cls.model.subclassesOf(cls);
  // A subclass may go unlocked, or run this code before it locks.
  const differs = (subclass: ClassInfo): boolean =>
    !lockOf(timelineOf(subclass)) ||
    isPartOfConstruction(site, receiver, timelineOf(subclass)) ||
    (lock.how !== "freeze" && subclass.find(site.key) !== cls.find(site.key));
  if (subclasses.some(differs) || isExpectedToFail(site.write)) return undefined;
  return { refusal: state, cause: causeAt(lock.node, `${state} here`), likely: timeline.exactClassOnly && !receiver.exact };
}

/** Code that asserts its way past `readonly` is often writing to a mock that only has the class's type. */
function isAsserted({ write, receiver }: WriteSite): boolean {
  return ts.isAsExpression(write.parent) || (ts.isParenthesizedExpression(receiver) && ts.isAsExpression(receiver.expression));
}

function isIgnoredOn(cls: ClassInfo, library: LibraryTransform, { on }: IgnoredWrite, { receiver, key }: WriteSite): boolean {
  if (on === "any" || isStored(cls, library, receiver)) return true;
  const given = on === "stored-or-given" ? valueAtBirth(cls, library, receiver, key) : undefined;
  return given?.kind === "primitive" && Boolean(given.value);
}

/** A write in the construction counts too, if it comes after the call that converts the member. */
function followsConversion(site: WriteSite, receiver: Receiver, member: MemberInfo): boolean {
  const timeline = timelineOf(receiver.cls);
  if (!isPartOfConstruction(site, receiver, timeline)) return true;
  const conversion = conversionOf(receiver.cls, member);
  const first = timeline.steps.findIndex(({ node }) => node === site.write);
  return conversion !== undefined && first > timeline.steps.indexOf(conversion);
}

function ignoredByLibrary(site: WriteSite, receiver: Receiver): Refusal | undefined {
  // A type such as `Partial<Store>` allows every key, and says nothing of those that are passed.
  if (site.onlyAllowed) return undefined;
  const { cls } = receiver;
  const member = cls.find(site.key, () => true);
  const activated =
    member && !site.deletes && !isAsserted(site) && followsConversion(site, receiver, member) ? activationFacts(cls, member) : undefined;
  const candidates = shapesOf(cls).flatMap((shape) => {
    const field = shape.transform.construction.activation ? undefined : fieldNamed(shape, site.key);
    return field ? [{ transform: shape.transform, facts: field.facts, node: field.node }] : [];
  });
  for (const { transform, facts, node } of [
    ...candidates,
    ...(activated && member ? [{ transform: activated.library, facts: activated.facts, node: member.node }] : []),
  ]) {
    for (const ignored of transform.writes.ignored ?? []) {
      if (site.deletes || !holds(facts, ignored)) continue;
      const applies = isIgnoredOn(cls, transform as LibraryTransform, ignored, site);
      const { message, help } = word(ignored, site.key, cls.name);
      if (applies) return { refusal: { message }, help, cause: causeAt(node, "declared here"), likely: ignored.on !== "any" };
    }
  }
  return undefined;
}

function onFactoryClass(model: Model, site: WriteSite): (Refusal & { className: string }) | undefined {
  const record = model.presentLibraries.some(makesClassesFromKeys)
    ? factoryClassOfInstance(model, model.linker.valueOf(site.receiver))
    : undefined;
  const field = record?.library.defaults.frozen ? record.fields.find(({ name }) => name === site.key) : undefined;
  if (!record || !field || site.deletes) return undefined;
  return {
    className: record.name,
    refusal: "frozen",
    help: record.library.writes.frozenHelp?.replaceAll("{name}", site.key),
    cause: causeAt(field.node, "the key is declared here"),
  };
}

export function refusedWrite(model: Model, site: WriteSite): WriteModel | undefined {
  const receiver = receiverOf(model, site.receiver);
  const byTransform =
    receiver &&
    shapesOf(receiver.cls)
      .map((shape) => frozenByTransform(site, receiver, shape))
      .find(Boolean);
  const refusal = receiver
    ? (byTransform ?? lockedByCode(site, receiver) ?? ignoredByLibrary(site, receiver))
    : onFactoryClass(model, site);
  if (!refusal) return undefined;
  return { name: site.key, location: locate(site.node), deletes: site.deletes, className: receiver?.cls.name ?? "", ...refusal };
}

/** An inherited factory locks an heir only if it locks its own class, so most are followed once. */
const lockedTimelines = memoize((cls: ClassInfo): Timeline[] => {
  const { parent } = cls;
  const mayLock = staticsOf(cls.node).length > 0 || (parent && !cls.pastLimit && lockedTimelines(parent).length > 0);
  return [timelineOf(cls), ...(mayLock ? factoriesOf(cls) : []).map(({ timeline }) => timeline)].filter(lockOf);
});

export const isLocked = (cls: ClassInfo): boolean => lockedTimelines(cls).length > 0 || shapesOf(cls).some(({ frozen }) => frozen);

/** The declared keys whose writes `refusedWrite` may refuse on an instance of a class. */
export function refusableKeys(cls: ClassInfo): string[] {
  const mayBeIgnored = ({ transform, fields, frozen }: Shape): FieldInfo[] =>
    fields.filter(({ facts }) => frozen || transform.writes.ignored?.some(({ when }) => holds(facts, { when })));
  const members = isLocked(cls) || activationsOf(cls).length > 0 ? cls.lineage.flatMap((layer) => layer.members) : [];
  const stored = lockedTimelines(cls).flatMap(({ steps }) => steps.filter(isStore).map(({ key }) => key));
  return [...[...shapesOf(cls).flatMap(mayBeIgnored), ...members].map(({ name }) => name), ...stored];
}
