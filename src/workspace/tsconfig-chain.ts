import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { loadJsoncParser } from "../config/on-demand.js";
import { joinPath, nearest, realPath, resolvePath } from "../config/paths.js";
import { parseJson, readText, textAt, valueAt } from "./manifests.js";

/** A file that a tsconfig is made of, or a place where a missing one is looked for. */
export interface Link {
  file: string;
  json?: unknown;
}

const isFile = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isFile();

function exportedFile(specifier: string, importer: string): string[] {
  try {
    return [realPath(createRequire(importer).resolve(specifier))].filter((file) => file.endsWith(".json"));
  } catch {
    return [];
  }
}

/** Where an `extends` may lead, likeliest first. */
function placesOf(specifier: string, importer: string): string[] {
  const folder = path.dirname(importer);
  const spellings = (file: string): string[] => [file, `${file}.json`];
  if (/^\.\.?[\\/]/.test(specifier) || path.isAbsolute(specifier)) return spellings(resolvePath(folder, specifier.replaceAll("\\", "/")));
  const places: string[] = [];
  nearest(folder, (above) => {
    const installed = resolvePath(above, "node_modules", specifier);
    const main = textAt(parseJson(readText(joinPath(installed, "package.json"))), "tsconfig") ?? "tsconfig.json";
    places.push(...spellings(installed), resolvePath(installed, main));
    return places.find(isFile);
  });
  return [...exportedFile(specifier, importer), ...places];
}

/** A tsconfig and all that it extends, each before those that it overrides. The compiler does not tell which files it read. */
export function chainOf(file: string, seen = new Set<string>()): Link[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const json: unknown = loadJsoncParser().parse(readText(file) ?? "");
  const specifiers = [valueAt(json, "extends")].flat().filter((one) => typeof one === "string");
  const bases = specifiers.reverse().flatMap((specifier) => {
    const places = placesOf(specifier, file);
    const found = places.find(isFile);
    if (!found) return places.map((place) => ({ file: place }));
    // A package's own `extends` starts from where it really lies, which matters under pnpm.
    return chainOf(found.includes("/node_modules/") ? realPath(found) : found, seen);
  });
  return [{ file, json }, ...bases];
}
