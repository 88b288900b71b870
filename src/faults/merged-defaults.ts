// A method that takes `Object.assign(DEFAULTS, passed)` for a new object.
import * as ts from "typescript/ast";
import { ModifierFlags, type Node, SyntaxKind } from "typescript/ast";
import type { ClassInfo } from "../model/class-info.js";
import { timelineOf } from "../model/construction/timeline.js";
import { causeAt } from "../model/places.js";
import type { SharedDefault } from "../model/types.js";
import { indexOfTree } from "../program/index/file-index.js";
import { nodesOfKind } from "../program/node-scan.js";
import { constantNamed, isGlobalMember, lookUp, referencesTo } from "../program/scope.js";
import { contains, hasModifier, locate, nameOf, unwrap, wrapped } from "../program/syntax.js";
import { memoize } from "../workspace/memo.js";

// Only names tell defaults from state that is meant to build up, and a use of them from a change to them.
const NAMES_DEFAULTS = /default/i;
const NAMES_A_CHANGE = /^[_#]?(config|configure|(set|update|change|extend|override|add|register)\w*Defaults?\w*|defaults)$/;

interface Merge {
  call: ts.CallExpression;
  defaults: ts.VariableDeclaration;
}

/** Whether an expression's value is kept, passed on or returned. */
function isResultUsed(expression: Node): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return isResultUsed(parent);
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind === SyntaxKind.EqualsToken || (parent.right === node && isResultUsed(parent));
  return !ts.isExpressionStatement(parent) && !ts.isVoidExpression(parent) && !ts.isArrowFunction(parent);
}

function isUsedAsNewObject(reference: Node): boolean {
  const node = wrapped(reference);
  const call = node.parent;
  return (
    ts.isCallExpression(call) && call.arguments[0] === node && isGlobalMember(call.expression, "Object", "assign") && isResultUsed(call)
  );
}

/** Defaults that no other code can see cannot be changed for that code's sake. */
function privateDefaultsNamed(target: Node): ts.VariableDeclaration | undefined {
  const constant = ts.isIdentifier(target) && NAMES_DEFAULTS.test(target.text) ? constantNamed(target) : undefined;
  if (!constant || !ts.isObjectLiteralExpression(unwrap(constant.initializer))) return undefined;
  const statement = constant.parent.parent;
  if (!ts.isSourceFile(statement.parent) || hasModifier(statement, ModifierFlags.Export)) return undefined;
  const isExportedByName = nodesOfKind(statement.parent, SyntaxKind.ExportSpecifier).some((one) => nameOf(one) === nameOf(constant));
  const uses = referencesTo(constant).filter(({ parent }) => !ts.isTypeQueryNode(parent));
  return !isExportedByName && uses.every(isUsedAsNewObject) ? constant : undefined;
}

const mentionsParameter = (source: Node): boolean =>
  [source, ...nodesOfKind(source, SyntaxKind.Identifier)].some(
    (node) => ts.isIdentifier(node) && lookUp(node.text, node).some(ts.isParameterDeclaration),
  );

const mergesIn = memoize((tree: ts.SourceFile): Merge[] =>
  indexOfTree(tree)
    .calls((name) => name === "assign")
    .flatMap((call) => {
      const [target, ...sources] = call.arguments;
      const defaults = target && privateDefaultsNamed(unwrap(target));
      return defaults && sources.some(mentionsParameter) ? [{ call, defaults }] : [];
    }),
);

export function mergesInMethods(cls: ClassInfo): SharedDefault[] {
  return mergesIn(cls.node.getSourceFile()).flatMap(({ call, defaults }): SharedDefault[] => {
    const method = [...cls.node.members].find((member) => contains(member, call));
    if (!method || !(ts.isMethodDeclaration(method) || ts.isPropertyDeclaration(method))) return [];
    // What a construction merges is judged by its timeline.
    if (NAMES_A_CHANGE.test(nameOf(method) ?? "") || timelineOf(cls).sharedWrites.some(({ node }) => node === call)) return [];
    const cause = causeAt(defaults.name, "made once, here, and changed by every call");
    return [{ name: nameOf(defaults) ?? "", location: locate(call), kind: "merge", cause, likely: true }];
  });
}
