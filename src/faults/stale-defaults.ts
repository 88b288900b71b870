// Defaults that read the clock or make a random value, in a place that runs once for all instances.
import { isPropertyAssignment, type Node } from "typescript/ast";
import { force } from "../evaluate/values.js";
import type { ClassInfo } from "../model/class-info.js";
import { isStore, type Store } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import type { ListedKey } from "../model/library/key-sources.js";
import type { Model } from "../model/model.js";
import { partIn, placeIn } from "../model/places.js";
import type { Objection } from "../model/types.js";
import { entryExpression, variationOf } from "../model/varying.js";
import { isInstalled } from "../program/installed/origins.js";
import { contains, fileContaining, locate, wrapped } from "../program/syntax.js";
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
    // An initializer runs for each instance, and so does what it passes to a specifier.
    if (given && member?.initializer && contains(member.initializer, given)) return [];
    return stale(cls.model, name, given, "Give a function as the default's factory, so that it runs for each instance.");
  });
}

const lastStores = (cls: ClassInfo): Store[] => [
  ...new Map(
    timelineOf(cls)
      .steps.filter(isStore)
      .map((step) => [step.key, step]),
  ).values(),
];

/** The expression that a stored value was made by, if an object that all instances share holds it. */
function sharedSource({ value, member }: Store): Node | undefined {
  const given = value.kind === "argument" ? value.fallback : value;
  const known = given && !member ? force(given) : undefined;
  return known?.kind === "call" && known.shared === "as-property" && !isInstalled(known.node) ? known.node : undefined;
}

function ofSharedObjects(cls: ClassInfo): Objection[] {
  const inherited = new Set(cls.parent ? lastStores(cls.parent).map(sharedSource) : []);
  return lastStores(cls).flatMap((store) => {
    const source = store.fromShared || store.value.kind === "argument" ? sharedSource(store) : undefined;
    // A constant beside the object names one value on purpose.
    if (!source || inherited.has(source) || !isPropertyAssignment(wrapped(source).parent)) return [];
    return stale(cls.model, store.key, source, "Make the defaults in a function, or give the field an initializer.").map((objection) => ({
      ...objection,
      location: fileContaining(source) === cls.file ? objection.location : placeIn(cls, partIn(cls, store) ?? cls.node),
      likely: true,
    }));
  });
}

export function staleDefaults(cls: ClassInfo): Objection[] {
  return [...ofSpecifiers(cls), ...ofSharedObjects(cls)];
}

/** Among the defaults that a library keeps once for all instances. */
export function staleAmongKeys(model: Model, file: string, keys: readonly Pick<ListedKey, "name" | "node">[]): Objection[] {
  return keys
    .filter(({ node }) => fileContaining(node) === file)
    .flatMap(({ name, node }) => stale(model, name, entryExpression(node), "Pass the value wherever an instance is made."))
    .map((objection) => ({ ...objection, likely: true }));
}
