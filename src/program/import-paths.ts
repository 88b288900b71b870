import path from "node:path";
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { identifiersNamed } from "./node-scan.js";
import type { Project } from "./project.js";
import { constantNamed, lookUp } from "./scope.js";
import { accessedKey, enclosing, fileContaining, isAccess, keyText, unwrap } from "./syntax.js";

/** A value as a path from a module, or from the global object if there is no `module`. A default export adds no step. */
export interface ImportPath {
  module?: string;
  steps: string[];
}

const MOST_HOPS = 10;

/** Some functions of some modules, or of the global object. A name is the path from there. */
export interface ListedPaths {
  modules?: readonly string[];
  names: readonly string[];
}

export const isListed = ({ module, steps }: ImportPath, { modules, names }: ListedPaths): boolean =>
  (module ? modules?.includes(module) === true : !modules) && names.includes(steps.join("."));

function descend(from: ImportPath | undefined, key: string | undefined): ImportPath | undefined {
  if (!from || key === undefined) return undefined;
  return key === "default" || key === "globalThis" ? from : { ...from, steps: [...from.steps, key] };
}

function moduleNamed(specifier: Node | undefined): ImportPath | undefined {
  const module = specifier && ts.isStringLiteral(specifier) ? specifier.text : undefined;
  return module === undefined ? undefined : { module, steps: [] };
}

function ofName(name: ts.Identifier, hops: number): ImportPath | undefined {
  const [declaration] = lookUp(name.text, name);
  if (!declaration) return descend({ steps: [] }, name.text);
  const importedKey = (): string | undefined => {
    const { propertyName, name: local } = declaration as ts.ImportSpecifier;
    return keyText(propertyName ?? local);
  };
  const imported = moduleNamed(enclosing(declaration, ts.isImportDeclaration)?.moduleSpecifier);
  if (imported) return ts.isImportSpecifier(declaration) ? descend(imported, importedKey()) : imported;
  if (ts.isImportEqualsDeclaration(declaration) && ts.isExternalModuleReference(declaration.moduleReference))
    return moduleNamed(declaration.moduleReference.expression);
  if (ts.isBindingElement(declaration) && ts.isVariableDeclaration(declaration.parent.parent)) {
    const { initializer } = declaration.parent.parent;
    return initializer && descend(importPathOf(initializer, hops + 1), importedKey());
  }
  const initializer = constantNamed(name)?.initializer;
  return initializer && importPathOf(initializer, hops + 1);
}

/** Where an expression's value comes from, as far as its own file says. The module need not be installed. */
export function importPathOf(expression: Node, hops = 0): ImportPath | undefined {
  const node = unwrap(expression);
  if (hops > MOST_HOPS) return undefined;
  if (ts.isIdentifier(node)) return ofName(node, hops);
  if (isAccess(node)) return descend(importPathOf(node.expression, hops), accessedKey(node));
  return ts.isCallExpression(node) && keyText(node.expression) === "require" ? moduleNamed(node.arguments[0]) : undefined;
}

/** Where a file of the project gets an export that it only passes on. */
function passedOnBy(tree: ts.SourceFile, [name, ...rest]: readonly string[]): ImportPath | undefined {
  for (const { exportClause, moduleSpecifier } of tree.statements.filter(ts.isExportDeclaration)) {
    const elements = exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [];
    const element = elements.find((one) => keyText(one.name) === name);
    const local = element && (element.propertyName ?? element.name);
    if (local) return rest.reduce(descend, moduleSpecifier ? descend(moduleNamed(moduleSpecifier), keyText(local)) : importPathOf(local));
  }
  return undefined;
}

/** The step back from a path into one of the project's files, with the file that takes it. */
function stepBack(project: Project, from: ImportPath, importer: string, seen = new Set<string>()): [ImportPath, string] | undefined {
  const files = from.module === undefined ? [] : project.moduleFiles(from.module, path.dirname(importer));
  const target = files.find((one) => project.isOwn(one) && project.isLoaded(one));
  const tree = target === undefined || seen.has(target) ? undefined : project.tree(target);
  if (!tree) return undefined;
  seen.add(target!);
  const original = passedOnBy(tree, from.steps);
  if (original) return [original, target!];
  // A default export is not among all that `export *` passes on, and a file's own declaration comes first.
  if (from.steps.length === 0 || identifiersNamed(tree, from.steps[0]).length > 0) return undefined;
  for (const { exportClause, moduleSpecifier } of tree.statements.filter(ts.isExportDeclaration)) {
    const all = exportClause ? undefined : moduleNamed(moduleSpecifier);
    const step = all && stepBack(project, { ...all, steps: from.steps }, target!, seen);
    if (step) return step;
  }
  return undefined;
}

/** The same as `importPathOf`, through the project's files that export a value again. */
export function originalPathOf(project: Project, expression: Node): ImportPath | undefined {
  let [found, file] = [importPathOf(expression), fileContaining(expression)];
  for (let hops = 0; found && hops < MOST_HOPS; hops++) {
    const step = stepBack(project, found, file);
    if (!step) break;
    [found, file] = step;
  }
  return found;
}
