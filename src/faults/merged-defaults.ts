// A constructor or method that takes `Object.assign(DEFAULTS, passed)` for a new object.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import type { ClassInfo } from "../model/class-info.js";
import { timelineOf } from "../model/construction/timeline.js";
import { isSamePath } from "../model/life/holders.js";
import { causeAt } from "../model/places.js";
import { prototypeOf } from "../model/prototype-members.js";
import type { SharedDefault } from "../model/types.js";
import { isCallAmong } from "../model/uses/mutating-calls.js";
import { indexOfTree } from "../program/index/file-index.js";
import { nodesOfKind } from "../program/node-scan.js";
import type { Project } from "../program/project.js";
import { constantNamed, isExportedByName, lookUp, referencesTo } from "../program/scope.js";
import { accessedKey, contains, enclosing, hasModifier, isAccess, isFunction, locate, nameOf, unwrap, wrapped } from "../program/syntax.js";
import { MERGING_CALLS } from "../transforms/libraries/mutators.js";
import { memoizePair } from "../workspace/memo.js";

// Only names tell defaults from state that is meant to build up, and a use of them from a change to them.
const NAMES_DEFAULTS = /default/i;
const NAMES_A_CHANGE = /^[_#]?(config|configure|(set|update|change|extend|override|add|register)\w*Defaults?\w*|defaults)$/;
const MERGER_NAMES = new Set(MERGING_CALLS.flatMap(({ names }) => names.map((name) => name.split(".").at(-1))));

interface Merge {
  call: ts.CallExpression;
  target: Node;
  name: string;
}

/** The expression that takes a value in the end, if any does. */
function takerOf(expression: Node): Node | undefined {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return takerOf(parent);
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind !== SyntaxKind.EqualsToken)
    return parent.right === node ? takerOf(parent) : undefined;
  return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent) || ts.isArrowFunction(parent) ? undefined : parent;
}

/** The object that a call merges others into, and those others. */
function operandsOf(project: Project, call: ts.CallExpression): Node[] {
  const isMerger = isCallAmong(project, call, MERGING_CALLS);
  // jQuery takes a flag first for a deep merge.
  return isMerger ? [...call.arguments].filter((argument, index) => index > 0 || argument.kind !== SyntaxKind.TrueKeyword) : [];
}

const namesProperty = (node: Node): boolean =>
  (ts.isPropertyAccessExpression(node.parent) || ts.isPropertyAssignment(node.parent)) && node.parent.name === node;

export const mentionsParameter = (source: Node): boolean =>
  [source, ...nodesOfKind(source, SyntaxKind.Identifier)].some(
    (node) => ts.isIdentifier(node) && !namesProperty(node) && lookUp(node.text, node).some(ts.isParameterDeclaration),
  );

function rootOfPath(node: Node): Node {
  return isAccess(node) ? rootOfPath(unwrap(node.expression)) : node;
}

/** It was there before the call: a module's variable or import, or something that such a one or `this` holds. */
function outlivesCall(target: Node): boolean {
  const root = rootOfPath(target);
  const [declaration] = ts.isIdentifier(root) ? lookUp(root.text, root) : [];
  if (!declaration) return root.kind === SyntaxKind.ThisKeyword;
  return enclosing(declaration, isFunction) === undefined;
}

const mergesIn = memoizePair((tree: ts.SourceFile, project: Project): Merge[] =>
  indexOfTree(tree)
    .calls((name) => MERGER_NAMES.has(name))
    .flatMap((call) => {
      const [first, ...sources] = operandsOf(project, call);
      const target = first && unwrap(first);
      const name = target && (isAccess(target) ? accessedKey(target) : ts.isIdentifier(target) ? target.text : undefined);
      const taker = name !== undefined && NAMES_DEFAULTS.test(name) ? takerOf(call) : undefined;
      if (!taker || name === undefined || !outlivesCall(target) || !sources.some(mentionsParameter)) return [];
      return ts.isBinaryExpression(taker) && isSamePath(taker.left, target) ? [] : [{ call, target, name }];
    }),
);

/** Defaults that no other code can see cannot be changed for that code's sake. */
function isOnlyMergedInto(project: Project, target: Node): boolean {
  const constant = constantNamed(target);
  if (!constant || hasModifier(constant.parent.parent, ts.ModifierFlags.Export)) return false;
  const tree = constant.getSourceFile();
  const uses = referencesTo(constant).filter(({ parent }) => !ts.isTypeQueryNode(parent));
  return !isExportedByName(constant) && uses.every((use) => mergesIn(tree, project).some((merge) => merge.target === use));
}

/** What a construction stores under `this` is its own, unless the prototype holds it. */
function isOfOneInstance(cls: ClassInfo, target: Node): boolean {
  if (!isAccess(target) || rootOfPath(target).kind !== SyntaxKind.ThisKeyword) return false;
  const holder = unwrap(target.expression);
  if (isAccess(holder)) return accessedKey(holder) !== "constructor";
  return !cls.lineage.some((layer) => prototypeOf(layer).get(accessedKey(target) ?? "")?.kind === "value");
}

/** A getter or a decorator may give a new object each time, and a frozen one is not changed. */
function isKeptObject(cls: ClassInfo, target: Node): boolean {
  const { linker } = cls.model;
  if (!isAccess(target)) {
    const value = linker.valueOf(target);
    return value.kind === "object" && !value.frozen;
  }
  const key = accessedKey(target) ?? "";
  const holder = unwrap(target.expression);
  const isOwn = holder.kind === SyntaxKind.ThisKeyword || (isAccess(holder) && accessedKey(holder) === "constructor");
  const held = isOwn ? cls.value : linker.valueOf(holder);
  const owner = cls.model.classOfValue(held);
  if (!owner) return held.kind === "object" && linker.valueOf(target).kind === "object";
  const family = [...owner.lineage, ...cls.model.subclassesOf(owner)];
  const declarations = family.flatMap(({ node }) => [...node.members]).filter((member) => nameOf(member) === key);
  const isAssigned = (): boolean => family.some(({ node }) => indexOfTree(node.getSourceFile()).writesOf(key).length > 0);
  return declarations.length > 0 ? declarations.every(ts.isPropertyDeclaration) : isAssigned();
}

/** `judged` are the merges that the timeline already answers for. */
export function mergesInMethods(cls: ClassInfo, judged: readonly Node[]): SharedDefault[] {
  const { project } = cls.model;
  return mergesIn(cls.node.getSourceFile(), project).flatMap(({ call, target, name }): SharedDefault[] => {
    const member = [...cls.node.members].find((one) => contains(one, call));
    if (!member || judged.includes(call) || NAMES_A_CHANGE.test(nameOf(member) ?? "")) return [];
    const { followed } = timelineOf(cls);
    if ((ts.isConstructorDeclaration(member) || followed.has(member)) && isOfOneInstance(cls, target)) return [];
    // A method that hands the defaults back may be there to change them.
    if (ts.isReturnStatement(takerOf(call)!) && !isOnlyMergedInto(project, target)) return [];
    if (!isKeptObject(cls, target)) return [];
    const constant = constantNamed(target);
    const cause = constant && causeAt(constant.name, "made once, here, and changed by every call");
    return [{ name, location: locate(call), kind: "merge", cause, likely: true }];
  });
}
