// The required fields that a library's call leaves out, and that nothing can fill before the instance is checked.
import type { Node } from "typescript/ast";
import type { ClassInfo } from "../../model/class-info.js";
import { isBare, isStore, type Step } from "../../model/construction/steps.js";
import { inferredCopies, timelineOf } from "../../model/construction/timeline.js";
import { type ClassLike, declaredClass } from "../../model/library/defined-classes.js";
import { mayBeRedefined } from "../../model/library/later-changes.js";
import { hasForeignDecorator } from "../../model/library/member-facts.js";
import { mayBeExcusedByMigration } from "../../model/library/migrations.js";
import { settingValues } from "../../model/library/project-settings.js";
import { schemaChangesOf } from "../../model/library/schema-object.js";
import { counterpartsOf, isRelation } from "../../model/library/relation-keys.js";
import { librariesOf, outlineOf } from "../../model/library/shape.js";
import { isNarrowed } from "../../model/life/birth.js";
import { effectsOfWrite, maySet } from "../../model/life/effects.js";
import { untilSaved } from "../../model/life/events.js";
import { hookEffects } from "../../model/life/hooks.js";
import { mayNameStoredRow } from "../../model/life/stored-rows.js";
import { keysWrittenEarly, lifeOf } from "../../model/life/walk.js";
import { pointAt } from "../../model/places.js";
import type { FieldInfo, Outline } from "../../model/shape.js";
import type { MissingFields } from "../../model/types.js";
import { isExpectedToFail } from "../../model/uses/expected-failure.js";
import { usesOfField } from "../../model/uses/field-uses.js";
import { type Given, givenKeys, hasSpreadUpTo } from "../../model/uses/given-keys.js";
import { isWritten } from "../../program/scope.js";
import { withClosedClasses } from "../../model/uses/transfer-objects.js";
import { argumentsOf, type CallNode } from "../../program/syntax.js";
import { holds, matches } from "../../transforms/facts.js";
import type { CallSpec } from "../../transforms/record/calls.js";
import type { LibraryTransform, Transform } from "../../transforms/transform.js";
import { memoize } from "../../workspace/memo.js";

/** A relation and the field that holds its key stand in for each other. */
function hasStandIn(outline: Outline, library: LibraryTransform, field: FieldInfo, filled: ReadonlySet<string>): boolean {
  const { relations } = library.fields;
  if (!relations) return false;
  // A key that is required too is reported in place of its relation.
  const answersForIt = (other: FieldInfo): boolean =>
    filled.has(other.name) || (isRelation(library, field) && matches(other.facts, relations.optional) === false);
  return counterpartsOf(outline, library, field).some(answersForIt);
}

/** The expressions that a call's values, and the writes to its result, give to a key. */
function valuesOfKey(
  cls: ClassLike,
  library: LibraryTransform,
  node: CallNode,
  spec: CallSpec,
  given: Given,
  key: string,
): (Node | undefined)[] {
  const life = spec.requires === "when-saved" ? lifeOf(cls, node, library) : [];
  const written = life.flatMap((event) => (event.kind === "write" && event.key === key ? [event.value] : []));
  return given.keys.has(key) ? [given.keys.get(key)!.expression, ...written] : written;
}

function isSetByConstruction(owner: ClassLike, name: string): boolean {
  const cls = declaredClass(owner);
  if (!cls) return false;
  const { steps, complete } = timelineOf(cls);
  const sets = (step: Step): boolean =>
    isStore(step) ? step.key === name && !isBare(step) : step.kind === "escape" && step.to === "function";
  return !complete || steps.some(sets);
}

/** A call that makes and saves in one goes through the class's own methods for that. */
function overridesSaving(owner: ClassLike, { saving }: LibraryTransform): boolean {
  const names = [...(saving?.savers ?? []), ...(saving?.validators ?? [])];
  return names.some((name) => declaredClass(owner)?.find(name, ({ form }) => form === "method"));
}

/** The keys that are written between a call and the check of its result; nothing if no check surely sees what was left out. */
export function writtenBeforeCheck(
  cls: ClassLike,
  library: LibraryTransform,
  node: CallNode,
  { requires }: CallSpec,
): Set<string> | undefined {
  if (requires === "now") return isExpectedToFail(node) ? undefined : new Set();
  const path = untilSaved(lifeOf(cls, node, library));
  if (!path || isExpectedToFail(path.saved.node)) return undefined;
  return isNarrowed(cls.model, library, path.saved.node) ? undefined : path.written;
}

const requiredFields = memoize(({ fields, transform }: Outline): FieldInfo[] => {
  const { required } = transform.fields;
  return required ? fields.filter(({ facts }) => holds(facts, required)) : [];
});

