// The required fields that a library's call leaves out, and that nothing can fill before the instance is checked.
import { textOf } from "../../evaluate/values.js";
import type { ClassInfo } from "../../model/class-info.js";
import { isBare, isStore, type Step } from "../../model/construction/steps.js";
import { timelineOf } from "../../model/construction/timeline.js";
import { hasForeignDecorator } from "../../model/library/member-facts.js";
import { libraryShapeOf } from "../../model/library/shape.js";
import { optionsOfCall } from "../../model/life/birth.js";
import { effectsOfWrite, maySet } from "../../model/life/effects.js";
import { untilSaved } from "../../model/life/events.js";
import { hookEffects } from "../../model/life/hooks.js";
import { lifeOf } from "../../model/life/walk.js";
import type { FieldInfo, Shape } from "../../model/shape.js";
import { isExpectedToFail } from "../../model/uses/expected-failure.js";
import type { CallNode } from "../../program/syntax.js";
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
function hasStandIn({ fields, transform }: Shape, field: FieldInfo, filled: ReadonlySet<string>): boolean {
  const { relations } = transform.fields;
  if (!relations) return false;
  const isRelation = ({ facts }: FieldInfo): boolean => matches(facts, relations.are) !== false;
  if (!isRelation(field)) return fields.some((other) => isRelation(other) && filled.has(other.name) && holdsKeyOf(transform, other, field));
  // A key that is required too is reported in place of its relation.
  const answersForIt = (other: FieldInfo): boolean => filled.has(other.name) || matches(other.facts, relations.optional) === false;
  return fields.some((other) => !isRelation(other) && holdsKeyOf(transform, field, other) && answersForIt(other));
}

function namesStoredRow({ fields, transform: { saving } }: Shape, filled: ReadonlySet<string>): boolean {
  return saving !== undefined && fields.some(({ name, facts }) => filled.has(name) && matches(facts, saving.primaryKey) !== false);
}

function isSetByConstruction(cls: ClassInfo, name: string): boolean {
  const { steps, complete } = timelineOf(cls);
  const sets = (step: Step): boolean =>
    isStore(step) ? step.key === name && !isBare(step) : step.kind === "escape" && step.to === "function";
  return !complete || steps.some(sets);
}

/** The keys that are written between a call and the check of its result; nothing if no check surely sees what was left out. */
function writtenBeforeCheck(cls: ClassInfo, library: LibraryTransform, node: CallNode, { requires }: CallSpec): Set<string> | undefined {
  if (requires === "now") return isExpectedToFail(node) ? undefined : new Set();
  const path = untilSaved(lifeOf(cls, node, library));
  if (!path || isExpectedToFail(path.saved.node)) return undefined;
  const narrowing = library.saving?.narrowedBy;
  return narrowing && mayHaveAny(optionsOfCall(cls.model, path.saved.node, narrowing), narrowing) ? undefined : path.written;
}

export function leftOutFields(
  cls: ClassInfo,
  library: LibraryTransform,
  node: CallNode,
  spec: CallSpec,
  given: ReadonlySet<string>,
): FieldInfo[] {
  const { required } = library.fields;
  const shape = libraryShapeOf(cls, library);
  const absent = required && spec.requires ? shape.fields.filter(({ name, facts }) => !given.has(name) && holds(facts, required)) : [];
  const written = absent.length > 0 ? writtenBeforeCheck(cls, library, node, spec) : undefined;
  if (!written) return [];
  const filled = new Set([...given, ...written]);
  if (spec.updatesByKey && namesStoredRow(shape, filled)) return [];

  const unfilled = absent.filter((field) => {
    const { name, member } = field;
    if (filled.has(name) || hasStandIn(shape, field, filled)) return false;
    return !(member && hasForeignDecorator(member)) && (spec.plain || !isSetByConstruction(cls, name));
  });
  if (unfilled.length === 0) return [];
  const bySetters = spec.plain ? [] : [...given].flatMap((key) => effectsOfWrite(cls, library, key));
  const effects = [...bySetters, ...hookEffects(cls, library).filter(({ needsInstance }) => !(spec.plain && needsInstance))];
  const hooked = new Set(shape.fields.map(({ name }) => name).filter((name) => effects.some((one) => maySet(one, name))));
  return unfilled.filter((field) => !hooked.has(field.name) && !hasStandIn(shape, field, hooked));
}
