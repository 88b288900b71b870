// The required fields that a library's call leaves out, and that nothing can fill before the instance is checked.
import type { Node } from "typescript/ast";
import type { ClassInfo } from "../../model/class-info.js";
import { isBare, isStore, type Step } from "../../model/construction/steps.js";
import { inferredCopies, timelineOf } from "../../model/construction/timeline.js";
import { type ClassLike, declaredClass } from "../../model/library/defined-classes.js";
import { mayBeRedefined } from "../../model/library/later-changes.js";
import { hasForeignDecorator } from "../../model/library/member-facts.js";
import { schemaChangesOf } from "../../model/library/schema-object.js";
import { counterpartsOf, isRelation } from "../../model/library/relation-keys.js";
import { librariesOf, outlineOf } from "../../model/library/shape.js";
import { isNarrowed } from "../../model/life/birth.js";
import { effectsOfWrite, maySet } from "../../model/life/effects.js";
import { untilSaved } from "../../model/life/events.js";
import { hookEffects } from "../../model/life/hooks.js";
import { mayNameStoredRow } from "../../model/life/stored-rows.js";
import { lifeOf } from "../../model/life/walk.js";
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

export function leftOutFields(cls: ClassLike, library: LibraryTransform, node: CallNode, spec: CallSpec, values: Given): FieldInfo[] {
  const given = new Set(values.keys.keys());
  const { required } = library.fields;
  const shape = outlineOf(cls, library);
  const absent = required && spec.requires ? shape.fields.filter(({ name, facts }) => !given.has(name) && holds(facts, required)) : [];
  const written = absent.length > 0 ? writtenBeforeCheck(cls, library, node, spec) : undefined;
  if (!written) return [];
  const filled = new Set([...given, ...written]);
  if (spec.updatesByKey && mayNameStoredRow(shape, cls.model, filled, (key) => valuesOfKey(cls, library, node, spec, values, key)))
    return [];
  if (spec.requires === "now" && !spec.plain && overridesSaving(cls, library)) return [];

  const declared = declaredClass(cls);
  const changed = declared && schemaChangesOf(declared, library).names;
  const unfilled = absent.filter((field) => {
    const { name, member } = field;
    if (filled.has(name) || hasStandIn(shape, library, field, filled)) return false;
    if (changed?.has(name) || [...filled].some((key) => key.startsWith(`${name}.`))) return false;
    if (required?.onlyIfRead && declared && usesOfField(declared, name).every(isWritten)) return false;
    const runsConstructor = !spec.plain && !library.schema;
    return !(member && hasForeignDecorator(member)) && !(runsConstructor && isSetByConstruction(cls, name));
  });
  if (unfilled.length === 0 || mayBeRedefined(cls, library)) return [];
  const bySetters = spec.plain ? [] : [...given].flatMap((key) => effectsOfWrite(cls, library, key));
  const effects = [...bySetters, ...hookEffects(cls, library).filter(({ needsInstance }) => !(spec.plain && needsInstance))];
  const hooked = new Set(shape.fields.map(({ name }) => name).filter((name) => effects.some((one) => maySet(one, name))));
  return unfilled.filter((field) => !hooked.has(field.name) && !hasStandIn(shape, library, field, hooked));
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
