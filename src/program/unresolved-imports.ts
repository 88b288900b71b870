import fs from "node:fs";
import path from "node:path";
import { joinPath, realPath } from "../config/paths.js";
import { valueAt } from "../workspace/manifests.js";
import { cached, memoize } from "../workspace/memo.js";
import { isDependency } from "../workspace/sources.js";
import { ImportGraph } from "./import-graph.js";
import { possibleSpecifiers } from "./index/text-hints.js";
import type { Project } from "./project.js";
import { escapeRegExp, keyText } from "./syntax.js";

export interface UnresolvedImport {
  specifier: string;
  importer: string;
  /** The package's name, when it is a library that has a model. */
  library?: string;
  /** The package may well be installed, where the compiler cannot read it. */
  isPlugAndPlay: boolean;
}

type Use = Pick<UnresolvedImport, "specifier" | "importer">;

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

/** The program reads a referenced project's sources in place of its output, which the resolver looks for in vain. */
function leadsToReferencedSource(project: Project, { specifier, importer }: Use): boolean {
  if (!project.packages.installed(packageNameOf(specifier), path.dirname(importer))) return false;
  const literal = project.tree(importer)?.imports.find((one) => keyText(one) === specifier);
  return literal !== undefined && project.types.checker.getSymbolAtLocation(literal) !== undefined;
}

/** Those of some files whose text may import each package. */
function possibleImporters(project: Project, files: readonly string[]): Map<string, string[]> {
  const byPackage = new Map<string, string[]>();
  for (const file of files.filter((one) => project.isLoaded(one))) {
    for (const specifier of possibleSpecifiers(project.text(file))) cached(byPackage, packageNameOf(specifier), () => []).push(file);
  }
  return byPackage;
}

const importersInShared = memoize((shared: Project) => possibleImporters(shared, shared.ownFiles));

/** A checked class may get a missing library through a base class in a file that is not checked. */
function missingLibrariesBehind(project: Project, checked: ReadonlySet<string>, isModelled: (name: string) => boolean): Use[] {
  if (checked.size >= project.ownFiles.length) return [];
  const lacks = (name: string, file: string): boolean =>
    !checked.has(file) && project.isLoaded(file) && !project.packages.installed(name, path.dirname(file));
  const importers = project.shared
    ? importersInShared(project.shared)
    : possibleImporters(
        project,
        project.ownFiles.filter((file) => !checked.has(file)),
      );
  const suspects = [...importers].flatMap(([name, files]) => (isModelled(name) ? files.filter((file) => lacks(name, file)) : []));
  if (suspects.length === 0) return [];
  const isImported = (file: string): boolean => {
    const dependents = project.imports.dependentsOf(file);
    return [...checked].some((one) => dependents.has(one));
  };
  return [...new ImportGraph(project, suspects).unresolved].flatMap(([specifier, files]) => {
    const importer = isModelled(packageNameOf(specifier)) ? files.find(isImported) : undefined;
    return importer ? [{ specifier, importer }] : [];
  });
}

/** The specifiers in some files that lead to no file, no installed package and no `declare module`. */
export function unresolvedImportsOf(project: Project, files: readonly string[], isModelled: (name: string) => boolean): UnresolvedImport[] {
  const checked = new Set(files);
  const { unresolved } = project.shared || files.length > FILES_WORTH_A_GRAPH ? project.imports : new ImportGraph(project, files);
  const direct = [...unresolved].flatMap(([specifier, importers]) => {
    const importer = importers.find((file) => checked.has(file));
    return importer && !mayBeOtherFile(project, specifier, importer) ? [{ specifier, importer }] : [];
  });
  const candidates = [...direct, ...missingLibrariesBehind(project, checked, isModelled)];
  const ambient = candidates.length > 0 ? ambientModules(project) : [];
  return candidates
    .filter(({ specifier }) => !ambient.some((pattern) => pattern.test(specifier)))
    .filter((use) => !leadsToReferencedSource(project, use))
    .map(({ specifier, importer }) => {
      const name = packageNameOf(specifier);
      const isPlugAndPlay = !specifier.startsWith(".") && project.packages.isPlugAndPlay(path.dirname(importer));
      return { specifier, importer, library: isModelled(name) ? name : undefined, isPlugAndPlay };
    });
}
