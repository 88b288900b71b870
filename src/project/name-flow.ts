// Finds the files that can refer to a class as a value, by following its name through imports, exports and aliases.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { isScript } from "./import-graph.js";
import { cached } from "./memo.js";
import { identifiersNamed, nodesOfKind } from "./node-scan.js";
import type { Project } from "./project.js";
import { accessedKey, type ClassNode, fileContaining, hasModifier, isAccess, isClass, isFunction, isStatic, keyText, nameOf, wrapped } from "./syntax.js";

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

/** A name in a file that holds the class: directly, or as `member` of a module or object. */
interface Holder {
  file: string;
  name: string;
  member?: string;
  /** It is the class itself, so its properties are something else. */
  direct: boolean;
}

function holdersMadeBy(identifier: ts.Identifier, holder: Holder): Holder[] {
  const { parent } = identifier;
  if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) return [{ ...holder, name: keyText(parent.name) ?? "" }];
  if (ts.isImportClause(parent) || ts.isNamespaceImport(parent) || isClass(parent) || ts.isTypeReferenceNode(parent) || ts.isQualifiedName(parent)) return [];
  const user = wrapped(identifier).parent;
  const property = isAccess(user) && user.expression === wrapped(identifier) ? accessedKey(user) : undefined;
  const isOtherProperty = property !== undefined && (holder.direct || (holder.member !== undefined && property !== holder.member));
  return isOtherProperty ? [] : namesReachedFrom(identifier).map((name) => ({ file: holder.file, name, direct: false }));
}

function topStatement(node: Node): Node {
  while (!ts.isSourceFile(node.parent)) node = node.parent;
  return node;
}

/** The holders that other files get from an exported one. */
function holdersImporting(project: Project, holder: Holder): Holder[] {
  const { file, name } = holder;
  if (!project.isOwn(file) || isScript(project.text(file))) return project.ownFiles.filter((other) => project.text(other).includes(name)).map((other) => ({ ...holder, file: other }));
  const { byName, passingOn, whole } = project.imports.takersOf(file);
  const throughModule = whole.flatMap(({ importer, specifier }) => {
    const text = project.text(importer);
    if (name !== DEFAULT && !text.includes(name) && !/\bexport\s*[{*]|\bexports?\s+default\b|\bexports\b/.test(text)) return [];
    const literals = project.treesOf([importer]).flatMap(({ imports }) => imports.filter((literal) => keyText(literal) === specifier));
    const locals = literals.flatMap((literal) => namesGivenBy(topStatement(literal)));
    return [{ ...holder, file: importer }, ...locals.map((local): Holder => ({ file: importer, name: local, direct: false, member: name === DEFAULT ? undefined : name }))];
  });
  return [...[...(byName.get(name) ?? []), ...passingOn].map((other) => ({ ...holder, file: other })), ...throughModule];
}

/** The files in which an expression may evaluate to a class, its own file included. */
export function filesReferringTo(project: Project, cls: ClassNode): Set<string> {
  const home = fileContaining(cls);
  const files = new Set([home]);
  const holders = new Map<string, Holder>();
  const follow = (found: readonly Holder[]): void => {
    for (const holder of found) cached(holders, [holder.file, holder.name, holder.member, holder.direct].join("\0"), () => holder);
  };
  follow(namesReachedFrom(cls).map((name) => ({ file: home, name, direct: ts.isClassDeclaration(cls) && ts.isSourceFile(cls.parent) })));
  for (const holder of holders.values()) {
    const { file, name } = holder;
    if (name === DEFAULT || project.text(file).includes(name)) {
      files.add(file);
      for (const tree of project.treesOf([file])) follow(identifiersNamed(tree, name).flatMap((identifier) => holdersMadeBy(identifier, holder)));
    }
    follow(holdersImporting(project, holder));
  }
  return files;
}
