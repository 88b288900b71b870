// Faults in the keys that a file gives to a library in an object, by a static call or a call that defines a class.
import type { SourceFile } from "typescript/ast";
import { misspelt } from "../config/nearest.js";
import { force, textOf } from "../evaluate/values.js";
import { type ClassLike, definedClassesIn } from "../model/library/defined-classes.js";
import { isMethodCall } from "../model/library/exports.js";
import { staticReceiver } from "../model/library/key-sources.js";
import { listingsOf } from "../model/library/listings.js";
import { fieldOfKey, librariesOfClass } from "../model/library/shape.js";
import type { Model } from "../model/model.js";
import { pointAt } from "../model/places.js";
import type { FieldInfo } from "../model/shape.js";
import type { Objection } from "../model/types.js";
import { indexOfTree } from "../program/index/file-index.js";
import { fileContaining } from "../program/syntax.js";
import type { LibraryTransform } from "../transforms/transform.js";
import { memoize } from "../workspace/memo.js";

export interface ListedFields {
  library: LibraryTransform;
  fields: FieldInfo[];
}

const listingCallsOf = memoize((model: Model): Set<string> => {
  const sources = model.presentLibraries.flatMap(({ fields }) => fields.sources ?? []);
  return new Set(sources.flatMap((source) => (source.in === "static-call" ? [source.name] : [])));
});

export function listedFieldsIn(model: Model, tree: SourceFile): ListedFields[] {
  const names = listingCallsOf(model);
  const calls = names.size > 0 ? indexOfTree(tree).calls((name) => names.has(name)) : [];
  const given = calls.filter(isMethodCall).flatMap((call) => staticReceiver(model, call.expression.expression) ?? []);
  return [...new Set<ClassLike>([...given, ...definedClassesIn(model, tree)])].flatMap((owner) =>
    librariesOfClass(owner).map((library) => ({
      library,
      fields: listingsOf(owner, library).flatMap(({ keys }) => keys.map((key) => fieldOfKey(key))),
    })),
  );
}

/** A project may keep options of its own there, so only one that was surely meant for the library counts. */
export function misspeltOptions({ library, fields }: ListedFields, file: string): Objection[] {
  const { options } = library.fields;
  return fields.flatMap(({ name: field, value }) => {
    const description = options && value && force(value);
    if (!options || description?.kind !== "object") return [];
    const given = description.entries.map(({ key }) => textOf(key));
    return description.entries.flatMap(({ key, node }): Objection[] => {
      const name = textOf(key);
      if (name === undefined || !node || fileContaining(node) !== file || options.known.includes(name)) return [];
      const mistaken = Object.entries(options.mistaken).find(([, names]) => names.includes(name))?.[0];
      const meant = mistaken ?? misspelt(name, options.known);
      if (meant === undefined || given.includes(meant) || given.includes(undefined)) return [];
      const message = `${library.name} ignores '${name}' on '${field}': it is no option of a field.`;
      return [{ location: pointAt(node), message, help: `Did you mean '${meant}'?`, likely: true }];
    });
  });
}
