import type { SourceFile } from "typescript/ast";
import { markersIn } from "../transforms/markers.js";
import { sharedAmongKeys } from "../faults/shared-defaults.js";
import { refusedKeys } from "./library/refusals.js";
import type { Model } from "./model.js";
import type { FileModel } from "./types.js";
import { factoryClassesIn } from "./uses/factory-classes.js";

export function unparsedFile(path: string, syntaxErrors: FileModel["syntaxErrors"]): FileModel {
  return { path, syntaxErrors, markerFaults: [], invalidKeys: [], sharedDefaults: [] };
}

export function fileModelOf(model: Model, path: string, tree: SourceFile): FileModel {
  const made = factoryClassesIn(model, tree);
  return {
    ...unparsedFile(path, []),
    markerFaults: markersIn(model.linker, tree).flatMap(({ faults }) => faults),
    invalidKeys: made.flatMap(({ library, fields }) => refusedKeys(model, library, fields, path)),
    sharedDefaults: made.flatMap(({ library, fields }) => (library.sharesDefaults ? sharedAmongKeys(model, path, fields) : [])),
  };
}
