import type { Node } from "typescript/ast";
import { constantNamed, referencesTo } from "../../program/scope.js";
import { unwrap } from "../../program/syntax.js";
import { matches } from "../../transforms/facts.js";
import type { Model } from "../model.js";
import type { Outline } from "../shape.js";
import { variationOf } from "../varying.js";

/** A random value that is made on the spot, or is used here for the first time. */
function isFresh(model: Model, value: Node): boolean {
  const node = unwrap(value);
  const constant = constantNamed(node);
  if (!constant) return variationOf(model, node) === "a random value";
  return referencesTo(constant)[0] === node && variationOf(model, constant.initializer) === "a random value";
}

/** Whether the primary key among some keys may be that of a row which exists. */
export function mayNameStoredRow(
  { fields, transform: { saving } }: Outline,
  model: Model,
  keys: ReadonlySet<string>,
  valuesOf: (key: string) => (Node | undefined)[],
): boolean {
  const parts = fields.filter(({ name, facts }) => saving && keys.has(name) && matches(facts, saving.primaryKey) !== false);
  const isNew = (values: (Node | undefined)[]): boolean => values.length > 0 && values.every((value) => value && isFresh(model, value));
  return parts.length > 0 && !parts.some(({ name }) => isNew(valuesOf(name)));
}
