// A compiler plugin describes fields that have no decorator, and completes the decorators that are there.
import path from "node:path";
import { nearest } from "../../config/paths.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { parseJson, readText } from "../../workspace/manifests.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";

const holdsText = (json: unknown, texts: readonly string[]): boolean =>
  typeof json === "object" && json !== null ? Object.values(json).some((value) => holdsText(value, texts)) : texts.includes(json as string);

/** A build file that is code is not run, so any string in it may be the plugin's name. */
function lists(file: string, names: readonly string[]): boolean {
  const text = readText(file) ?? "";
  const json = parseJson(text);
  return json ? holdsText(json, names) : text.split(/["'`]/).some((part) => names.includes(part));
}

const known = memoize((_model: Model) => new Map<string, boolean>());

/** Whether the build may run a library's plugin on the file of a class. */
export function mayUsePlugin({ model, file }: ClassInfo, library: LibraryTransform): boolean {
  const plugin = library.input?.describing?.plugin;
  const isListedIn = (folder: string): boolean =>
    cached(known(model), `${library.name}\0${folder}`, () => plugin!.files.some((name) => lists(path.join(folder, name), plugin!.names)));
  return plugin !== undefined && nearest(path.dirname(file), (folder) => isListedIn(folder) || undefined) === true;
}
