// Finds the files that can refer to a class as a value, by following its name through imports, exports and aliases.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { identifiersNamed, nodesOfKind } from "./node-scan.js";
import type { Project } from "./project.js";
import { type ClassNode, fileContaining, hasModifier, isAccess, isClass, isFunction, isStatic, keyText, nameOf, wordPattern, wrapped } from "./syntax.js";

const DEFAULT = "default";

const namesWithin = (node: Node): string[] => (ts.isIdentifier(node) ? [node] : nodesOfKind<ts.Identifier>(node, SyntaxKind.Identifier)).map(({ text }) => text);

/** The names by which the rest of the project reaches what a top-level statement declares or exports. */
function namesGivenBy(statement: Node): string[] {
  if (ts.isVariableStatement(statement)) return [...statement.declarationList.declarations].flatMap(({ name }) => namesWithin(name));
  if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) return namesWithin(statement);
  if (ts.isExportAssignment(statement)) return [DEFAULT];
  if (ts.isExpressionStatement(statement)) {
    const { expression } = statement;
    return ts.isBinaryExpression(expression) && isAccess(expression.left) ? [nameOf(expression.left) === "exports" ? DEFAULT : (nameOf(expression.left) ?? DEFAULT)] : [];
  }
  const name = nameOf(statement);
  return [...(name === undefined ? [] : [name]), ...(hasModifier(statement, ts.ModifierFlags.Default) ? [DEFAULT] : [])];
}

/** The names that a value may end up under when it stands at a node. */
function namesReachedFrom(start: Node): string[] {
  let isKept = isClass(start);
  let node = start;
  for (; !ts.isSourceFile(node.parent); node = node.parent) {
    const { parent } = node;
    const isInstanceCode = ts.isClassElement(node) && isClass(parent) && !isStatic(node);
    if (isInstanceCode || ts.isDecorator(node) || ts.isNewExpression(parent) || (ts.isHeritageClause(node) && !isClass(start))) return [];
    isKept ||= ts.isReturnStatement(node) || ts.isVariableDeclaration(node);
    if (isFunction(parent) && !isKept && ts.isBlock(node)) return [];
  }
  return namesGivenBy(node);
}

function aliasesMadeBy(identifier: ts.Identifier, className: string | undefined): string[] {
  const { parent } = identifier;
  if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) return [keyText(parent.name) ?? ""];
  if (ts.isImportClause(parent) || ts.isNamespaceImport(parent) || isClass(parent)) return [];
  const isType = ts.isTypeReferenceNode(parent) || ts.isQualifiedName(parent);
  const user = wrapped(identifier).parent;
  const usesOwnMember = identifier.text === className && isAccess(user) && user.expression === wrapped(identifier);
  return isType || usesOwnMember ? [] : namesReachedFrom(identifier);
}

function topStatement(node: Node): Node {
  while (!ts.isSourceFile(node.parent)) node = node.parent;
  return node;
}

/** The files in which an expression may evaluate to a class, its own file included. */
export function filesReferringTo(project: Project, cls: ClassNode): Set<string> {
  const home = fileContaining(cls);
  const files = new Set([home]);
  const className = nameOf(cls);
  const pending = new Map<string, { name: string; file: string }>();
  const follow = (names: readonly string[], file: string): void => {
    for (const name of names) if (!pending.has(`${name}\0${file}`)) pending.set(`${name}\0${file}`, { name, file });
  };
  follow(namesReachedFrom(cls), home);
  const searched = new Set<string>();
  for (const { name, file } of pending.values()) {
    if (name === DEFAULT) {
      for (const { importer, specifier } of project.imports.importsOf(file)) {
        files.add(importer);
        const literals = project.treesOf([importer]).flatMap(({ imports }) => imports.filter((literal) => keyText(literal) === specifier));
        follow(literals.flatMap((literal) => namesGivenBy(topStatement(literal))), importer);
      }
      continue;
    }
    const word = new RegExp(wordPattern([name]));
    const naming = [...project.imports.dependentsOf([file])].filter((other) => !searched.has(`${name}\0${other}`) && project.text(other).includes(name) && word.test(project.text(other)));
    for (const tree of project.treesOf(naming)) {
      const other = fileContaining(tree);
      files.add(other);
      searched.add(`${name}\0${other}`);
      follow(identifiersNamed(tree, name).flatMap((identifier) => aliasesMadeBy(identifier, className)), other);
    }
  }
  return files;
}
