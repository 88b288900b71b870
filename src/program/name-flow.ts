// Finds the files that can refer to a class as a value, by following its name through imports, exports and aliases.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { isScript } from "./import-graph.js";
import { LIMITS } from "../workspace/limits.js";
import { cached, memoize } from "../workspace/memo.js";
import { identifiersNamed, nodesOfKind } from "./node-scan.js";
import type { Project } from "./project.js";
import {
  accessedKey,
  type ClassNode,
  enclosing,
  fileContaining,
  hasModifier,
  isAccess,
  isClass,
  isFunction,
  isStatic,
  keyText,
  nameOf,
  wrapped,
} from "./syntax.js";

const DEFAULT = "default";
/** Past this many steps through namespaces and wrappers, taking every file that can see the class is cheaper. */
const MOST_DETOURS = 100;

const namesWithin = (node: Node): string[] =>
  (ts.isIdentifier(node) ? [node] : nodesOfKind<ts.Identifier>(node, SyntaxKind.Identifier)).map(({ text }) => text);

/** The names by which the rest of the project reaches what a top-level statement declares or exports. */
function namesGivenBy(statement: Node): string[] {
  if (ts.isVariableStatement(statement)) return [...statement.declarationList.declarations].flatMap(({ name }) => namesWithin(name));
  if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) return namesWithin(statement);
  if (ts.isExportAssignment(statement)) return [DEFAULT];
  if (ts.isExpressionStatement(statement)) {
    const { expression } = statement;
    return ts.isBinaryExpression(expression) && isAccess(expression.left)
      ? [nameOf(expression.left) === "exports" ? DEFAULT : (nameOf(expression.left) ?? DEFAULT)]
      : [];
  }
  const name = nameOf(statement);
  return [...(name === undefined ? [] : [name]), ...(hasModifier(statement, ts.ModifierFlags.Default) ? [DEFAULT] : [])];
}

/** The expressions that a value can come out of again. */
const CARRIERS = new Set([
  SyntaxKind.PropertyAssignment,
  SyntaxKind.ShorthandPropertyAssignment,
  SyntaxKind.SpreadAssignment,
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.ArrayLiteralExpression,
  SyntaxKind.PropertyAccessExpression,
  SyntaxKind.ElementAccessExpression,
  SyntaxKind.CallExpression,
  SyntaxKind.ConditionalExpression,
  SyntaxKind.BinaryExpression,
  SyntaxKind.ArrowFunction,
]);

/** The names that a value may end up under when it stands at a node. */
function namesReachedFrom(start: Node): string[] {
  if (ts.isSourceFile(start.parent)) return namesGivenBy(start);
  let node = wrapped(start);
  while (CARRIERS.has(node.parent.kind)) node = wrapped(node.parent);
  const isReturned = ts.isReturnStatement(node.parent);
  const isStored =
    ts.isVariableDeclaration(node.parent) ||
    ts.isExportAssignment(node.parent) ||
    ts.isExpressionStatement(node.parent) ||
    isStatic(node.parent);
  if (!isClass(start) && !isReturned && (!isStored || enclosing(node, isFunction))) return [];
  for (; !ts.isSourceFile(node.parent); node = node.parent) if (ts.isClassElement(node) && !isStatic(node)) return [];
  return namesGivenBy(node);
}

/** A name in a file that holds the class: directly, or as `member` of a module or object. */
interface Holder {
  file: string;
  name: string;
  member?: string;
  /** How many objects and calls lie between the class and this name. With none, its properties are something else. */
  wrappings: number;
}

