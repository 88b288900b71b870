import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { inherited } from "../../evaluate/prototypes.js";
import { lookUp } from "../../program/scope.js";
import { enclosing, isFunction, locate, nameOf, thisOwner, unwrap, wordPattern } from "../../program/syntax.js";
import type { Transform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { isStore, type Locking, type Timeline } from "../construction/steps.js";
import { factoryTimelineOf, lockOf, onlyFactoryTimeline, timelineOf } from "../construction/timeline.js";
import { causeAt } from "../../faults/places.js";
import { activationFacts } from "../library/activation.js";
import { staticReceiver } from "../library/key-sources.js";
import { holds, word } from "../library/member-facts.js";
import type { Model } from "../model.js";
import { fieldNamed, type Shape } from "../shape.js";
import { shapesOf } from "../shapes.js";
import type { WriteModel } from "../types.js";
import { factoryClassOfInstance, makesClassesFromKeys } from "./factory-classes.js";
import { type Receiver, receiverOf } from "./receivers.js";
import { isStored, wasGiven } from "./stored-rows.js";
import type { WriteSite } from "./write-sites.js";

type Refusal = Pick<WriteModel, "refusal" | "help" | "cause" | "likely">;

/** A test that expects the write to throw. */
function isExpectedToThrow({ write }: WriteSite): boolean {
  const callback = enclosing(write, isFunction);
  const statement = callback && ts.isCallExpression(callback.parent) ? enclosing(callback, ts.isExpressionStatement) : undefined;
  return statement !== undefined && /\b(throws?|toThrow\w*|rejects)\b/.test(statement.getText().replace(callback!.getText(), ""));
}

/** The constructor, the initializers and what they call may write before the instance is locked. */
function isPartOfConstruction({ write }: WriteSite, { origin }: Receiver, timeline: Timeline): boolean {
  const owner = origin.kind === SyntaxKind.ThisKeyword ? thisOwner(write) : undefined;
  const lockedAt = timeline.steps.indexOf(lockOf(timeline)!);
  const steps = timeline.steps.flatMap((step, index) => (step.node === write ? [{ step, index }] : []));
  const lock = timeline.steps[lockedAt];
  if (lock && steps.length > 0 && steps.every(({ step, index }) => index > lockedAt && step.owner === lock.owner)) return false;
  const isSetter = owner !== undefined && ts.isSetAccessorDeclaration(owner) && timeline.steps.some(({ kind }) => kind === "copy");
  const innermost = enclosing(write, isFunction);
  return (
    steps.length > 0 ||
    isSetter ||
    (innermost !== undefined && timeline.followed.has(innermost)) ||
    (owner !== undefined && ts.isConstructorDeclaration(owner) && owner === innermost)
  );
}

function isThawed(model: Model, { thawedBy }: Transform, { write, receiver }: WriteSite, origin: Node): boolean {
  if (!thawedBy) return false;
  const thawing = new RegExp(wordPattern(thawedBy));
  const [declaration] = ts.isIdentifier(origin) ? lookUp(origin.text, origin) : [];
  const isPassedIn = declaration !== undefined || unwrap(receiver).kind === SyntaxKind.ThisKeyword;
  const statement = enclosing(write, (node): node is Node => ts.isSourceFile(node.parent) || ts.isClassElement(node));
  return (
    thawing.test(origin.getText()) ||
    (isPassedIn &&
      !ts.isNewExpression(origin) &&
      (thawing.test(statement?.getText() ?? "") || (declaration !== undefined && model.project.filesMatching(thawing).length > 0)))
  );
}

function frozenByTransform(site: WriteSite, receiver: Receiver, shape: Shape): Refusal | undefined {
  const { transform } = shape;
  const { cls } = receiver;
  const field = fieldNamed(shape, site.key);
  const isData = field ?? (transform.source === "library" && !transform.freezesFieldsOnly ? cls.find(site.key) : undefined);
  if (!shape.frozen || !isData || isThawed(cls.model, transform, site, receiver.origin)) return undefined;
  const owner = receiver.origin.kind === SyntaxKind.ThisKeyword ? thisOwner(site.write) : undefined;
  // The transform runs the hook, and the setters of the keys that it is given, before it freezes.
  const runsEarlier =
    owner && (nameOf(owner) === (transform.postInit ?? "") || (ts.isSetAccessorDeclaration(owner) && !transform.freezesFieldsOnly));
  if (runsEarlier || (!transform.freezesFieldsOnly && isPartOfConstruction(site, receiver, timelineOf(cls)))) return undefined;
  const copier = transform.calls.find(({ role }) => role === "copier")?.names[0];
  const help = transform.frozenHelp?.replaceAll("{name}", site.key) ?? (copier && `Make a changed instance with ${copier}().`);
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
  if (!lock || lock.shape || onPrototype || !isRefusedBy(lock, site, receiver, timeline) || isPartOfConstruction(site, receiver, timeline))
    return undefined;
  const subclasses = receiver.exact ? [] : cls.model.subclassesOf(cls);
  // A subclass may go unlocked, or run this code before it locks.
  const differs = (subclass: ClassInfo): boolean =>
    !lockOf(timelineOf(subclass)) ||
    isPartOfConstruction(site, receiver, timelineOf(subclass)) ||
    (lock.how !== "freeze" && subclass.find(site.key) !== cls.find(site.key));
  if (subclasses.some(differs) || isExpectedToThrow(site)) return undefined;
  const state = lock.how === "freeze" ? "frozen" : "sealed";
  return { refusal: state, cause: causeAt(lock.node, `${state} here`), likely: timeline.exactClassOnly && !receiver.exact };
}

/** Code that asserts its way past `readonly` is often writing to a mock that only has the class's type. */
function isAsserted({ write, receiver }: WriteSite): boolean {
  return ts.isAsExpression(write.parent) || (ts.isParenthesizedExpression(receiver) && ts.isAsExpression(receiver.expression));
}

function ignoredByLibrary(site: WriteSite, receiver: Receiver): Refusal | undefined {
  const { cls } = receiver;
  const { model } = cls;
  const member = cls.find(site.key, () => true);
  const activated =
    member && !site.deletes && !isAsserted(site) && !isPartOfConstruction(site, receiver, timelineOf(cls))
      ? activationFacts(cls, member)
      : undefined;
  const candidates = shapesOf(cls).flatMap((shape) => {
    const field = shape.transform.activation ? undefined : fieldNamed(shape, site.key);
    return field ? [{ transform: shape.transform, facts: field.facts, node: field.node }] : [];
  });
  for (const { transform, facts, node } of [
    ...candidates,
    ...(activated && member ? [{ transform: activated.library, facts: activated.facts, node: member.node }] : []),
  ]) {
    for (const ignored of transform.ignoredWrites ?? []) {
      if (site.deletes || !holds(model, facts, ignored)) continue;
      const applies =
        ignored.on === "any" ||
        isStored(model, transform, site.receiver) ||
        (ignored.on === "stored-or-given" && wasGiven(model, site.receiver, site.key));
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
  const field = record?.library.frozenDefault ? record.fields.find(({ name }) => name === site.key) : undefined;
  if (!record || !field || site.deletes) return undefined;
  return {
    className: record.name,
    refusal: "frozen",
    help: record.library.frozenHelp?.replaceAll("{name}", site.key),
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
