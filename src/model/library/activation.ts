// For libraries that convert the members which an instance has when its constructor calls them.
import { ModifierFlags } from "typescript/ast";
import { entriesOf } from "../../evaluate/objects.js";
import { Guard } from "../../evaluate/run.js";
import { force, type Forced, primitive, rootOf, textOf, UNDEFINED } from "../../evaluate/values.js";
import { escapeRegExp, hasModifier, locate, locateName } from "../../program/syntax.js";
import { combine, type Facts, isAbsent, literalFacts, NO_FACTS } from "../../transforms/facts.js";
import type { LibraryTransform } from "../../transforms/registry.js";
import type { ClassInfo } from "../class-info.js";
import { type Activation, isStore, type Step } from "../construction/steps.js";
import { timelineOf } from "../construction/timeline.js";
import { causeAt, partIn, pointAt } from "../../faults/places.js";
import { isProperty, type MemberInfo } from "../members.js";
import type { Objection, UnemittedField } from "../types.js";
import { applicationFacts, holds, knownApplications, libraryDecorators, memberFacts, word } from "./member-facts.js";
import { refusalOf } from "./refusals.js";
import { librariesOf } from "./shape.js";

const isActivation = (step: Step): step is Activation => step.kind === "observe";
export const activationsOf = (cls: ClassInfo): Activation[] => timelineOf(cls).steps.filter(isActivation);

/** What a call's map says of a member: its annotation, nothing, or that it cannot be told. */
function annotationIn({ map }: Activation, name: string): Forced | undefined {
  const entries = map ? entriesOf(map) : [];
  const entry = entries.findLast(({ key }) => textOf(key) === name);
  return entry ? force(entry.value) : entries.some(({ key }) => textOf(key) === undefined) ? undefined : UNDEFINED;
}

/** Whether a call is meant to convert a member. */
function isAimedAt(step: Activation, member: MemberInfo): boolean {
  const annotation = annotationIn(step, member.name);
  if (!annotation || step.covers === "added" || member.form === "private") return false;
  if (!isAbsent(annotation)) return annotation.kind !== "primitive" || annotation.value === true;
  return step.covers === "all" || (!step.map && libraryDecorators(member, step.library).length > 0);
}

/** The call that has already converted a property when a subclass's field defines it again. */
export function observedBefore(cls: ClassInfo, member: MemberInfo): Activation | undefined {
  const inherited = member.owner.parent?.find(member.name);
  const steps = inherited ? timelineOf(cls).steps : [];
  const earlier = steps.slice(
    0,
    Math.max(
      0,
      steps.findIndex((step) => isStore(step) && step.member === member),
    ),
  );
  return earlier
    .filter(isActivation)
    .find((step) => step.guard === Guard.none && step.covers === "listed" && step.existing.has(member.name) && isAimedAt(step, inherited!));
}

/** The facts that the calls of a construction add to a member. */
export function activationFacts(cls: ClassInfo, member: MemberInfo): { library: LibraryTransform; facts: Facts } | undefined {
  const step = activationsOf(cls).find(
    (one) => one.guard === Guard.none && isAimedAt(one, member) && (!isProperty(member) || one.existing.has(member.name)),
  );
  const annotation = step && annotationIn(step, member.name);
  if (!step || !annotation) return undefined;
  const { library } = step;
  const listed = knownApplications(cls.model, library, [{ root: rootOf(annotation), args: [], site: step.node }], library.decorators).map(
    applicationFacts,
  );
  return {
    library,
    facts: combine(...listed, isAbsent(annotation) ? literalFacts({ $observed: step.covers }) : NO_FACTS, memberFacts(member, library)),
  };
}

/** A member that is left out on purpose, or never changes, loses nothing by being unobserved. */
function changes(cls: ClassInfo, member: MemberInfo): boolean {
  const { project } = cls.model;
  const stores = timelineOf(cls)
    .steps.filter(isStore)
    .filter(({ key }) => key === member.name);
  if (stores.some(({ value }) => value.kind === "array")) return true;
  if (hasModifier(member.node, ModifierFlags.Readonly)) return false;
  const write = `\\.${escapeRegExp(member.name)}\\s*(?:[-+*/|&?]{0,2}=(?![=>])|\\+\\+|--)`;
  const inClass = cls.node.getText().match(new RegExp(`\\bthis${write}`, "g"))?.length ?? 0;
  if (hasModifier(member.node, ModifierFlags.Private)) {
    // Only a getter or a method's result can show a private field to an observer.
    return inClass > stores.length && new RegExp(`\\breturn\\b[^;]*\\bthis\\.${escapeRegExp(member.name)}\\b`).test(cls.node.getText());
  }
  return inClass > stores.length || project.dependentsMatching(cls.file, new RegExp(`(?<!\\bthis)${write}`)).length > 0;
}

