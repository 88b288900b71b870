import path from "node:path";
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import type { Project } from "./project.js";
import { constantNamed, lookUp } from "./scope.js";
import { accessedKey, enclosing, fileContaining, isAccess, keyText, unwrap } from "./syntax.js";

/** A value as a path from a module, or from the global object if there is no `module`. A default export adds no step. */
export interface ImportPath {
  module?: string;
  steps: string[];
}

const MOST_HOPS = 10;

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

/** The same as `importPathOf`, through the project's files that export a value again. */
export function originalPathOf(project: Project, expression: Node): ImportPath | undefined {
  let [found, file] = [importPathOf(expression), fileContaining(expression)];
  for (let hops = 0; found?.module !== undefined && hops < MOST_HOPS; hops++) {
    const target = project.moduleFiles(found.module, path.dirname(file)).find((one) => project.isOwn(one) && project.isLoaded(one));
    const tree = target === undefined ? undefined : project.tree(target);
    const original = tree && passedOnBy(tree, found.steps);
    if (!original) break;
    [found, file] = [original, target!];
  }
  return found;
}
