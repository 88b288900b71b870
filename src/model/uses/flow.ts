// Follows an object forward through variables, copies and the project's own functions, to learn what is done with its keys.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { isReassigned, isWritten, referencesTo } from "../../program/scope.js";
import {
  accessedKey,
  type AccessNode,
  argumentsOf,
  isAccess,
  isCall,
  isFunction,
  keyText,
  nameOf,
  parametersOf,
  wrapped,
} from "../../program/syntax.js";
import { functionCalled } from "../life/callees.js";
import type { Model } from "../model.js";
import { hasSpreadUpTo } from "./given-keys.js";

/** An expression whose value is the object, or a shallow copy of it. */
export interface Holder {
  node: Node;
  /** For a copy, the keys that it left out or replaced. */
  without?: readonly string[];
}

export interface KeyUse {
  key: string;
  /** An access, or an element of a pattern. */
  node: AccessNode | ts.BindingElement;
  ofCopy: boolean;
}

export interface Flow {
  holders: Holder[];
  reads: KeyUse[];
  /** Keys that code gives a value or deletes, on the object or in a copy. */
  written: Set<string>;
  /** Keys that are written beside it in a literal that copies it. */
  supplied: Set<string>;
  /** Code writes or deletes keys that cannot be told. */
  altered: boolean;
  /** The whole object goes where it is not followed. */
  escapes: boolean;
}

const MOST_CALLS = 4;

class Follower {
  readonly flow: Flow = { holders: [], reads: [], written: new Set(), supplied: new Set(), altered: false, escapes: false };
  private readonly bound = new Set<Node>();

  constructor(private readonly model: Model) {}

  bind(declaration: ts.ParameterDeclaration | ts.VariableDeclaration | ts.BindingElement, without: Holder["without"], calls: number): void {
    const { name } = declaration;
    if (!name || this.bound.has(declaration)) return;
    this.bound.add(declaration);
    if (ts.isObjectBindingPattern(name)) return this.destructure(name, without, calls);
    if (!ts.isIdentifier(name) || isReassigned(declaration)) return void (this.flow.altered = this.flow.escapes = true);
    for (const node of referencesTo(declaration)) this.follow({ node, without }, calls);
  }

  follow(holder: Holder, calls: number): void {
    const { without } = holder;
    const node = wrapped(holder.node);
    const { parent } = node;
    this.flow.holders.push(holder);
    if (isAccess(parent) && parent.expression === node) this.access(parent, without);
    else if (ts.isAwaitExpression(parent)) this.follow({ node: parent, without }, calls);
    else if (ts.isVariableDeclaration(parent) && parent.initializer === node) this.bind(parent, without, calls);
    else if (ts.isSpreadAssignment(parent)) this.spread(parent, without, calls);
    else if (isCall(parent) && parent.expression !== node) this.pass(parent, node, without, calls);
    else if (!ts.isTypeQueryNode(parent) && !ts.isIfStatement(parent) && !ts.isPrefixUnaryExpression(parent)) this.flow.escapes = true;
  }

  private access(node: AccessNode, without: Holder["without"]): void {
    const key = accessedKey(node);
    if (key === undefined) this.flow[isWritten(node) ? "altered" : "escapes"] = true;
    else if (isWritten(node)) this.flow.written.add(key);
    else if (!without?.includes(key)) this.flow.reads.push({ key, node, ofCopy: without !== undefined });
  }

  private destructure(pattern: ts.ObjectBindingPattern, without: Holder["without"], calls: number): void {
    const taken = [...(without ?? [])];
    for (const node of pattern.elements) {
      const key = keyText(node.propertyName ?? node.name);
      if (node.dotDotDotToken) this.bind(node, taken, calls);
      else if (key !== undefined && !taken.includes(key)) this.flow.reads.push({ key, node, ofCopy: without !== undefined });
      if (key !== undefined && !node.dotDotDotToken) taken.push(key);
    }
  }

  private spread(spread: ts.SpreadAssignment, without: Holder["without"], calls: number): void {
    const named = [...(spread.parent as ts.ObjectLiteralExpression).properties].filter((entry) => nameOf(entry) !== undefined);
    for (const entry of named) this.flow.supplied.add(nameOf(entry)!);
    const replaced = named.filter(({ pos }) => pos > spread.pos).map((entry) => nameOf(entry)!);
    this.follow({ node: spread.parent, without: [...(without ?? []), ...replaced] }, calls);
  }

  private pass(call: ts.CallExpression | ts.NewExpression, argument: Node, without: Holder["without"], calls: number): void {
    const position = argumentsOf(call).indexOf(argument);
    const fn = calls < MOST_CALLS && !hasSpreadUpTo(call, position) ? functionCalled(this.model, call) : undefined;
    const parameter = fn?.body && parametersOf(fn)[position];
    if (parameter && !parameter.dotDotDotToken) return this.bind(parameter, without, calls + 1);
    this.flow.escapes = true;
    // A function such as `Object.assign` may give its first argument the keys of the others.
    for (const other of position === 0 ? argumentsOf(call).slice(1) : [])
      if (ts.isObjectLiteralExpression(other)) for (const entry of other.properties) this.flow.written.add(nameOf(entry) ?? "");
  }
}

export function flowFrom(model: Model, expression: Node): Flow {
  const follower = new Follower(model);
  follower.follow({ node: expression }, 0);
  return follower.flow;
}

export function flowFromParameter(model: Model, parameter: ts.ParameterDeclaration): Flow {
  const follower = new Follower(model);
  follower.bind(parameter, undefined, 0);
  return follower.flow;
}

/** The same for the object in one of the keys. */
export function flowOfField(model: Model, outer: Flow, key: string): Flow {
  const follower = new Follower(model);
  follower.flow.escapes = outer.escapes;
  for (const { node } of outer.reads.filter((read) => read.key === key)) {
    if (ts.isBindingElement(node)) follower.bind(node, undefined, 1);
    else follower.follow({ node }, 1);
  }
  return follower.flow;
}

const ITERATORS = ["map", "flatMap", "forEach", "filter", "find", "some", "every"];

/** The same for the elements of a list. */
export function flowOfElements(model: Model, list: Flow): Flow {
  const follower = new Follower(model);
  follower.flow.escapes = list.escapes;
  for (const holder of list.holders) {
    const { parent } = wrapped(holder.node);
    const call = ts.isPropertyAccessExpression(parent) && ITERATORS.includes(parent.name.text) ? parent.parent : undefined;
    const [callback] = call && isCall(call) ? argumentsOf(call) : [];
    const [parameter] = callback && isFunction(callback) ? parametersOf(callback) : [];
    if (parameter) follower.bind(parameter, undefined, 1);
    else if (ts.isElementAccessExpression(parent) && parent.expression === wrapped(holder.node)) follower.follow({ node: parent }, 1);
    else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
      follower.bind(parent.initializer.declarations[0], undefined, 1);
  }
  return follower.flow;
}