export function unobservedFields(cls: ClassInfo): UnemittedField[] {
  const calls = activationsOf(cls).filter(({ guard }) => guard < Guard.unknown);
  if (calls.length === 0 || cls.semantics.classFields === undefined) return [];
  const added = (name: string): boolean => calls.some((step) => step.covers === "added" && annotationIn(step, name) !== UNDEFINED);
  return cls.members.flatMap((member): UnemittedField[] => {
    const { name, form } = member;
    const aimed = form === "field" || form === "declare" ? calls.filter((step) => isAimedAt(step, member)) : [];
    const step = aimed.findLast(({ owner }) => owner === cls);
    if (
      !step ||
      aimed.some(({ existing, othersMayExist }) => existing.has(name) || othersMayExist) ||
      added(name) ||
      refusalOf(cls, member)
    )
      return [];
    const listed = annotationIn(step, name) !== UNDEFINED;
    const automatic = !listed && step.covers === "all";
    if (automatic && !changes(cls, member)) return [];
    const cause = causeAt(step.node, "only members that exist by now are converted");
    const consequence = listed ? "the call throws" : "changes to it are not observed";
    return [{ name, location: locateName(member.node), neededBy: step.library.name, consequence, form, cause, likely: automatic }];
  });
}

function isCalledElsewhere(cls: ClassInfo, library: LibraryTransform): boolean {
  const { project } = cls.model;
  const names = Object.keys(library.activation?.calls ?? {}).join("|");
  const onOthers = new RegExp(`\\b(?:${names})\\s*(?:<[^(]*>)?\\(\\s*(?!this\\b)(?:[^,()]|\\([^()]*\\))+\\)`);
  const inMethod = cls.lineage.some(({ members }) =>
    members.some(({ node, form }) => form === "method" && new RegExp(`\\b(?:${names})\\b`).test(node.getText())),
  );
  return inMethod || project.dependentsMatching(cls.file, onOthers).length > 0;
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
    cls.semantics.decorators === "experimental" && !cls.ambient ? librariesOf(cls).find(({ activation }) => activation) : undefined;
  const decorated = library ? cls.members.filter((member) => libraryDecorators(member, library).length > 0 && !refusalOf(cls, member)) : [];
  const unreached = decorated.filter((member) => !isReached(cls, cls, member));
  if (!library?.activation || unreached.length === 0) return [];
  const subclasses = cls.model.subclassesOf(cls);
  const idle = unreached.filter((member) => !subclasses.some((subclass) => isReached(subclass, cls, member)));
  const unknownDecorator = cls.decoration.applications.length > 0;
  const isTemplate = subclasses.length === 0 && (hasModifier(cls.node, ModifierFlags.Abstract) || cls.foundation?.kind === "unknown");
  if (idle.length === 0 || unknownDecorator || isTemplate || isCalledElsewhere(cls, library)) return [];
  const member = idle.find(isProperty) ?? idle[0];
  // An action or a computed value still works as a plain method or getter.
  return [{ location: pointAt(member.node), ...word(library.activation.missing, member.name, cls.name), likely: !isProperty(member) }];
}

export function refusedActivations(cls: ClassInfo): Objection[] {
  return activationsOf(cls).flatMap((step) => {
    const site = step.owner === cls && step.guard === Guard.none ? partIn(cls, step) : undefined;
    const { library, covers, map } = step;
    const facts: Facts = (name) => {
      if (name === "$extended") return primitive(cls.model.subclassesOf(cls).length > 0);
      if (name === "$decorated")
        return primitive(
          cls.lineage.some(({ members }) => members.some((member) => libraryDecorators(member, library).length > 0)) || undefined,
        );
      return literalFacts({
        $covers: covers,
        $map: map !== undefined,
        $extends: cls.base !== undefined,
        $decorators: cls.semantics.decorators,
      })(name);
    };
    const refusal = site && library.activation?.refusals.find((one) => holds(cls.model, facts, one));
    return site && refusal ? [{ location: locate(site), ...word(refusal, "", cls.name) }] : [];
  });
}
