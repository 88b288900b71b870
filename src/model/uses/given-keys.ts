// What a call's arguments are, as far as the text and the types tell.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { textOf } from "../../evaluate/values.js";
import { constantNamed, isModified } from "../../program/scope.js";
import { argumentsOf, type CallNode, fileContaining, isConstAssertion, keyText, unwrap } from "../../program/syntax.js";
import type { TsSymbol, Type } from "../../program/types.js";
import { isJavaScript } from "../../workspace/sources.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";

/** A value in a call: an expression, or only a type when it comes out of a variable. */
export interface Passed {
  /** Where a finding about it points. */
  node: Node;
  expression?: Node;
  type?: () => Type;
}

export interface GivenKey extends Passed {
  /** It is surely there. */
  certain: boolean;
  /** It is written in an object literal: in the call itself, or in a constant. Otherwise only a type names it. */
  written?: "in-call" | "elsewhere";
  /** The property of the type that names it. */
  symbol?: TsSymbol;
  /** A later spread may put this in the value's place. */
  replacement?: GivenKey;
}

export interface Given {
  keys: Map<string, GivenKey>;
  /** There may be other keys. */
  open: boolean;
  /** A type, not a literal, says that some keys are absent. */
  byType: boolean;
  /** Where it is open only because these objects have a class's type, and so may be of a subclass. */
  instances?: { cls: ClassInfo; node: Node }[];
}

const nothing = (): Given => ({ keys: new Map(), open: false, byType: false });
const anything = (): Given => ({ ...nothing(), open: true });

export const isUndefinedLiteral = (node: Node): boolean =>
  ts.isVoidExpression(node) || (ts.isIdentifier(node) && node.text === "undefined");

function spreadInto(target: Given, source: Given, conditional = false): void {
  for (const [name, key] of source.keys) {
    const earlier = target.keys.get(name);
    const certain = key.certain && !conditional;
    // A value that may or may not replace another leaves the type unknown.
    target.keys.set(
      name,
      earlier && !certain
        ? { node: earlier.node, certain: earlier.certain, written: earlier.written, replacement: key }
        : { ...key, certain },
    );
  }
  if (source.open)
    for (const [name, { node, certain, written }] of target.keys)
      if (!source.keys.has(name)) target.keys.set(name, { node, certain, written });
  const isExplained = [target, source].every(({ open, instances }) => !open || instances);
  if (source.open) target.instances = isExplained ? [...(target.instances ?? []), ...source.instances!] : undefined;
  target.open ||= source.open;
  target.byType ||= source.byType;
}

function ofLiteral(model: Model, literal: ts.ObjectLiteralExpression, place: Node | undefined, depth: number): Given {
  const given = nothing();
  for (const property of literal.properties) {
    if (ts.isSpreadAssignment(property)) {
      spreadInto(given, read(model, property.expression, place ?? property.expression, depth + 1));
      continue;
    }
    const name =
      keyText(property.name) ??
      (ts.isComputedPropertyName(property.name) ? textOf(model.linker.valueOf(property.name.expression)) : undefined);
    const expression = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property)
        ? property.name
        : undefined;
    if (name === undefined) spreadInto(given, anything());
    else given.keys.set(name, { node: place ?? property.name, expression, certain: true, written: place ? "elsewhere" : "in-call" });
  }
  return given;
}

function ofType(model: Model, node: Node, place: Node): Given {
  const { types } = model;
  const whole = types.at(node);
  const [type, ...others] = types.present(whole);
  const keys = type && others.length === 0 && !isJavaScript(fileContaining(node)) ? types.keys(type) : undefined;
  if (!keys) return anything();
  const cls = model.classOfType(type);
  const isInstance = cls !== undefined;
  const data = keys.filter(
    ({ symbol }) => !symbol.declarations.some(({ kind }) => kind === SyntaxKind.MethodDeclaration) && !symbol.name.startsWith("#"),
  );
  const entries = data.map(({ name, optional, symbol }): [string, GivenKey] => [
    name,
    { node: place, symbol, certain: !optional && type === whole && !isInstance, type: () => types.checker.getTypeOfSymbol(symbol) },
  ]);
  return { keys: new Map(entries), open: isInstance, byType: true, instances: cls && [{ cls, node }] };
}

const MOST_SPREADS = 20;

function read(model: Model, expression: Node, place: Node | undefined, depth: number): Given {
  const node = unwrap(expression);
  if (depth > MOST_SPREADS) return anything();
  if (isUndefinedLiteral(node) || node.kind === SyntaxKind.NullKeyword) return nothing();
  if (ts.isObjectLiteralExpression(node)) return ofLiteral(model, node, place, depth);
  const sides = ts.isConditionalExpression(node)
    ? [node.whenTrue, node.whenFalse]
    : ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken
      ? [node.right]
      : [];
  if (sides.length > 0) {
    const given = nothing();
    for (const side of sides) spreadInto(given, read(model, side, place, depth + 1), true);
    return given;
  }
  const constant = constantNamed(node);
  if (constant && isModified(constant)) return anything();
  const literal = constant && !constant.type ? unwrap(constant.initializer) : undefined;
  // An assertion may widen the type for code elsewhere to fill.
  const asserted = constant && ts.isAsExpression(constant.initializer) && !isConstAssertion(constant.initializer);
  if (literal && ts.isObjectLiteralExpression(literal) && !asserted) return ofLiteral(model, literal, place ?? node, depth + 1);
  return ofType(model, expression, place ?? node);
}

export const givenKeys = (model: Model, expression: Node | undefined): Given =>
  expression ? read(model, expression, undefined, 0) : nothing();

/** The arguments up to the first spread of unknown length, and whether there is one. */
export function flatArguments({ types }: Model, call: CallNode): { passed: Passed[]; open: boolean } {
  const passed: Passed[] = [];
  const add = (argument: Node): boolean => {
    if (!ts.isSpreadElement(argument)) return passed.push({ node: argument, expression: argument }) > 0;
    const list = unwrap(argument.expression);
    if (ts.isArrayLiteralExpression(list)) return [...list.elements].every(add);
    const elements = types.tupleElements(types.at(argument.expression));
    passed.push(...(elements ?? []).map((type) => ({ node: argument, type: () => type })));
    return elements !== undefined;
  };
  return { open: !argumentsOf(call).every(add), passed };
}

export const hasSpreadUpTo = (call: CallNode, index: number): boolean =>
  argumentsOf(call)
    .slice(0, index + 1)
    .some(ts.isSpreadElement);

/** The expression for an argument, or for a property of it that is written out. */
export function argumentAt(model: Model, call: CallNode, index: number, path: readonly string[]): Node | undefined {
  const argument = hasSpreadUpTo(call, index) ? undefined : argumentsOf(call)[index];
  return path.reduce<Node | undefined>((node, name) => node && givenKeys(model, node).keys.get(name)?.expression, argument);
}
