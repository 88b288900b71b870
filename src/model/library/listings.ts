// The keys that a class is given apart from decorators, whether it is declared or defined by a call.
import { textOf } from "../../evaluate/values.js";
import { combine, matches, optionFacts, optionOf } from "../../transforms/facts.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { cached, memoize } from "../../workspace/memo.js";
import { ClassInfo } from "../class-info.js";
import type { ClassLike } from "./defined-classes.js";
import { type ListedKey, type Listing, listObject, readKeySource } from "./key-sources.js";
import { storedTypeFacts, storedTypeOf } from "./stored-types.js";

function withStoredType({ fields: { storedTypes } }: LibraryTransform, key: ListedKey): ListedKey {
  if (!storedTypes || !key.value) return key;
  const type = storedTypeFacts(storedTypes, key.value, key.node);
  const hasNoOptions = storedTypeOf(storedTypes, key.value, key.node) !== undefined;
  return { ...key, facts: hasNoOptions ? type : combine(type, key.facts) };
}

function readListings(owner: ClassLike, library: LibraryTransform): Listing[] {
  const sources = (library.fields.sources ?? []).filter((source) => source.in !== "type-argument");
  const listings =
    owner instanceof ClassInfo
      ? sources.map((source) => readKeySource(owner, source))
      : [listObject(owner.model, owner.keys, owner.node, owner.name, owner.options)];
  return listings.map((listing) => ({ ...listing, keys: listing.keys.map((key) => withStoredType(library, key)) }));
}

const known = memoize((_owner: ClassLike) => new Map<unknown, Listing[]>());

export const listingsOf = (owner: ClassLike, library: LibraryTransform): Listing[] =>
  cached(known(owner), library.model, () => readListings(owner, library));

/** The name under which the library knows a class. */
export function registeredName(owner: ClassLike, library: LibraryTransform): string {
  const options = optionFacts(listingsOf(owner, library).flatMap((listing) => listing.options));
  return textOf(optionOf(options, library.model.recognise.registry?.nameOption)) ?? owner.name;
}

/** The first of the listed keys that is a primary key. */
export function listedPrimaryKey(owner: ClassLike, library: LibraryTransform): string | undefined {
  const { saving } = library;
  const keys = listingsOf(owner, library).flatMap((listing) => listing.keys);
  return saving && keys.find(({ facts }) => matches(facts, saving.primaryKey))?.name;
}
