// Members that a library's converting call misses, and such calls that it refuses.
import * as ts from "typescript/ast";
import { ModifierFlags } from "typescript/ast";
import { inherited } from "../evaluate/prototypes.js";
import { Guard } from "../evaluate/run.js";
import { UNDEFINED } from "../evaluate/values.js";
import type { ClassInfo } from "../model/class-info.js";
import { isStore, type Step } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import { activationsOf, annotationIn, callsBefore, hasMap, isAimedAt, optionsOf, relistedBy } from "../model/library/activation.js";
import { callsOfExport } from "../model/library/exports.js";
import { libraryDecorators } from "../model/library/member-facts.js";
import { librariesOf } from "../model/library/shape.js";
import { isProperty, type MemberInfo, setUpOf } from "../model/members.js";
import { causeAt, partIn, pointAt } from "../model/places.js";
import type { Objection, UnemittedField } from "../model/types.js";
import { accessesIn, mayBeInstanceOf, usesOfField, writesOfField } from "../model/uses/field-uses.js";
import { isWritten } from "../program/scope.js";
import { argumentsOf, contains, enclosing, hasModifier, locate, locateName, thisOwner, unwrap } from "../program/syntax.js";
import { computedFacts, holds, settingFact } from "../transforms/facts.js";
import { word } from "../transforms/record/refusals.js";
import type { LibraryTransform } from "../transforms/transform.js";
import { refusalOf } from "./refusals.js";

/** A member that is left out on purpose, or never changes, loses nothing by being unobserved. */
function changes(cls: ClassInfo, member: MemberInfo): boolean {
  const stores = timelineOf(cls)
    .steps.filter(isStore)
    .filter(({ key }) => key === member.name);
  if (stores.some(({ value }) => value.kind === "array")) return true;
  if (hasModifier(member.node, ModifierFlags.Readonly)) return false;
  const isLater = (write: ts.Node): boolean => !stores.some(({ node }) => node === write);
  if (!hasModifier(member.node, ModifierFlags.Private)) return writesOfField(cls, member.name).some(isLater);
  // Only a getter or a method's result can show a private field to an observer.
  const uses = accessesIn(cls.node, member.name).filter(({ expression }) => mayBeInstanceOf(cls, expression));
  return uses.filter(isWritten).some(isLater) && uses.some((use) => enclosing(use, ts.isReturnStatement));
}

/** A member of a prototype exists too, and a base that cannot be read may have made any property. */
function mayBeInherited(cls: ClassInfo, { name }: MemberInfo): boolean {
  if (inherited(cls.model.linker, cls.value, name)) return true;
  if (!timelineOf(cls).steps.some((step) => step.kind === "escape" && step.to === "base")) return false;
  const { types } = cls.model;
  const top = cls.lineage.findLast(({ ambient }) => !ambient);
  const [base] = (top && types.instanceOf(top.node)?.getBaseTypes()) ?? [];
  return !base || types.isUnknowable(base) || base.getProperty(name) !== undefined;
}

/** JavaScript declares a property by assigning it in the constructor. */
function undeclaredMembers(cls: ClassInfo): MemberInfo[] {
  const stores = cls.javascript ? timelineOf(cls).steps.filter(isStore) : [];
  return stores
    .filter(({ adds, owner, key, node }) => adds && owner === cls && contains(cls.node, node) && !cls.find(key, () => true))
    .map(({ key, node }) => ({ name: key, node, owner: cls, form: "declare", decorators: [], memos: null }));
}

/** A getter or code outside the class reads it. What only the methods use, such as a timer, is kept out on purpose. */
const isShown = (cls: ClassInfo, name: string): boolean =>
  usesOfField(cls, name).some((use) => !isWritten(use) && (!contains(cls.node, use) || enclosing(use, ts.isGetAccessorDeclaration)));

export function unobservedFields(cls: ClassInfo): UnemittedField[] {
  const calls = activationsOf(cls).filter(({ guard }) => guard < Guard.unknown);
  if (calls.length === 0 || cls.semantics.classFields === undefined) return [];
  const added = (name: string): boolean => calls.some((step) => step.covers === "added" && annotationIn(step, name) !== UNDEFINED);
  return [...cls.members, ...undeclaredMembers(cls)].flatMap((member): UnemittedField[] => {
    const { name, form } = member;
    const aimed = form === "field" || form === "declare" ? calls.filter((step) => isAimedAt(step, member)) : [];
    const step = aimed.findLast(({ owner }) => owner === cls);
    if (
      !step ||
      setUpOf(member) === undefined ||
      aimed.some(({ existing, othersMayExist }) => existing.has(name) || othersMayExist) ||
      added(name) ||
      mayBeInherited(cls, member) ||
      refusalOf(cls, member)
    )
      return [];
    const listed = annotationIn(step, name) !== UNDEFINED;
    const automatic = !listed && step.covers === "all";
    const isUndeclared = !cls.members.includes(member);
    if (automatic && (!changes(cls, member) || (isUndeclared && !isShown(cls, name)))) return [];
    const cause = causeAt(step.node, "only members that exist by now are converted");
    const consequence = listed ? "the call throws" : "changes to it are not observed";
    return [
      {
        name,
        location: isUndeclared ? locate(member.node) : locateName(member.node),
        neededBy: step.library.name,
        consequence,
        form,
        undeclared: isUndeclared,
        cause,
        likely: automatic,
      },
    ];
  });
}

