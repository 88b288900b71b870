import type { Node, SourceFile } from "typescript/ast";
import { librariesOf } from "../../model/library/shape.js";
import type { Model } from "../../model/model.js";
import type { Objection } from "../../model/types.js";
import { definedClassesIn } from "../../model/library/defined-classes.js";
import { type FileIndex, indexOfTree } from "../../program/index/file-index.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { memoize } from "../../workspace/memo.js";
import { changesInPlace } from "./in-place.js";
import { clearedReceivers, undefinedWrites } from "./undefined-writes.js";
import { unlistedWrites } from "./unlisted-writes.js";

/** What the libraries that store rows say of changes. */
interface Storage {
  libraries: LibraryTransform[];
  storing: ReadonlySet<string>;
  trackings: Parameters<typeof changesInPlace>[2];
  dropsUnlisted: boolean;
}

function describe(all: readonly LibraryTransform[]): Storage {
  const libraries = all.filter(({ saving }) => saving?.changes);
  return {
    libraries,
    storing: new Set(
      libraries.flatMap(({ saving, calls }) => [...saving!.savers, ...calls.flatMap(({ names, updatesRow }) => (updatesRow ? names : []))]),
    ),
    trackings: libraries.flatMap(({ saving }) => saving?.changes?.tracking ?? []),
    dropsUnlisted: libraries.some(({ saving }) => saving?.changes?.dropsUnlisted),
  };
}

const describePresent = memoize(describe);

/** The expressions whose types `lostChangesIn` will ask for. */
export function typedInLostChanges(model: Model, index: FileIndex): Node[] {
  const { libraries } = describePresent(model.presentLibraries);
  return libraries.length > 0 ? clearedReceivers(index, libraries) : [];
}

/** The changes to stored rows in a file that their library does not store. */
export function lostChangesIn(model: Model, tree: SourceFile): Objection[] {
  const defined = definedClassesIn(model, tree);
  const { libraries, storing, trackings, dropsUnlisted } =
    defined.length === 0
      ? describePresent(model.presentLibraries)
      : describe([...model.presentLibraries, ...defined.map(({ library }) => library)]);
  if (libraries.length === 0) return [];
  const index = indexOfTree(tree);
  // Asking for the type of every changed object is worth it only in a file that saves rows, or that has their methods.
  const handlesRows =
    (dropsUnlisted || trackings.length > 0) &&
    (index.calls((name) => storing.has(name)).length > 0 ||
      defined.length > 0 ||
      model.classesIn(tree).some((cls) => librariesOf(cls).some(({ saving }) => saving?.changes)));
  return [
    ...(handlesRows && dropsUnlisted ? unlistedWrites(model, index) : []),
    ...(handlesRows && trackings.length > 0 ? changesInPlace(model, index, trackings) : []),
    ...undefinedWrites(model, index, libraries),
  ];
}
