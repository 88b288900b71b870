// For libraries that convert the members which an instance has when its constructor calls them.
import * as ts from "typescript/ast";
import { entriesOf } from "../../evaluate/objects.js";
import { Guard } from "../../evaluate/run.js";
import { force, type Forced, rootOf, textOf, UNDEFINED, UNKNOWN } from "../../evaluate/values.js";
import { argumentsOf, isCall } from "../../program/syntax.js";
import { combine, type Facts, isAbsent, literalFacts, NO_FACTS, optionFacts, prefixed } from "../../transforms/facts.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { type Activation, isStore, type Step } from "../construction/steps.js";
import { timelineOf } from "../construction/timeline.js";
import { isDefined, isProperty, type MemberInfo } from "../members.js";
import { applicationFacts, knownApplications, libraryDecorators, memberFacts } from "./member-facts.js";

const isActivation = (step: Step): step is Activation => step.kind === "observe";
export const activationsOf = (cls: ClassInfo): Activation[] => timelineOf(cls).steps.filter(isActivation);

/** What a call's map says of a member: its annotation, nothing, or that it cannot be told. */
export function annotationIn({ map }: Activation, name: string): Forced | undefined {
  const entries = map ? entriesOf(map) : [];
  const entry = entries.findLast(({ key }) => textOf(key) === name);
  return entry ? force(entry.value) : entries.some(({ key }) => textOf(key) === undefined) ? undefined : UNDEFINED;
}

/** Nothing for a value that may or may not be a map. */
export function hasMap({ map }: Activation): boolean | undefined {
  const value = force(map ?? UNDEFINED);
  return value.kind === "object" || (value.kind === "primitive" ? false : undefined);
}

/** The calls that have surely been made before one. */
export function callsBefore(cls: ClassInfo, step: Activation): Activation[] {
  const calls = activationsOf(cls);
  return calls.slice(0, calls.indexOf(step)).filter(({ guard }) => guard === Guard.none);
}

/** The first member that a call's map annotates although an earlier map has. */
export function relistedBy(cls: ClassInfo, step: Activation): string | undefined {
  const annotates = (call: Activation, name: string): boolean => {
    const annotation = call.covers === "added" ? undefined : annotationIn(call, name);
    const applications = annotation ? [{ root: rootOf(annotation), args: [], site: call.node }] : [];
    return knownApplications(cls.model, call.library, applications, call.library.fields.decorators).length > 0;
  };
  const earlier = callsBefore(cls, step);
  const names = step.map && earlier.length > 0 ? entriesOf(step.map).flatMap(({ key }) => textOf(key) ?? []) : [];
  // A field that is defined again throws before the call does.
  const isDefinedAgain = (name: string): boolean => cls.members.some((member) => member.name === name && isDefined(member));
  return names.find((name) => annotates(step, name) && earlier.some((call) => annotates(call, name)) && !isDefinedAgain(name));
}

/** Whether a call is meant to convert a member. */
export function isAimedAt(step: Activation, member: MemberInfo): boolean {
  const annotation = annotationIn(step, member.name);
  if (!annotation || step.covers === "added" || member.form === "private") return false;
  if (!isAbsent(annotation)) return annotation.kind !== "primitive" || annotation.value === true;
  return step.covers === "all" || (hasMap(step) === false && libraryDecorators(member, step.library).length > 0);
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
    .filter(({ library }) => library.accessors.hiding)
    .find((step) => step.guard === Guard.none && step.covers === "listed" && step.existing.has(member.name) && isAimedAt(step, inherited!));
}

/** The call that surely converts a member. */
export function conversionOf(cls: ClassInfo, member: MemberInfo): Activation | undefined {
  return activationsOf(cls).find(
    (one) => one.guard === Guard.none && isAimedAt(one, member) && (!isProperty(member) || one.existing.has(member.name)),
  );
}

/** What a call is given after the instance and the map. */
export function optionsOf({ model }: ClassInfo, { node }: Activation): Forced {
  const args = isCall(node) ? argumentsOf(node) : [];
  if (args.some(ts.isSpreadElement)) return UNKNOWN;
  return args[2] ? model.linker.valueOf(args[2]) : UNDEFINED;
}

/** The facts that the calls of a construction add to a member. */
export function activationFacts(cls: ClassInfo, member: MemberInfo): { library: LibraryTransform; facts: Facts } | undefined {
  const step = conversionOf(cls, member);
  const annotation = step && annotationIn(step, member.name);
  if (!step || !annotation) return undefined;
  const { library } = step;
  const listed = knownApplications(
    cls.model,
    library,
    [{ root: rootOf(annotation), args: [], site: step.node }],
    library.fields.decorators,
  ).map(applicationFacts);
  return {
    library,
    facts: combine(
      ...listed,
      isAbsent(annotation) ? literalFacts({ $observed: step.covers === "all" ? "all" : "listed" }) : NO_FACTS,
      // `true` asks for what the member would get without being named.
      annotation.kind === "primitive" && annotation.value === true ? literalFacts({ $observed: "all" }) : NO_FACTS,
      prefixed("call", (name) => optionFacts([optionsOf(cls, step)])(name)),
      memberFacts(member, library),
    ),
  };
}
