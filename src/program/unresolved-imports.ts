import path from "node:path";
import { SyntaxKind } from "typescript/ast";
import { ImportGraph } from "./import-graph.js";
import { nodesOfKind } from "./node-scan.js";
import type { Project } from "./project.js";
import { escapeRegExp, keyText } from "./syntax.js";

const FILES_WORTH_A_GRAPH = 50;
const IMPORTS_WORTH_VERIFYING = 60;

/** Whether a specifier looks as if it stands in an import, and not merely after the word "from" in a sentence. */
function looksImportedIn(text: string, specifier: string): boolean {
  return new RegExp(
    String.raw`(?:(?:[}*]|\b(?:import|as)\s+[\w$]+)\s*from|\bimport|\brequire)\s*\(?\s*["']${escapeRegExp(specifier)}["']`,
  ).test(text);
}

const packageNameOf = (specifier: string): string =>
  specifier.startsWith(".") ? "-" : specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");

function hasStringLiteral(project: Project, file: string, text: string): boolean {
  return project.treesOf([file]).some((tree) => nodesOfKind(tree, SyntaxKind.StringLiteral).some((literal) => keyText(literal) === text));
}

function ambientModules({ types }: Project): RegExp[] {
  return types.checker.getAmbientModules().map(({ name }) => new RegExp(`^${escapeRegExp(name.slice(1, -1)).replace("\\*", ".*")}$`));
}

/** The specifiers in some files that lead to no file, no installed package and no `declare module`. */
export function unresolvedImportsOf(project: Project, files: readonly string[]): string[] {
  const checked = new Set(files);
  const { unresolved } = files.length > FILES_WORTH_A_GRAPH ? project.imports : new ImportGraph(project, files);
  const candidates = [...unresolved].flatMap(([specifier, importers]) => {
    const importer = importers.find((file) => checked.has(file) && looksImportedIn(project.text(file), specifier));
    return importer && !project.packages.installed(packageNameOf(specifier), path.dirname(importer)) ? [{ specifier, importer }] : [];
  });
  // Only the tree tells an import from a comment. With many, the note is due anyway and the trees are not worth fetching.
  const real = candidates.filter(
    ({ specifier, importer }) => candidates.length > IMPORTS_WORTH_VERIFYING || hasStringLiteral(project, importer, specifier),
  );
  const ambient = real.length > 0 ? ambientModules(project) : [];
  return real.map(({ specifier }) => specifier).filter((specifier) => !ambient.some((pattern) => pattern.test(specifier)));
}
