// Most imports name a declaration of a nearby file, at most behind a barrel. Trees show that, which spares two questions to the compiler.
import * as ts from "typescript/ast";
import { ModifierFlags, type Node } from "typescript/ast";
import { cached, memoize } from "../workspace/memo.js";
import { isDeclarationFile, joinSpecifier } from "../workspace/sources.js";
import { identifiersNamed } from "./node-scan.js";
import type { Project } from "./project.js";
import { declaredAtTop } from "./scope.js";
import { hasModifier, isClass, keyText } from "./syntax.js";

/** What the compiler would take before a folder of the same name. */
const BEFORE_FOLDERS = [".tsx", ".d.ts", ".js", ".jsx"];
/** Past this many, asking the compiler is quicker. */
const MOST_TREES = 8;

/** The file that a relative specifier surely leads to. */
function plainTarget(project: Project, importer: string, specifier: string): string | undefined {
  if (!specifier.startsWith(".") || project.options.moduleSuffixes) return undefined;
  const written = joinSpecifier(importer, specifier);
  const isPlain = (file: string): boolean => project.isLoaded(file) && project.isOwn(file) && !isDeclarationFile(file);
  const namesFolder = /(?:^|\/)\.{0,2}$/.test(specifier);
  const beside = `${written.replace(/\.[jt]s$/, "")}.ts`;
  if (!namesFolder && isPlain(beside)) return beside;
  const index = `${written}/index.ts`;
  const hasRival = (): boolean =>
    BEFORE_FOLDERS.some((ending) => project.isLoaded(written + ending)) || project.packages.manifest(written) !== undefined;
  return isPlain(index) && !hasRival() ? index : undefined;
}

interface Barrel {
  /** `export { original as name } from`. */
  named: Map<string, { specifier: string; original: string }>;
  /** `export * from`. */
  whole: string[];
}

const barrelOf = memoize((tree: ts.SourceFile): Barrel => {
  const barrel: Barrel = { named: new Map(), whole: [] };
  for (const { exportClause, moduleSpecifier } of tree.statements.filter(ts.isExportDeclaration)) {
    const specifier = keyText(moduleSpecifier);
    if (specifier === undefined) continue;
    if (!exportClause) barrel.whole.push(specifier);
    for (const { name, propertyName } of exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [])
      barrel.named.set(keyText(name) ?? "", { specifier, original: keyText(propertyName ?? name) ?? "" });
  }
  return barrel;
});

const withStars = memoize((_project: Project) => new Map<string, boolean>());
const wholeTargets = memoize((_project: Project) => new WeakMap<ts.SourceFile, string[]>());

function isExportedAsItself(declaration: Node): boolean {
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const isPlain = isClass(declaration) || ts.isFunctionDeclaration(declaration) || ts.isVariableStatement(statement);
  return isPlain && hasModifier(statement, ModifierFlags.Export) && !hasModifier(statement, ModifierFlags.Default);
}

/** The text only spares trees: what it passes over is left to the compiler. */
function mayExport(project: Project, file: string, name: string): boolean {
  const text = project.text(file);
  const mayPassAllOn = cached(withStars(project), file, () => text.includes("export *"));
  const mayDeclare = (): boolean => ["class", "function", "const"].some((keyword) => text.includes(`${keyword} ${name}`));
  return mayPassAllOn || (text.includes(name) && (mayDeclare() || text.includes("export {")));
}

function exportedBy(project: Project, file: string | undefined, name: string, visited: Set<string>): readonly Node[] | undefined {
  if (file === undefined || visited.has(file) || visited.size >= MOST_TREES) return undefined;
  const tree = mayExport(project, file, name) ? project.tree(file) : undefined;
  if (!tree) return undefined;
  visited.add(file);
  const declarations = declaredAtTop(name, tree);
  if (declarations.length > 0 && isExportedAsItself(declarations[0])) return declarations;
  const { named, whole } = barrelOf(tree);
  const passed = named.get(name);
  if (passed) return exportedBy(project, plainTarget(project, file, passed.specifier), passed.original, visited);
  // Any export of the file's own comes before those of `export *`.
  if (whole.length === 0 || identifiersNamed(tree, name).length > 0) return undefined;
  const targets = cached(wholeTargets(project), tree, () => whole.flatMap((specifier) => plainTarget(project, file, specifier) ?? []));
  for (const target of targets) {
    const found = exportedBy(project, target, name, visited);
    if (found) return found;
  }
  return undefined;
}

/** The class, function or constant that an import names. Nothing where only the compiler can tell. */
export const plainExport = (project: Project, importer: string, specifier: string, name: string): readonly Node[] | undefined =>
  name === "default" || name === "*" ? undefined : exportedBy(project, plainTarget(project, importer, specifier), name, new Set());
