import * as ts from "typescript/ast";
import { ModifierFlags, type Node, SyntaxKind } from "typescript/ast";
import type { Location } from "../workspace/location.js";
import { memoize } from "../workspace/memo.js";
import { offsetOnDisk } from "./installed/origins.js";

export type ClassNode = ts.ClassDeclaration | ts.ClassExpression;
export type CallNode = ts.CallExpression | ts.NewExpression;
export type AccessNode = ts.PropertyAccessExpression | ts.ElementAccessExpression;
export type FunctionNode =
  | ts.FunctionDeclaration
  | ts.FunctionExpression
  | ts.ArrowFunction
  | ts.MethodDeclaration
  | ts.ConstructorDeclaration
  | ts.GetAccessorDeclaration
  | ts.SetAccessorDeclaration;

/** Quicker than a `Set`, for the tests that nearly every node meets. */
export function kindTest(...kinds: SyntaxKind[]): (kind: SyntaxKind) => boolean {
  const table = new Uint8Array(SyntaxKind.Count);
  for (const kind of kinds) table[kind] = 1;
  return (kind) => table[kind] === 1;
}

export const FUNCTIONS = [
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.FunctionExpression,
  SyntaxKind.ArrowFunction,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.Constructor,
  SyntaxKind.GetAccessor,
  SyntaxKind.SetAccessor,
];

export const WRAPPERS = [
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.AsExpression,
  SyntaxKind.SatisfiesExpression,
  SyntaxKind.NonNullExpression,
  SyntaxKind.TypeAssertionExpression,
  SyntaxKind.ExpressionWithTypeArguments,
];

const isFunctionKind = kindTest(...FUNCTIONS);
export const isWrapperKind = kindTest(...WRAPPERS);

export const isClass = (node: Node): node is ClassNode => ts.isClassDeclaration(node) || ts.isClassExpression(node);
export const isFunction = (node: Node): node is FunctionNode => isFunctionKind(node.kind);
export const isAccess = (node: Node): node is AccessNode => ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
export const isCall = (node: Node): node is CallNode => ts.isCallExpression(node) || ts.isNewExpression(node);
export const isAssignmentOperator = (kind: SyntaxKind): boolean => kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;

/** The expression inside parentheses and type assertions, which do nothing at run time. */
export function unwrap(node: Node): Node {
  while (isWrapperKind(node.kind)) node = (node as ts.ParenthesizedExpression).expression;
  return node;
}

/** The outermost parentheses or assertion around an expression. */
export function wrapped(node: Node): Node {
  while (isWrapperKind(node.parent.kind)) node = node.parent;
  return node;
}

export function hasModifier(node: Node, flags: ModifierFlags): boolean {
  return (((node as ts.ModifiersBase).modifierFlags ?? 0) & flags) !== 0;
}

export const isStatic = (node: Node): boolean => hasModifier(node, ModifierFlags.Static);

export function decoratorsOf(node: Node): ts.Decorator[] {
  const { modifiers } = node as ts.ModifiersBase;
  return modifiers ? modifiers.filter(ts.isDecorator) : [];
}

/** The text of a name or literal key. A computed key has none. */
export function keyText(name: Node | undefined): string | undefined {
  if (!name) return undefined;
  if (ts.isIdentifier(name) || ts.isPrivateIdentifier(name)) return name.text;
  return literalText(ts.isComputedPropertyName(name) ? name.expression : name);
}

function literalText(node: Node): string | undefined {
  return ts.isStringLiteral(node) || ts.isNoSubstitutionTemplateLiteral(node) || ts.isNumericLiteral(node) ? node.text : undefined;
}

export const nameOf = (node: Node): string | undefined => keyText((node as { name?: Node }).name);

export function accessedKey(node: AccessNode): string | undefined {
  return ts.isPropertyAccessExpression(node) ? node.name.text : literalText(unwrap(node.argumentExpression));
}