function holdersMadeBy(identifier: ts.Identifier, holder: Holder): Holder[] {
  const { parent } = identifier;
  if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) return [{ ...holder, name: keyText(parent.name) ?? "" }];
  const isLabel =
    (parent as { name?: Node }).name === identifier && !ts.isShorthandPropertyAssignment(parent) && !ts.isPropertyAccessExpression(parent);
  if (ts.isBindingElement(parent)) return parent.name ? namesWithin(parent.name).map((name) => ({ ...holder, name })) : [];
  if (isLabel) return [];
  const value = ts.isPropertyAccessExpression(parent) && parent.name === identifier ? parent : identifier;
  const user = wrapped(value).parent;
  const property = isAccess(user) && user.expression === wrapped(value) ? accessedKey(user) : undefined;
  if (property !== undefined && (holder.member === undefined ? holder.wrappings === 0 : property !== holder.member)) return [];
  const isAlias =
    ts.isVariableDeclaration(user) || ts.isExportAssignment(user) || (ts.isBinaryExpression(user) && ts.isExpressionStatement(user.parent));
  const wrappings = holder.wrappings + (isAlias ? 0 : 1);
  return wrappings > LIMITS.wrappings
    ? []
    : namesReachedFrom(value).map((name) => ({ file: holder.file, name, wrappings, member: isAlias ? holder.member : undefined }));
}

function topStatement(node: Node): Node {
  while (!ts.isSourceFile(node.parent)) node = node.parent;
  return node;
}

const localsBySpecifier = memoize((tree: ts.SourceFile): Map<string | undefined, string[]> => {
  const locals = new Map<string | undefined, string[]>();
  for (const literal of tree.imports) cached(locals, keyText(literal), () => []).push(...namesGivenBy(topStatement(literal)));
  return locals;
});

/** The holders that other files get from an exported one. */
function holdersImporting(project: Project, holder: Holder): Holder[] {
  const { file, name } = holder;
  if (!project.isOwn(file) || isScript(project.text(file)))
    return project.ownFiles.filter((other) => project.text(other).includes(name)).map((other) => ({ ...holder, file: other }));
  const { byName, asDefault, passingOn, whole } = project.imports.takersOf(file);
  const throughModule = whole.flatMap(({ importer, specifier }) => {
    const text = project.text(importer);
    if (name !== DEFAULT && !text.includes(name) && !/\bexport\s*[{*]|\bexports?\s+default\b|\bexports\b/.test(text)) return [];
    const locals = project.treesOf([importer]).flatMap((tree) => localsBySpecifier(tree).get(specifier) ?? []);
    return [
      { ...holder, file: importer },
      ...locals.map((local): Holder => ({
        file: importer,
        name: local,
        wrappings: holder.wrappings,
        member: name === DEFAULT ? undefined : name,
      })),
    ];
  });
  const defaults = name === DEFAULT ? asDefault.map(({ importer, local }) => ({ ...holder, file: importer, name: local })) : [];
  return [...[...(byName.get(name) ?? []), ...passingOn].map((other) => ({ ...holder, file: other })), ...defaults, ...throughModule];
}

/** The files in which an expression may evaluate to a class, its own file included. */
export function filesReferringTo(project: Project, cls: ClassNode): ReadonlySet<string> {
  const home = fileContaining(cls);
  const files = new Set([home]);
  const holders = new Map<string, Holder>();
  const follow = (found: readonly Holder[]): void => {
    for (const holder of found) cached(holders, [holder.file, holder.name, holder.member, holder.wrappings].join("\0"), () => holder);
  };
  follow(namesReachedFrom(cls).map((name) => ({ file: home, name, wrappings: ts.isSourceFile(cls.parent) ? 0 : 1 })));
  let detours = 0;
  for (const holder of holders.values()) {
    const { file, name, wrappings, member } = holder;
    detours += project.imports.takersOf(file).whole.length + (wrappings > 0 || member ? 1 : 0);
    if (detours > MOST_DETOURS) return project.imports.dependentsOf([home]);
    if (project.text(file).includes(name) || name === DEFAULT) {
      files.add(file);
      for (const tree of project.treesOf([file]))
        follow(identifiersNamed(tree, name).flatMap((identifier) => holdersMadeBy(identifier, holder)));
    }
    follow(holdersImporting(project, holder));
  }
  return files;
}
