// Follows a plain copy of an instance, within its file, to the keys that are read from it.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { indexOfTree } from "../../program/index/file-index.js";
import { isGlobalMember, isReassigned, isWritten, lookUp, referencesTo } from "../../program/scope.js";
import {
  accessedKey,
  argumentsOf,
  calleeName,
  enclosing,
  type FunctionNode,
  isAccess,
  isFunction,
  keyText,
  nameOf,
  parametersOf,
  unwrap,
  wrapped,
} from "../../program/syntax.js";
import type { Model } from "../model.js";
import { hasSpreadUpTo } from "../uses/given-keys.js";
import { functionCalled } from "./callees.js";

export interface CopyUses {
  reads: { key: string; node: Node }[];
  written: Set<string>;
  /** It may get any key, or a prototype. */
  open: boolean;
}

const MOST_STEPS = 200;
const VISITORS = new Set(["map", "forEach", "filter", "find", "some", "every", "flatMap", "findIndex"]);
const SAME_ITEMS = new Set(["filter", "slice", "sort", "toSorted", "reverse", "toReversed"]);
const ONE_ITEM = new Set(["find", "findLast", "at", "pop", "shift"]);

class CopyWalk {
  readonly uses: CopyUses = { reads: [], written: new Set(), open: false };
  private readonly visited = new Set<Node>();

  constructor(private readonly model: Model) {}

  /** `isList`: the expression is an array of copies. */
  follow(expression: Node, isList: boolean): void {
    const node = wrapped(expression);
    const { parent } = node;
    if (this.visited.has(node) || this.visited.size > MOST_STEPS) return;
    this.visited.add(node);
    if (ts.isAwaitExpression(parent)) this.follow(parent, isList);
    else if (ts.isVariableDeclaration(parent)) this.intoBinding(parent, isList);
    else if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node)) this.outOf(node, isList);
    else if (ts.isCallExpression(parent) && parent.expression !== node) this.intoCall(parent, node, isList);
    else if (isAccess(parent) && parent.expression === node) return isList ? this.intoList(parent) : this.atKey(parent);
    else if (isList && ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
      this.intoBinding(parent.initializer.declarations[0], false);
  }

  intoBinding(declaration: Node, isList: boolean): void {
    const { name } = declaration as ts.VariableDeclaration;
    if (!name) return;
    if (ts.isIdentifier(name)) {
      if (!isReassigned(declaration)) for (const reference of referencesTo(declaration)) this.follow(reference, isList);
      return;
    }
    for (const element of [...name.elements].filter(ts.isBindingElement).filter(({ dotDotDotToken }) => !dotDotDotToken)) {
      const key = ts.isObjectBindingPattern(name) && !isList ? keyText(element.propertyName ?? element.name) : undefined;
      if (key !== undefined) this.uses.reads.push({ key, node: element });
      else if (isList && ts.isArrayBindingPattern(name)) this.intoBinding(element, false);
    }
  }

  private atKey(access: ts.PropertyAccessExpression | ts.ElementAccessExpression): void {
    const key = accessedKey(access);
    if (!isWritten(access)) return void (key !== undefined && this.uses.reads.push({ key, node: access }));
    if (key === undefined || key === "__proto__") this.uses.open = true;
    else if (!ts.isDeleteExpression(wrapped(access).parent)) this.uses.written.add(key);
  }

  private intoList(access: ts.PropertyAccessExpression | ts.ElementAccessExpression): void {
    if (ts.isElementAccessExpression(access)) return this.follow(access, false);
    const [method, call] = [access.name.text, access.parent];
    if (!ts.isCallExpression(call) || call.expression !== access) return;
    const [visitor] = argumentsOf(call).map(unwrap);
    const item = visitor && VISITORS.has(method) && isFunction(visitor) ? parametersOf(visitor)[0] : undefined;
    if (item) this.intoBinding(item, false);
    if (SAME_ITEMS.has(method) || ONE_ITEM.has(method)) this.follow(call, SAME_ITEMS.has(method));
  }

  private intoCall(call: ts.CallExpression, argument: Node, isList: boolean): void {
    const position = argumentsOf(call).indexOf(argument);
    const changers = ["assign", "setPrototypeOf", "defineProperty", "defineProperties"];
    if (position === 0 && isGlobalMember(call.expression, "Object", ...changers)) this.uses.open = true;
    if (isGlobalMember(call.expression, "Promise", "all", "resolve") || isGlobalMember(call.expression, "Object", "freeze"))
      return this.follow(call, isList);
    const fn = hasSpreadUpTo(call, position) || !this.isDeclaredHere(call) ? undefined : functionCalled(this.model, call);
    const parameter = fn && parametersOf(fn)[position];
    if (parameter && !parameter.dotDotDotToken) this.intoBinding(parameter, isList);
  }

  /** Asking which function a call runs costs a request, so only the file's own functions are looked into. */
  private isDeclaredHere({ expression }: ts.CallExpression): boolean {
    const callee = unwrap(expression);
    if (isAccess(callee)) return callee.expression.kind === SyntaxKind.ThisKeyword;
    const [declaration] = ts.isIdentifier(callee) ? lookUp(callee.text, callee) : [];
    return declaration !== undefined && (isFunction(declaration) || ts.isVariableDeclaration(declaration));
  }

  private outOf(result: Node, isList: boolean): void {
    const fn = enclosing(result, isFunction);
    const holder = fn && wrapped(fn).parent;
    if (!fn || !holder) return;
    if (ts.isCallExpression(holder)) return calleeName(holder) === "map" && !isList ? this.follow(holder, true) : undefined;
    for (const call of this.callsOf(fn, nameOf(fn) ?? nameOf(holder))) this.follow(call, isList);
  }

  private callsOf(fn: FunctionNode, name: string | undefined): ts.CallExpression[] {
    const calls = name === undefined ? [] : indexOfTree(fn.getSourceFile()).callsOf(name);
    return calls.filter((call) => functionCalled(this.model, call) === fn);
  }
}

/** `copy` is the expression that makes it, or the rest element that holds it. */
export function usesOfCopy(model: Model, copy: Node): CopyUses {
  const walk = new CopyWalk(model);
  if (ts.isBindingElement(copy)) walk.intoBinding(copy, false);
  else walk.follow(copy, false);
  return walk.uses;
}