export const argumentsOf = (call: CallNode): Node[] => (call.arguments ? [...call.arguments] : []);

/** The parameters that receive arguments, which a `this` parameter does not. */
export const parametersOf = memoize((fn: FunctionNode): ts.ParameterDeclaration[] =>
  [...fn.parameters].filter((parameter) => nameOf(parameter) !== "this"),
);

/** A JSDoc `@type` on a function adds a child that the compiler's client takes for the body. */
export function bodyOf(fn: FunctionNode): Node | undefined {
  let body: Node | undefined = fn.body;
  if (body && body.flags & ts.NodeFlags.Reparsed && ts.isTypeNode(body)) fn.forEachChild((child) => void (body = child));
  return body;
}

export function heritageOf(node: ClassNode): ts.ExpressionWithTypeArguments | undefined {
  for (const clause of node.heritageClauses ?? []) {
    if (clause.token === SyntaxKind.ExtendsKeyword) return clause.types[0] as ts.ExpressionWithTypeArguments | undefined;
  }
  return undefined;
}

export function enclosing<Found extends Node>(node: Node, test: (candidate: Node) => candidate is Found): Found | undefined {
  for (let above: Node | undefined = node.parent; above; above = above.parent) if (test(above)) return above;
  return undefined;
}

/** The class member or plain function that gives `this` its meaning at a node. */
export function thisOwner(node: Node): Node | undefined {
  const binds = (candidate: Node): candidate is Node =>
    (isFunction(candidate) && !ts.isArrowFunction(candidate)) ||
    ts.isPropertyDeclaration(candidate) ||
    ts.isClassStaticBlockDeclaration(candidate);
  return enclosing(node, binds);
}

export const fileContaining = (node: Node): string => node.getSourceFile().fileName;

export function contains(outer: Node, inner: Node): boolean {
  return outer.getSourceFile() === inner.getSourceFile() && outer.pos <= inner.pos && inner.end <= outer.end;
}

export function locate(node: Node): Location {
  const start = offsetOnDisk(node, node.getStart());
  return { file: fileContaining(node), start, end: Math.max(start, offsetOnDisk(node, node.end)) };
}

/** Where a declaration's name is, or its first word if it has none. */
export function locateName(node: Node): Location {
  const { name } = node as { name?: Node };
  if (name) return locate(name);
  const { file, start } = locate(node);
  return { file, start, end: start + (/^@?\w+/.exec(node.getText())?.[0].length ?? 1) };
}

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** A pattern for any of some names as a whole word. */
export const wordPattern = (names: Iterable<string>): string => `(?<![\\w$])(?:${[...names].map(escapeRegExp).join("|")})(?![\\w$])`;

/** The last name of a callee: `save` in `users.save(user)`. */
export function calleeName({ expression }: CallNode): string | undefined {
  const callee = unwrap(expression);
  return isAccess(callee) ? accessedKey(callee) : keyText(callee);
}

/** Whether a type is written as one of some keywords, or as a union that has one. */
export function typeIncludes(type: Node | undefined, ...keywords: SyntaxKind[]): boolean {
  if (!type) return false;
  if (ts.isUnionTypeNode(type)) return [...type.types].some((one) => typeIncludes(one, ...keywords));
  if (ts.isParenthesizedTypeNode(type)) return typeIncludes(type.type, ...keywords);
  return keywords.includes(ts.isLiteralTypeNode(type) ? type.literal.kind : type.kind);
}

/** The last name of a type reference: `Date`, or `KwOnly` in `lib.KwOnly`. */
export function typeNameOf(type: Node | undefined): string | undefined {
  if (!type || !ts.isTypeReferenceNode(type)) return undefined;
  return keyText(ts.isQualifiedName(type.typeName) ? type.typeName.right : type.typeName);
}

export const isConstAssertion = (node: Node): boolean =>
  (ts.isAsExpression(node) || ts.isTypeAssertion(node)) && typeNameOf(node.type) === "const";
