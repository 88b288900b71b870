// The keys in a library's call that no field takes.
import * as ts from "typescript/ast";
import { misspelt } from "../../config/nearest.js";
import { entriesOf } from "../../evaluate/objects.js";
import { inherited } from "../../evaluate/prototypes.js";
import { textOf } from "../../evaluate/values.js";
import type { ClassInfo } from "../../model/class-info.js";
import { isStore } from "../../model/construction/steps.js";
import { timelineOf } from "../../model/construction/timeline.js";
import { installedByAssociations, looksLikeForeignKey, mayBeForeignKey } from "../../model/library/associations.js";
import { definedMembers } from "../../model/library/class-member-facts.js";
import { type ClassLike, declaredClass } from "../../model/library/defined-classes.js";
import { namesIn } from "../../model/library/json-schema.js";
import { mayBeRedefined } from "../../model/library/later-changes.js";
import { hasForeignDecorator, memberFacts } from "../../model/library/member-facts.js";
import { schemaChangesOf } from "../../model/library/schema-object.js";
import { factsAround, outlineOf } from "../../model/library/shape.js";
import { causeAt } from "../../model/places.js";
import type { UnknownKey } from "../../model/types.js";
import type { Given } from "../../model/uses/given-keys.js";
import type { LibraryTarget } from "../../model/uses/library-target.js";
import { identifiersNamed } from "../../program/node-scan.js";
import { combine, type Facts, holds, isAbsent, matches, mayHaveAny, NO_FACTS, optionOf } from "../../transforms/facts.js";
import type { CallSpec, UnknownKeys } from "../../transforms/record/calls.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { getterWithoutSetter } from "./inferred-calls.js";

type Verdict = Omit<UnknownKey, "name" | "location">;

export interface KeyInCall {
  target: LibraryTarget;
  spec: CallSpec;
  options: Facts;
  given: Given;
  name: string;
  /** It is written in the call. Passing a whole object, of which the library picks some keys, is ordinary use. */
  meant: boolean;
}

function hasSetter(owner: ClassLike, library: LibraryTransform, name: string): boolean {
  const { classFacts } = outlineOf(owner, library);
  const inOptions = (library.keys.settersIn ?? []).flatMap((option) => entriesOf(classFacts(option)));
  if (inOptions.some(({ key }) => (textOf(key) ?? name) === name)) return true;
  const cls = library.keys.skipsSetters ? undefined : declaredClass(owner);
  return cls !== undefined && inherited(cls.model.linker, cls.value, name)?.members.some(ts.isSetAccessorDeclaration) === true;
}

/** It may be a field's second name, or a key of a class option that adds some. */
function isNamedByOptions(owner: ClassLike, library: LibraryTransform, name: string): boolean {
  const { classFacts, fields } = outlineOf(owner, library);
  const synonyms = fields.map(({ facts }) => optionOf(facts, library.fields.synonym)).filter((synonym) => !isAbsent(synonym));
  const added = (library.keys.alsoIn ?? []).flatMap((option) => namesIn(classFacts(option)));
  return [...synonyms.map(textOf), ...added].some((other) => (other ?? name) === name);
}

function policyFor({ owner, cls, library }: LibraryTarget, { unknownKeys }: CallSpec): Omit<UnknownKeys, "when"> | undefined {
  if (unknownKeys || !owner || !cls) return unknownKeys && { effect: unknownKeys };
  const facts = combine(outlineOf(owner, library).classFacts, definedMembers(cls));
  return library.keys.unknown?.find((policy) => holds(facts, policy));
}

function mayBeMadeByConstructor(cls: ClassInfo, name: string): boolean {
  return timelineOf(cls).steps.some((step) => (isStore(step) && step.key === name) || (step.kind === "escape" && step.to === "function"));
}

/** A class's own constructor is given the same values, and may read a key that the library drops. */
function isTakenByConstructor({ lineage }: ClassInfo, name: string): boolean {
  return lineage.some(({ ownConstructor }) => ownConstructor && identifiersNamed(ownConstructor, name).length > 0);
}

function mayBeAddedByOthers(cls: ClassInfo, name: string): boolean {
  if (cls.model.subclassesOf(cls).some((subclass) => subclass.find(name))) return true;
  const member = cls.find(name);
  if (member) return member.owner.ambient;
  const hasUnreadBase = cls.foundation !== undefined && cls.model.registry.librariesOf(cls.foundation).length === 0;
  return hasUnreadBase || cls.lineage.some(({ decoration }) => decoration.runsCode);
}

