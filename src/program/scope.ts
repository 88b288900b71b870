// Names are resolved here and not by the compiler, because each question to it costs a round trip between processes.
import * as ts from "typescript/ast";
import { type Node, NodeFlags, SyntaxKind } from "typescript/ast";
import { memoize } from "../workspace/memo.js";
import { DeclaredNames } from "./declared-names.js";
import { flatTreeOf } from "./flat-tree.js";
import { hasWord } from "./index/text-hints.js";
import { identifiersNamed, nodesOfKind } from "./node-scan.js";
import {
  accessedKey,
  calleeName,
  enclosing,
  FUNCTIONS,
  isAccess,
  isAssignmentOperator,
  isFunction,
  kindTest,
  nameOf,
  unwrap,
  wrapped,
} from "./syntax.js";

const isVarScope = (node: Node): node is Node => isFunction(node) || ts.isSourceFile(node) || ts.isModuleBlock(node);
const usesVar = memoize((tree: ts.SourceFile): boolean => hasWord(tree.text, "var"));

function hoistVars(names: DeclaredNames, scope: Node): void {
  if (!usesVar(scope.getSourceFile())) return;
  for (const list of nodesOfKind<ts.VariableDeclarationList>(scope, SyntaxKind.VariableDeclarationList)) {
    if (list.flags & NodeFlags.BlockScoped || list.parent.parent === scope || enclosing(list, isVarScope) !== scope) continue;
    for (const declaration of list.declarations) names.add(declaration);
  }
}

const namesIn = memoize((scope: Node): DeclaredNames => {
  const names = new DeclaredNames(flatTreeOf(scope.getSourceFile()));
  if (isFunction(scope)) {
    for (const parameter of scope.parameters) names.add(parameter);
    if (ts.isFunctionExpression(scope) && !names.has(nameOf(scope) ?? "")) names.add(scope);
  } else if (ts.isClassExpression(scope)) {
    names.add(scope);
  } else if (ts.isCatchClause(scope)) {
    if (scope.variableDeclaration) names.add(scope.variableDeclaration);
  } else if (ts.isCaseBlock(scope)) {
    for (const clause of scope.clauses) names.addStatementsOf(clause);
  } else if (ts.isForStatement(scope) || ts.isForInStatement(scope) || ts.isForOfStatement(scope)) {
    const { initializer } = scope;
    if (initializer && ts.isVariableDeclarationList(initializer) && initializer.flags & NodeFlags.BlockScoped) {
      for (const declaration of initializer.declarations) names.add(declaration);
    }
  } else {
    names.addStatementsOf(scope);
  }
  if (isVarScope(scope)) hoistVars(names, scope);
  return names;
});

const isScope = kindTest(
  ...FUNCTIONS,
  SyntaxKind.SourceFile,
  SyntaxKind.Block,
  SyntaxKind.ModuleBlock,
  SyntaxKind.CaseBlock,
  SyntaxKind.CatchClause,
  SyntaxKind.ClassExpression,
  SyntaxKind.ForStatement,
  SyntaxKind.ForInStatement,
  SyntaxKind.ForOfStatement,
);

/** The declarations that a value's name means at a node; none for a global. */
export function lookUp(name: string, at: Node): readonly Node[] {
  for (let scope: Node | undefined = at.parent; scope; scope = scope.parent) {
    const found = isScope(scope.kind) && namesIn(scope).get(name);
    if (found) return found;
  }
  return [];
}

export const declaredAtTop = (name: string, tree: ts.SourceFile): readonly Node[] => namesIn(tree).get(name) ?? [];

/** The identifiers that use a variable or parameter. */
export const referencesTo = memoize((declaration: Node): ts.Identifier[] => {
  const name = nameOf(declaration) ?? "";
  const scope = enclosing(declaration, isVarScope) ?? declaration.getSourceFile();
  return identifiersNamed(scope, name).filter((identifier) => {
    const isLabel = (identifier.parent as { name?: Node }).name === identifier && !ts.isShorthandPropertyAssignment(identifier.parent);
    return !isLabel && lookUp(name, identifier).includes(declaration);
  });
});

/** Whether an `export { … }` list has the name of a declaration. `referencesTo` takes such an entry for a label. */
export const isExportedByName = (declaration: Node): boolean =>
  nodesOfKind(declaration.getSourceFile(), SyntaxKind.ExportSpecifier).some((entry) => nameOf(entry) === nameOf(declaration));

/** Whether an expression is the target of an assignment, an increment, a destructuring or a `delete`. */
export function isWritten(expression: Node): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.left === node && isAssignmentOperator(parent.operatorToken.kind);
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === SyntaxKind.PlusPlusToken || parent.operator === SyntaxKind.MinusMinusToken;
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isWritten(parent);
  if (ts.isPropertyAssignment(parent) || ts.isSpreadAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return isWritten(parent.parent);
  return ts.isDeleteExpression(parent);
}

export function isReassigned(declaration: Node): boolean {
  if (ts.isVariableDeclaration(declaration) && declaration.parent.flags & NodeFlags.Const) return false;
  return referencesTo(declaration).some(isWritten);
}

/** Whether the object in a variable gains or loses properties in the variable's own scope. */
export function isModified(declaration: Node): boolean {
  return referencesTo(declaration).some((reference) => {
    const node = wrapped(reference);
    const { parent } = node;
    if (isAccess(parent)) return parent.expression === node && (isWritten(parent) || /^(push|unshift|splice)$/.test(nameOf(parent) ?? ""));
    return (
      ts.isCallExpression(parent) &&
      parent.arguments[0] === node &&
      /^(assign|defineProperty|defineProperties|set|merge|extend)$/.test(calleeName(parent) ?? "")
    );
  });
}

/** The variable that an identifier names, if it keeps the value that it starts with. */
export function constantNamed(node: Node): (ts.VariableDeclaration & { initializer: Node }) | undefined {
  const [declaration, ...others] = ts.isIdentifier(node) ? lookUp(node.text, node) : [];
  const fixed =
    declaration && others.length === 0 && ts.isVariableDeclaration(declaration) && declaration.initializer && !isReassigned(declaration);
  return fixed ? (declaration as ts.VariableDeclaration & { initializer: Node }) : undefined;
}

/** Whether an expression is a member of a global, such as `Object.assign`, and not of something else by that name. */
export function isGlobalMember(expression: Node, owner: string, ...members: string[]): boolean {
  const node = unwrap(expression);
  if (!isAccess(node) || !members.includes(accessedKey(node) ?? "")) return false;
  return ts.isIdentifier(node.expression) && node.expression.text === owner && lookUp(owner, node).length === 0;
}
