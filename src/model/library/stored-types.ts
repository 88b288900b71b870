// Names the constant, such as `DataTypes.JSON`, with which a field says how it is stored.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { force, primitive, textOf, UNDEFINED, type Value } from "../../evaluate/values.js";
import { unwrap } from "../../program/syntax.js";
import { type Facts, isFromLibrary } from "../../transforms/facts.js";
import type { StoredTypes } from "../../transforms/record/fields.js";
import { entryExpression } from "../varying.js";

function nameOfValue(given: Value, names: readonly string[]): string | undefined {
  const value = force(given);
  if (value.kind === "call") return nameOfValue(value.callee, names);
  if (value.kind !== "named" || !isFromLibrary(value)) return names.find((name) => name === textOf(value));
  return names.includes(value.name) ? value.name : value.parent && nameOfValue(value.parent, names);
}

/** A model's file is often handed the object of constants as a parameter, so only the property tells. */
function nameAsWritten(expression: Node, names: readonly string[]): string | undefined {
  const node = unwrap(expression);
  if (ts.isPropertyAccessExpression(node) && names.includes(node.name.text)) return node.name.text;
  return ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isPropertyAccessExpression(node)
    ? nameAsWritten(node.expression, names)
    : undefined;
}

/** The stored type that a value is, given the entry of an object that holds it. */
export function storedTypeOf({ names }: StoredTypes, value: Value, entry?: Node): string | undefined {
  const written = force(value).kind === "object" ? undefined : entryExpression(entry);
  return nameOfValue(value, names) ?? (written && nameAsWritten(written, names));
}

/** The same for a field's description, which is either the type or an object of options. */
export function storedTypeIn(types: StoredTypes, description: Value, entry?: Node): string | undefined {
  const value = force(description);
  if (value.kind !== "object") return storedTypeOf(types, value, entry);
  const option = value.entries.findLast(({ key, uncertain }) => !uncertain && textOf(key) === types.option);
  return option && storedTypeOf(types, option.value, option.node);
}

/** Gives the type's name as the value of its option. */
export const storedTypeFacts =
  (types: StoredTypes, description: Value | undefined, entry?: Node): Facts =>
  (name) =>
    name === types.option && description ? primitive(storedTypeIn(types, description, entry)) : UNDEFINED;
