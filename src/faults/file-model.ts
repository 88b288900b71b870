import type { SourceFile } from "typescript/ast";
import type { Model } from "../model/model.js";
import type { FileModel } from "../model/types.js";
import { factoryClassesIn } from "../model/uses/factory-classes.js";
import { markersIn } from "../transforms/markers.js";
import { listedFieldsIn, misspeltOptions } from "./listed-keys.js";
import { lostChangesIn } from "./lost-changes/index.js";
import { lostOnCopyIn } from "./lost-on-copy.js";
import { erasingCopies } from "./erasing-copies.js";
import { refusedKeys } from "./refusals.js";
import { staleInSchemaLiterals } from "./schema-literals.js";
import { sharedAmongKeys } from "./shared-defaults.js";
import { staleAmongKeys } from "./stale-defaults.js";

export function unparsedFile(path: string, syntaxErrors: FileModel["syntaxErrors"]): FileModel {
  return {
    path,
    syntaxErrors,
    markerFaults: [],
    invalidKeys: [],
    lostChanges: [],
    erasingCopies: [],
    lostOnCopy: [],
    staleDefaults: [],
    sharedDefaults: [],
  };
}

export function fileModelOf(model: Model, path: string, tree: SourceFile): FileModel {
  const made = factoryClassesIn(model, tree);
  const listed = listedFieldsIn(model, tree);
  return {
    path,
    syntaxErrors: [],
    get lostOnCopy() {
      return lostOnCopyIn(model, tree);
    },
    get lostChanges() {
      return lostChangesIn(model, tree);
    },
    markerFaults: markersIn(model.linker, tree).flatMap(({ faults }) => faults),
    invalidKeys: [
      ...made.flatMap(({ library, fields }) => refusedKeys(library, fields, path, "invalid-field")),
      ...listed.flatMap((one) => misspeltOptions(one, path)),
    ],
    erasingCopies: erasingCopies(model, path, tree),
    staleDefaults: [...made, ...listed]
      .flatMap(({ library, fields }) => [
        ...refusedKeys(library, fields, path, "stale-default"),
        ...(library.fields.sharesDefaults ? staleAmongKeys(model, path, fields) : []),
      ])
      .concat(staleInSchemaLiterals(model, tree)),
    sharedDefaults: made.flatMap(({ library, fields }) => (library.fields.sharesDefaults ? sharedAmongKeys(model, path, fields) : [])),
  };
}
