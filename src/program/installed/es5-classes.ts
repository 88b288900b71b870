// Finds the classes that are written, or were compiled, as a constructor function and assignments to its prototype.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { cached } from "../../workspace/memo.js";
import { identifiersNamed } from "../node-scan.js";
import { constantNamed, isGlobalMember, lookUp, referencesTo } from "../scope.js";
import { accessedKey, argumentsOf, calleeName, isAccess, keyText, nameOf, unwrap, wrapped } from "../syntax.js";
import { helperOf } from "./compiler-helpers.js";
import type { Piece } from "./rewrite.js";

const NOTHING = ["void 0"];

export type PlainFunction = ts.FunctionDeclaration | ts.FunctionExpression;

export interface Es5Member {
  name: string;
  kind: "method" | "get" | "set";
  isStatic: boolean;
  fn: PlainFunction | ts.MethodDeclaration | ts.AccessorDeclaration;
}

export interface Es5Class {
  fn: PlainFunction;
  base?: Node;
  members: Es5Member[];
  /** The expressions that a class declaration makes needless, each with what is left of it. */
  absorbed: Map<Node, Piece[]>;
}

export const isAssignment = (node: Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.EqualsToken;

/** `c` in `a = b = c`. */
export function assignedValue(expression: Node): Node {
  const node = unwrap(expression);
  return isAssignment(node) ? assignedValue(node.right) : node;
}

/** `a.b.c` as one text, for an expression that is only names. */
export function dottedName(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (!isAccess(node)) return ts.isIdentifier(node) ? node.text : undefined;
  const [owner, key] = [dottedName(node.expression), accessedKey(node)];
  return owner === undefined || key === undefined ? undefined : `${owner}.${key}`;
}

/** The statement list in which an expression runs whenever the list does. */
export function blockRunning(expression: Node): Node | undefined {
  const { parent } = wrapped(expression);
  if (ts.isExpressionStatement(parent) || ts.isReturnStatement(parent)) return parent.parent;
  if (ts.isVariableDeclaration(parent)) return parent.parent.parent.parent;
  const isSequence = ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.CommaToken;
  return isSequence || isAssignment(parent) || helperOf(parent) === "createclass" ? blockRunning(parent) : undefined;
}

const blockDeclaring = (fn: PlainFunction): Node | undefined => (ts.isFunctionDeclaration(fn) ? fn.parent : blockRunning(fn));

function functionIn(expression: Node): PlainFunction | undefined {
  const node = assignedValue(expression);
  if (ts.isFunctionExpression(node)) return node;
  if (!ts.isIdentifier(node)) return undefined;
  const [declaration, ...others] = lookUp(node.text, node);
  if (declaration && others.length === 0 && ts.isFunctionDeclaration(declaration)) return declaration;
  const initializer = constantNamed(node)?.initializer;
  const value = initializer && assignedValue(initializer);
  return value && ts.isFunctionExpression(value) ? value : undefined;
}

const propertyNamed = (literal: Node | undefined, name: string): Node | undefined =>
  literal && ts.isObjectLiteralExpression(literal) ? [...literal.properties].find((property) => nameOf(property) === name) : undefined;

function functionOfProperty(property: Node | undefined): Es5Member["fn"] | undefined {
  if (!property) return undefined;
  if (ts.isPropertyAssignment(property)) return functionIn(property.initializer);
  if (ts.isShorthandPropertyAssignment(property)) return functionIn(property.name);
  return ts.isMethodDeclaration(property) ? property : undefined;
}

function describedMembers(name: string | undefined, descriptor: Node | undefined, isStatic: boolean): Es5Member[] {
  return (["value", "get", "set"] as const).flatMap((part) => {
    const fn = functionOfProperty(propertyNamed(descriptor, part));
    return fn && name !== undefined ? [{ name, kind: part === "value" ? "method" : part, isStatic, fn }] : [];
  });
}

function literalMembers(literal: Node): Es5Member[] {
  return [...(ts.isObjectLiteralExpression(literal) ? literal.properties : [])].flatMap((property): Es5Member[] => {
    const name = nameOf(property);
    if (name === undefined || name === "constructor") return [];
    if (ts.isGetAccessorDeclaration(property)) return [{ name, kind: "get", isStatic: false, fn: property }];
    if (ts.isSetAccessorDeclaration(property)) return [{ name, kind: "set", isStatic: false, fn: property }];
    const fn = functionOfProperty(property);
    return fn ? [{ name, kind: "method", isStatic: false, fn }] : [];
  });
}

/** Babel's `[{ key: "name", value: function () {} }]`. */
function listedMembers(list: Node | undefined, isStatic: boolean): Es5Member[] {
  return [...(list && ts.isArrayLiteralExpression(list) ? list.elements : [])].flatMap((descriptor) => {
    const key = propertyNamed(descriptor, "key");
    const name = key && ts.isPropertyAssignment(key) && ts.isStringLiteral(key.initializer) ? key.initializer.text : undefined;
    return describedMembers(name, descriptor, isStatic);
  });
}

/** `Base` in `Base.prototype`. */
export function ownerOfPrototype(expression: Node | undefined): Node | undefined {
  const node = expression && unwrap(expression);
  return node && isAccess(node) && accessedKey(node) === "prototype" ? node.expression : undefined;
}

/** `Base` in `Object.create(Base.prototype)` and `new Base()`. */
function baseGivenBy(prototype: Node): Node | undefined {
  if (ts.isNewExpression(prototype)) return prototype.expression;
  if (!ts.isCallExpression(prototype)) return undefined;
  const [first] = argumentsOf(prototype);
  if (first && isGlobalMember(prototype.expression, "Object", "assign")) return baseGivenBy(unwrap(first));
  const parent = first && ts.isBinaryExpression(first) ? first.right : first;
  return isGlobalMember(prototype.expression, "Object", "create") ? ownerOfPrototype(parent) : undefined;
}

class Finder {
  readonly classes = new Map<PlainFunction, Es5Class>();

  constructor(private readonly tree: ts.SourceFile) {}

  addCall(call: ts.CallExpression): void {
    const helper = helperOf(call);
    const links = helper === "inherits" || helper === "inheritsloose" || calleeName(call) === "inherits";
    const [first, second, third] = links || helper === "createclass" ? argumentsOf(call) : [];
    const cls = first && this.classNamed(first, call);
    if (!cls) return;
    if (links) cls.base = second;
    else cls.members.push(...listedMembers(second, false), ...listedMembers(third, true));
    cls.absorbed.set(call, [first]);
  }

  addPrototype(prototype: Node): void {
    const owner = ownerOfPrototype(prototype);
    const fn = owner && this.functionNamed(owner);
    if (fn) this.addUse(fn, prototype);
  }

  addStatics({ fn, members }: Es5Class): void {
    const declaration = ts.isFunctionDeclaration(fn) ? fn : fn.parent;
    for (const { parent: target } of nameOf(declaration) === undefined ? [] : referencesTo(declaration)) {
      const assignment = target.parent;
      if (!isAccess(target) || !isAssignment(assignment) || assignment.left !== target) continue;
      const [name, value] = [accessedKey(target), assignedValue(assignment)];
      if (
        name !== undefined &&
        ts.isFunctionExpression(value) &&
        !this.classes.has(value) &&
        blockRunning(assignment) === blockDeclaring(fn)
      )
        members.push({ name, kind: "method", isStatic: true, fn: value });
    }
  }

  /** `use` is `Class.prototype`, or a variable that holds it. */
  private addUse(fn: PlainFunction, use: Node): void {
    const { parent } = use;
    if (ts.isVariableDeclaration(parent) && parent.initializer === use) {
      const aliases = referencesTo(parent).filter((alias) => !ts.isVariableDeclaration(alias.parent));
      for (const alias of aliases) this.addUse(fn, alias);
      // With its uses written out, what else is done to the prototype can be seen.
      const [cls, owner] = [this.classOf(fn, use), ownerOfPrototype(use)];
      if (!cls || !owner || !constantNamed(aliases[0] ?? use)) return;
      for (const alias of aliases) cls.absorbed.set(alias, [owner, ".prototype"]);
      cls.absorbed.set(use, NOTHING);
    } else if (isAssignment(parent) && parent.left === use) this.replacePrototype(fn, parent);
    else if (ts.isCallExpression(parent) && parent.arguments[0] === use) this.addCallOnPrototype(fn, parent);
    else if (isAccess(parent) && isAssignment(parent.parent) && parent.parent.left === parent) this.addAssignedMember(fn, parent.parent);
  }

  private addAssignedMember(fn: PlainFunction, assignment: ts.BinaryExpression): void {
    const cls = this.classOf(fn, assignment);
    const name = isAccess(assignment.left) ? accessedKey(assignment.left) : undefined;
    if (!cls || name === undefined || name === "constructor") return;
    if (name === "__proto__") cls.base = ownerOfPrototype(assignment.right);
    const method = functionIn(assignment.right);
    if (!method) return;
    cls.members.push({ name, kind: "method", isStatic: false, fn: method });
    if (ts.isExpressionStatement(assignment.parent) && assignment.right === method) cls.absorbed.set(assignment, NOTHING);
  }

  private replacePrototype(fn: PlainFunction, assignment: ts.BinaryExpression): void {
    const cls = this.classOf(fn, assignment);
    if (!cls) return;
    const value = unwrap(assignment.right);
    const merged = ts.isCallExpression(value) && isGlobalMember(value.expression, "Object", "assign") ? argumentsOf(value) : [value];
    cls.base = baseGivenBy(value) ?? cls.base;
    cls.members.push(...merged.flatMap(literalMembers));
    if (cls.base && ts.isCallExpression(value) && merged.length === 1 && ts.isExpressionStatement(assignment.parent))
      cls.absorbed.set(assignment, NOTHING);
  }

  private addCallOnPrototype(fn: PlainFunction, call: ts.CallExpression): void {
    const cls = this.classOf(fn, call);
    const [, second, third] = argumentsOf(call);
    if (!cls || !second) return;
    if (isGlobalMember(call.expression, "Object", "setPrototypeOf")) {
      cls.base = ownerOfPrototype(second);
      if (cls.base) cls.absorbed.set(call, NOTHING);
    } else if (isGlobalMember(call.expression, "Object", "defineProperty")) {
      const members = describedMembers(ts.isStringLiteral(second) ? second.text : undefined, third, false);
      cls.members.push(...members);
      if (members.length > 0) cls.absorbed.set(call, NOTHING);
    } else if (isGlobalMember(call.expression, "Object", "defineProperties") && ts.isObjectLiteralExpression(second)) {
      for (const property of [...second.properties].filter(ts.isPropertyAssignment))
        cls.members.push(...describedMembers(keyText(property.name), property.initializer, false));
    } else if (["assign", "extend"].includes(calleeName(call) ?? "")) cls.members.push(...argumentsOf(call).flatMap(literalMembers));
  }

  private classNamed(name: Node, site: Node): Es5Class | undefined {
    const fn = this.functionNamed(name);
    return fn && this.classOf(fn, site);
  }

  /** What is done to a prototype under a condition, or later, is no part of the class. */
  private classOf(fn: PlainFunction, site: Node): Es5Class | undefined {
    const block = blockRunning(site);
    if (!block || block !== blockDeclaring(fn)) return undefined;
    return cached(this.classes, fn, () => ({ fn, members: [], absorbed: new Map() }));
  }

  private functionNamed(name: Node): PlainFunction | undefined {
    if (!isAccess(name)) return functionIn(name);
    const dotted = dottedName(name);
    if (!dotted || !/^(?:module\.)?exports\b/.test(dotted)) return undefined;
    const assignment = identifiersNamed(this.tree, accessedKey(name) ?? "")
      .map(({ parent }) => parent.parent)
      .findLast((node) => isAssignment(node) && dottedName(node.left) === dotted);
    return assignment && functionIn(assignment);
  }
}

export function es5ClassesOf(tree: ts.SourceFile, calls: readonly ts.CallExpression[]): Es5Class[] {
  const finder = new Finder(tree);
  for (const call of calls) finder.addCall(call);
  for (const { parent } of identifiersNamed(tree, "prototype")) finder.addPrototype(parent);
  const classes = [...finder.classes.values()];
  for (const cls of classes) finder.addStatics(cls);
  return classes;
}
