// A relation and the field that holds its key are two views of one stored column.
import { force, textOf } from "../../evaluate/values.js";
import { matches, optionOf } from "../../transforms/facts.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { FieldInfo, Outline } from "../shape.js";
import { classReturnedBy } from "./associations.js";
import { libraryDecorators } from "./member-facts.js";
import { libraryShapeOf } from "./shape.js";

/** A naming strategy may spell either name in another case. */
export const plain = (name: string): string => name.replaceAll("_", "").toLowerCase();

export const isRelation = ({ fields: { relations } }: LibraryTransform, { facts }: FieldInfo): boolean =>
  relations !== undefined && matches(facts, relations.are) !== false;

/** The primary keys of the class that a relation leads to; none if they cannot be told. */
function referencedKeys(library: LibraryTransform, { member }: FieldInfo): string[] {
  const known = member && libraryDecorators(member, library).find(({ implied }) => implied.$field);
  const target = member && classReturnedBy(member.owner.model, known?.application.args[0], member.node);
  const keys = target && library.saving ? libraryShapeOf(target, library).fields : [];
  return keys.filter(({ facts }) => matches(facts, library.saving!.primaryKey)).map(({ name }) => name);
}

/** Whether a field may hold the key of a relation. */
export function holdsKeyOf(library: LibraryTransform, relation: FieldInfo, column: FieldInfo): boolean {
  const { storedAs, relations } = library.fields;
  const joinColumn = optionOf(relation.facts, storedAs);
  const names = [column.name, textOf(optionOf(column.facts, storedAs)) ?? column.name].map(plain);
  if (textOf(joinColumn) !== undefined) return names.includes(plain(textOf(joinColumn)!));
  const isJoined = relations !== undefined && matches(relation.facts, relations.joined) !== false;
  const given = relation.member ? libraryDecorators(relation.member, library).flatMap(({ application }) => application.args) : [];
  if (isJoined && (joinColumn.kind !== "primitive" || given.some((argument) => force(argument).kind === "array"))) return true;
  const stem = plain(relation.name);
  const endings = isJoined || !names.some((name) => name.startsWith(stem)) ? [] : referencedKeys(library, relation).map(plain);
  return names.some((name) => (endings.length > 0 ? endings.some((ending) => name === stem + ending) : name.startsWith(stem)));
}

/** The relations whose key a field holds, or the fields that hold a relation's key. */
export function counterpartsOf({ fields }: Outline, library: LibraryTransform, field: FieldInfo): FieldInfo[] {
  return isRelation(library, field)
    ? fields.filter((other) => !isRelation(library, other) && holdsKeyOf(library, field, other))
    : fields.filter((other) => isRelation(library, other) && holdsKeyOf(library, other, field));
}