/** Keys that are valid though they are not among the fields. */
function isKnownOtherwise({ owner, cls, library }: LibraryTarget, name: string, isMisspelt: boolean): boolean {
  if (!owner) return false;
  const isPath = name.includes(".");
  if (isPath || library.keys.extra?.includes(name) || hasSetter(owner, library, name)) return true;
  if (isNamedByOptions(owner, library, name) || (cls && schemaChangesOf(cls, library).names.has(name))) return true;
  const member = cls?.find(name, () => true);
  if (member && hasForeignDecorator(member)) return true;
  if (cls && library.fields.everyProperty && mayBeMadeByConstructor(cls, name)) return true;
  if (cls && library.construction.storesValues && isTakenByConstructor(cls, name)) return true;
  if (cls && library.fields.addedByOthers && mayBeAddedByOthers(cls, name)) return true;
  if (installedByAssociations(owner, library).some((one) => one.name === name) || mayBeForeignKey(owner, library, name)) return true;
  if (mayBeRedefined(owner, library)) return true;
  // An association that the project does not show may have added it.
  return !isMisspelt && looksLikeForeignKey(library, name);
}

function noField({ target, spec, options, given, name, meant }: KeyInCall): Verdict | undefined {
  const { cls, library, fields, open } = target;
  const { effect, onlyMisspelt } = policyFor(target, spec) ?? {};
  if (open || !effect || (effect === "dropped" && !meant) || mayHaveAny(options, spec.anyKeyWith)) return undefined;
  const { neverThrowIn } = library.keys;
  if (effect === "throws" && neverThrowIn && fields.some(({ facts }) => matches(facts, neverThrowIn) !== false)) return undefined;
  const free = fields.filter(({ argument }) => !given.keys.has(argument));
  const byStoredName = free.find(({ facts }) => textOf(optionOf(facts, library.fields.storedAs)) === name);
  const instead =
    byStoredName?.argument ??
    misspelt(
      name,
      free.map(({ argument }) => argument),
    );
  if ((onlyMisspelt && instead === undefined) || isKnownOtherwise(target, name, instead !== undefined)) return undefined;
  const member = cls?.find(name);
  const cause = member && causeAt(member.node, `declared here, but ${library.name} does not know it`);
  return { reason: "no-field", effect, instead, cause, likely: target.guessed || onlyMisspelt || (effect === "dropped" && !member) };
}

function mayBeKeptOut({ cls, library }: LibraryTarget, name: string): boolean {
  const member = cls?.find(name, () => true);
  if (!cls || !member) return false;
  const facts = combine(memberFacts(member, library), factsAround(member, cls, library, NO_FACTS));
  return (library.keys.neverAssigned ?? []).some((pattern) => matches(facts, pattern) !== false);
}

export function unknownKey(key: KeyInCall): Verdict | undefined {
  const { target, spec, options, given, name, meant } = key;
  const { cls, fields } = target;
  const { assigned, skipsOwnMembers, narrowedBy } = target.library.keys;
  const getter = cls && assigned ? getterWithoutSetter(cls, name) : undefined;
  const skipped = skipsOwnMembers ? (cls?.find(name, ({ form }) => form === "method") ?? (getter?.own ? getter : undefined)) : undefined;
  if (skipped)
    return meant
      ? { reason: "skipped", effect: "dropped", cause: causeAt(skipped.node, "it cannot be assigned"), likely: true }
      : undefined;

  const isField = fields.some(({ argument }) => argument === name);
  const isNarrowed = mayHaveAny(options, narrowedBy);
  const reachesInstance = !isNarrowed && (isField || spec.unknownKeys !== "dropped");
  if (getter && reachesInstance && !mayBeKeptOut(target, name))
    return { reason: "getter", effect: "throws", cause: causeAt(getter.node, "it has only a getter") };
  if (isField) return undefined;

  const renamed = fields.find((field) => field.name === name && !given.keys.has(field.argument));
  return renamed && meant && isNarrowed ? { reason: "renamed", effect: "dropped", instead: renamed.argument, likely: true } : noField(key);
}
