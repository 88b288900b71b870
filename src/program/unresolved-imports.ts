import fs from "node:fs";
import path from "node:path";
import { joinPath, realPath } from "../config/paths.js";
import { valueAt } from "../workspace/manifests.js";
import { isDependency } from "../workspace/sources.js";
import { ImportGraph } from "./import-graph.js";
import type { Project } from "./project.js";
import { escapeRegExp } from "./syntax.js";

export interface UnresolvedImport {
  specifier: string;
  importer: string;
  /** The package's name, when it is a library that has a model. */
  library?: string;
  /** The package may well be installed, where the compiler cannot read it. */
  isPlugAndPlay: boolean;
}

const FILES_WORTH_A_GRAPH = 50;

const packageNameOf = (specifier: string): string =>
  specifier.startsWith(".") ? "-" : specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");

function ambientModules({ types }: Project): RegExp[] {
  return types.checker.getAmbientModules().map(({ name }) => new RegExp(`^${escapeRegExp(name.slice(1, -1)).replace("\\*", ".*")}$`));
}

/** A package may also export styles, or code for another runtime. One that is linked in without its output exports nothing. */
function mayBeOtherFile(project: Project, specifier: string, importer: string): boolean {
  const owner = project.packages.installed(packageNameOf(specifier), path.dirname(importer));
  if (!owner) return false;
  const isSibling = !isDependency(realPath(owner.folder));
  const manifest = project.packages.manifest(owner.folder);
  const subpath = specifier.slice(packageNameOf(specifier).length + 1);
  if (/\.\w+$/.test(subpath) && !/\.[cm]?js$/.test(subpath)) return true;
  if (project.installed.buildsOf(specifier, importer).length > 0) return true;
  return !isSibling && (subpath === "" || valueAt(manifest, "exports") !== undefined || fs.existsSync(joinPath(owner.folder, subpath)));
}

/** The specifiers in some files that lead to no file, no installed package and no `declare module`. */
export function unresolvedImportsOf(project: Project, files: readonly string[], isModelled: (name: string) => boolean): UnresolvedImport[] {
  const checked = new Set(files);
  const { unresolved } = files.length > FILES_WORTH_A_GRAPH ? project.imports : new ImportGraph(project, files);
  const candidates = [...unresolved].flatMap(([specifier, importers]) => {
    const importer = importers.find((file) => checked.has(file));
    return importer && !mayBeOtherFile(project, specifier, importer) ? [{ specifier, importer }] : [];
  });
  const ambient = candidates.length > 0 ? ambientModules(project) : [];
  return candidates
    .filter(({ specifier }) => !ambient.some((pattern) => pattern.test(specifier)))
    .map(({ specifier, importer }) => {
      const name = packageNameOf(specifier);
      const isPlugAndPlay = !specifier.startsWith(".") && project.packages.isPlugAndPlay(path.dirname(importer));
      return { specifier, importer, library: isModelled(name) ? name : undefined, isPlugAndPlay };
    });
}
