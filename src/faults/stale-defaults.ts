// Defaults that read the clock or make a random value, in a place that runs once for all instances.
import type { Node } from "typescript/ast";
import type { ClassInfo } from "../model/class-info.js";
import type { ListedKey } from "../model/library/key-sources.js";
import type { Model } from "../model/model.js";
import type { Objection } from "../model/types.js";
import { entryExpression, variationOf } from "../model/varying.js";
import { fileContaining, locate } from "../program/syntax.js";
import { ownShapeOf } from "./invalid-declarations.js";

function stale(model: Model, name: string, given: Node | undefined, help: string): Objection[] {
  const variation = given && variationOf(model, given);
  if (!given || !variation) return [];
  const message = `The default of '${name}' is ${variation}, computed once, so every instance gets the same one.`;
  return [{ location: locate(given), message, help }];
}

function ofSpecifiers(cls: ClassInfo): Objection[] {
  return (ownShapeOf(cls)?.fields ?? []).flatMap(({ name, member, specifier }) => {
    const given = member?.owner === cls ? specifier?.options.get("default") : undefined;
    return stale(cls.model, name, given, "Give a function as the default's factory, so that it runs for each instance.");
  });
}

export function staleDefaults(cls: ClassInfo): Objection[] {
  return ofSpecifiers(cls);
}

/** Among the defaults that a library keeps once for all instances. */
export function staleAmongKeys(model: Model, file: string, keys: readonly Pick<ListedKey, "name" | "node">[]): Objection[] {
  return keys
    .filter(({ node }) => fileContaining(node) === file)
    .flatMap(({ name, node }) => stale(model, name, entryExpression(node), "Pass the value wherever an instance is made."))
    .map((objection) => ({ ...objection, likely: true }));
}