/** The call may be made in a method, or on the instance from outside the class. */
function isCalledElsewhere(cls: ClassInfo, library: LibraryTransform): boolean {
  const calls = Object.keys(library.construction.activation?.calls ?? {}).flatMap((name) => callsOfExport(cls.model, name));
  return calls.map(argumentsOf).some(([target, annotations]) => {
    if (!target) return false;
    if (unwrap(target).kind !== ts.SyntaxKind.ThisKeyword) return !annotations && mayBeInstanceOf(cls, target);
    const owner = thisOwner(target);
    return owner !== undefined && ts.isMethodDeclaration(owner) && cls.lineage.some(({ node }) => node === owner.parent);
  });
}

/** Whether a construction has, or may have, a call that reaches a member of `cls`. */
function isReached(constructed: ClassInfo, cls: ClassInfo, member: MemberInfo): boolean {
  const { steps, complete } = timelineOf(constructed);
  const inTime = (step: Step): boolean => !isProperty(member) || step.owner.inherits(cls);
  return (
    !complete ||
    steps.some(
      (step) => (step.kind === "observe" || (step.kind === "escape" && (step.to === "function" || !isProperty(member)))) && inTime(step),
    )
  );
}

/** The first experimental decorator of a class that no call ever puts into effect. */
export function idleDecorators(cls: ClassInfo): Objection[] {
  const library =
    cls.semantics.decorators === "experimental" && !cls.ambient
      ? librariesOf(cls).find(({ construction }) => construction.activation)
      : undefined;
  const decorated = library ? cls.members.filter((member) => libraryDecorators(member, library).length > 0 && !refusalOf(cls, member)) : [];
  const unreached = decorated.filter((member) => !isReached(cls, cls, member));
  if (!library?.construction.activation || unreached.length === 0) return [];
  const subclasses = cls.model.subclassesOf(cls);
  const idle = unreached.filter((member) => !subclasses.some((subclass) => isReached(subclass, cls, member)));
  const unknownDecorator = cls.decoration.applications.length > 0;
  const isTemplate = subclasses.length === 0 && (hasModifier(cls.node, ModifierFlags.Abstract) || cls.foundation?.kind === "unknown");
  if (idle.length === 0 || unknownDecorator || isTemplate || isCalledElsewhere(cls, library)) return [];
  const member = idle.find(isProperty) ?? idle[0];
  // An action or a computed value still works as a plain method or getter.
  return [
    {
      location: pointAt(member.node),
      ...word(library.construction.activation.missing, member.name, cls.name),
      likely: !isProperty(member),
    },
  ];
}

export function refusedActivations(cls: ClassInfo): Objection[] {
  return activationsOf(cls).flatMap((step) => {
    const site = step.owner === cls && step.guard === Guard.none ? partIn(cls, step) : undefined;
    const { library, covers } = step;
    const makesCallToo = (subclass: ClassInfo): boolean =>
      activationsOf(subclass).some(({ node, guard }) => node === step.node && guard === Guard.none);
    const facts = computedFacts({
      $covers: () => covers,
      $map: () => settingFact(hasMap(step)),
      $options: () => optionsOf(cls, step).kind === "object",
      $converted: () => callsBefore(cls, step).length > 0,
      $relists: () => relistedBy(cls, step) !== undefined,
      $extends: () => cls.base !== undefined && !(cls.base.kind === "global" && cls.base.path === "Object"),
      $extended: () => cls.model.subclassesOf(cls).some(makesCallToo),
      $decorators: () => cls.semantics.decorators,
      $decorated: () =>
        cls.lineage.some(({ members }) => members.some((member) => libraryDecorators(member, library).length > 0)) || undefined,
    });
    const refusal = site && library.construction.activation?.refusals.find((one) => holds(facts, one));
    return site && refusal ? [{ location: locate(site), ...word(refusal, relistedBy(cls, step) ?? "", cls.name) }] : [];
  });
}