/** The required fields that neither some keys nor the construction fill. */
function unfilledFields(cls: ClassLike, library: LibraryTransform, spec: CallSpec, filled: ReadonlySet<string>): FieldInfo[] {
  const outline = outlineOf(cls, library);
  const runsConstructor = !spec.plain && !library.schema;
  return requiredFields(outline).filter((field) => {
    const { name, member } = field;
    if (filled.has(name) || [...filled].some((key) => key.startsWith(`${name}.`))) return false;
    if (runsConstructor && isSetByConstruction(cls, name)) return false;
    return !(member && hasForeignDecorator(member)) && !hasStandIn(outline, library, field, filled);
  });
}

/** Less those that a setter, a hook, a migration or a change to the schema may fill or excuse. */
function withoutExcused(cls: ClassLike, library: LibraryTransform, spec: CallSpec, given: string[], unfilled: FieldInfo[]): FieldInfo[] {
  if (unfilled.length === 0 || mayBeRedefined(cls, library)) return [];
  if (settingValues(cls.model, library, library.saving?.foreignTables).length > 0) return [];
  const outline = outlineOf(cls, library);
  const declared = declaredClass(cls);
  const changed = declared && schemaChangesOf(declared, library).names;
  const isUnread = (name: string): boolean =>
    library.fields.required?.onlyIfRead === true && declared !== undefined && usesOfField(declared, name).every(isWritten);
  const bySetters = spec.plain ? [] : given.flatMap((key) => effectsOfWrite(cls, library, key));
  const effects = [...bySetters, ...hookEffects(cls, library).filter(({ needsInstance }) => !(spec.plain && needsInstance))];
  const hooked = new Set(outline.fields.map(({ name }) => name).filter((name) => effects.some((one) => maySet(one, name))));
  return unfilled.filter(
    (field) =>
      !hooked.has(field.name) &&
      !changed?.has(field.name) &&
      !hasStandIn(outline, library, field, hooked) &&
      !isUnread(field.name) &&
      !mayBeExcusedByMigration(cls, library, field),
  );
}

export function leftOutFields(cls: ClassLike, library: LibraryTransform, node: CallNode, spec: CallSpec, values: Given): FieldInfo[] {
  const given = [...values.keys.keys()];
  const outline = outlineOf(cls, library);
  if (!spec.requires || requiredFields(outline).every(({ name }) => values.keys.has(name))) return [];
  const early = spec.requires === "when-saved" ? keysWrittenEarly(cls, node, library) : [];
  if (!early || unfilledFields(cls, library, spec, new Set([...given, ...early])).length === 0) return [];

  const written = writtenBeforeCheck(cls, library, node, spec);
  if (!written || (spec.requires === "now" && !spec.plain && overridesSaving(cls, library))) return [];
  const filled = new Set([...given, ...written]);
  const valuesOf = (key: string): (Node | undefined)[] => valuesOfKey(cls, library, node, spec, values, key);
  if (spec.updatesByKey && mayNameStoredRow(outline, cls.model, filled, valuesOf)) return [];
  return withoutExcused(cls, library, spec, given, unfilledFields(cls, library, spec, filled));
}

export function asMissing({ fields: { required } }: Transform, leftOut: readonly FieldInfo[], likely: boolean): MissingFields | undefined {
  if (!required || leftOut.length === 0) return undefined;
  const fields = leftOut.map(({ name, node }) => ({ name, location: pointAt(node) }));
  return { fields, consequence: required.consequence, likely: likely || required.likely === true };
}

/** The keys that a class's own constructor may copy from its arguments; nothing if they cannot be told. */
function keysCopiedBy(cls: ClassInfo, node: CallNode): Given[] | undefined {
  const timeline = timelineOf(cls);
  const copies = timeline.steps.filter(({ kind }) => kind === "copy");
  if (copies.length === 0) return [];
  const given = argumentsOf(node).map((argument) => withClosedClasses(givenKeys(cls.model, argument)));
  const isFromElsewhere = copies.length > inferredCopies(timeline).length;
  return isFromElsewhere || hasSpreadUpTo(node, Infinity) || given.some(({ open }) => open) ? undefined : given;
}

/** For an instance that `new` makes with the class's own constructor, and that a library then saves. */
export function leftOutOfNew(cls: ClassInfo, node: CallNode): MissingFields | undefined {
  for (const library of librariesOf(cls)) {
    const spec = library.calls.find(({ ownConstructor }) => ownConstructor);
    const given = spec && !outlineOf(cls, library).open ? keysCopiedBy(cls, node) : undefined;
    if (!spec || !given) continue;
    const values = { keys: new Map(given.flatMap(({ keys }) => [...keys])), open: false, byType: false };
    return asMissing(library, leftOutFields(cls, library, node, spec, values), false);
  }
  return undefined;
}
