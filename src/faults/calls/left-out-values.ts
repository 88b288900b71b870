// The required fields that a library's call leaves out, and that nothing can fill before the instance is checked.
import { textOf } from "../../evaluate/values.js";
import type { ClassInfo } from "../../model/class-info.js";
import { isBare, isStore, type Step } from "../../model/construction/steps.js";
import { inferredCopies, timelineOf } from "../../model/construction/timeline.js";
import { type ClassLike, declaredClass } from "../../model/library/defined-classes.js";
import { mayBeRedefined } from "../../model/library/later-changes.js";
import { hasForeignDecorator } from "../../model/library/member-facts.js";
import { schemaChangesOf } from "../../model/library/schema-object.js";
import { librariesOf, outlineOf } from "../../model/library/shape.js";
import { optionsOfCall } from "../../model/life/birth.js";
import { effectsOfWrite, maySet } from "../../model/life/effects.js";
import { untilSaved } from "../../model/life/events.js";
import { hookEffects } from "../../model/life/hooks.js";
import { lifeOf } from "../../model/life/walk.js";
import { pointAt } from "../../model/places.js";
import type { FieldInfo, Outline } from "../../model/shape.js";
import type { MissingFields } from "../../model/types.js";
import { isExpectedToFail } from "../../model/uses/expected-failure.js";
import { usesOfField } from "../../model/uses/field-uses.js";
import { type Given, givenKeys, hasSpreadUpTo } from "../../model/uses/given-keys.js";
import { isWritten } from "../../program/scope.js";
import { argumentsOf, type CallNode } from "../../program/syntax.js";
import { holds, matches, mayHaveAny, optionOf } from "../../transforms/facts.js";
import type { CallSpec } from "../../transforms/record/calls.js";
import type { LibraryTransform, Transform } from "../../transforms/transform.js";

const plain = (name: string): string => name.replaceAll("_", "").toLowerCase();

/** Whether a field holds the key of a relation. */
function holdsKeyOf({ fields: { storedAs, relations } }: Transform, relation: FieldInfo, column: FieldInfo): boolean {
  const joinColumn = optionOf(relation.facts, storedAs);
  const names = [column.name, textOf(optionOf(column.facts, storedAs)) ?? column.name].map(plain);
  if (textOf(joinColumn) !== undefined) return names.includes(plain(textOf(joinColumn)!));
  const isUnreadable = relations !== undefined && matches(relation.facts, relations.joined) !== false && joinColumn.kind !== "primitive";
  return isUnreadable || names.some((name) => name.startsWith(plain(relation.name)));
}

/** A relation and the field that holds its key stand in for each other. */
function hasStandIn({ fields, transform }: Outline, field: FieldInfo, filled: ReadonlySet<string>): boolean {
  const { relations } = transform.fields;
  if (!relations) return false;
  const isRelation = ({ facts }: FieldInfo): boolean => matches(facts, relations.are) !== false;
  if (!isRelation(field)) return fields.some((other) => isRelation(other) && filled.has(other.name) && holdsKeyOf(transform, other, field));
  // A key that is required too is reported in place of its relation.
  const answersForIt = (other: FieldInfo): boolean => filled.has(other.name) || matches(other.facts, relations.optional) === false;
  return fields.some((other) => !isRelation(other) && holdsKeyOf(transform, field, other) && answersForIt(other));
}

function namesStoredRow({ fields, transform: { saving } }: Outline, filled: ReadonlySet<string>): boolean {
  return saving !== undefined && fields.some(({ name, facts }) => filled.has(name) && matches(facts, saving.primaryKey) !== false);
}

function isSetByConstruction(owner: ClassLike, name: string): boolean {
  const cls = declaredClass(owner);
  if (!cls) return false;
  const { steps, complete } = timelineOf(cls);
  const sets = (step: Step): boolean =>
    isStore(step) ? step.key === name && !isBare(step) : step.kind === "escape" && step.to === "function";
  return !complete || steps.some(sets);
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
  const narrowing = library.saving?.narrowedBy;
  return narrowing && mayHaveAny(optionsOfCall(cls.model, path.saved.node, narrowing), narrowing) ? undefined : path.written;
}

export function leftOutFields(
  cls: ClassLike,
  library: LibraryTransform,
  node: CallNode,
  spec: CallSpec,
  given: ReadonlySet<string>,
): FieldInfo[] {
  const { required } = library.fields;
  const shape = outlineOf(cls, library);
  const absent = required && spec.requires ? shape.fields.filter(({ name, facts }) => !given.has(name) && holds(facts, required)) : [];
  const written = absent.length > 0 ? writtenBeforeCheck(cls, library, node, spec) : undefined;
  if (!written) return [];
  const filled = new Set([...given, ...written]);
  if (spec.updatesByKey && namesStoredRow(shape, filled)) return [];

  const declared = declaredClass(cls);
  const changed = declared && schemaChangesOf(declared, library).names;
  const unfilled = absent.filter((field) => {
    const { name, member } = field;
    if (filled.has(name) || hasStandIn(shape, field, filled)) return false;
    if (changed?.has(name) || [...filled].some((key) => key.startsWith(`${name}.`))) return false;
    if (required?.onlyIfRead && declared && usesOfField(declared, name).every(isWritten)) return false;
    const runsConstructor = !spec.plain && !library.schema;
    return !(member && hasForeignDecorator(member)) && !(runsConstructor && isSetByConstruction(cls, name));
  });
  if (unfilled.length === 0 || mayBeRedefined(cls, library)) return [];
  const bySetters = spec.plain ? [] : [...given].flatMap((key) => effectsOfWrite(cls, library, key));
  const effects = [...bySetters, ...hookEffects(cls, library).filter(({ needsInstance }) => !(spec.plain && needsInstance))];
  const hooked = new Set(shape.fields.map(({ name }) => name).filter((name) => effects.some((one) => maySet(one, name))));
  return unfilled.filter((field) => !hooked.has(field.name) && !hasStandIn(shape, field, hooked));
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
  const given = argumentsOf(node).map((argument) => givenKeys(cls.model, argument));
  const isFromElsewhere = copies.length > inferredCopies(timeline).length;
  return isFromElsewhere || hasSpreadUpTo(node, Infinity) || given.some(({ open }) => open) ? undefined : given;
}

/** For an instance that `new` makes with the class's own constructor, and that a library then saves. */
export function leftOutOfNew(cls: ClassInfo, node: CallNode): MissingFields | undefined {
  for (const library of librariesOf(cls)) {
    const spec = library.calls.find(({ ownConstructor }) => ownConstructor);
    const given = spec && !outlineOf(cls, library).open ? keysCopiedBy(cls, node) : undefined;
    if (!spec || !given) continue;
    const names = new Set(given.flatMap(({ keys }) => [...keys.keys()]));
    return asMissing(library, leftOutFields(cls, library, node, spec, names), false);
  }
  return undefined;
}
