import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { SymbolFlags, TypeFlags } from "typescript/sync";
import { LIMITS } from "../workspace/limits.js";
import { isDependency } from "../workspace/sources.js";
import { constantNamed } from "./scope.js";
import { isCall, isFunction, nameOf, unwrap } from "./syntax.js";
import type { Type, Types } from "./types.js";

/**
 * Whether an expression could be given to a target type.
 *
 * The compiler typed the expression without knowing that target, so `{ side: "left" }` has become `{ side: string }`
 * and `new Set()` a set of `unknown`. Where it refuses such an expression, it is asked again about each part.
 */
export function fits(types: Types, expression: Node, target: Type): boolean {
  if (types.isUnknowable(target)) return true;
  const node = ts.isParenthesizedExpression(expression) ? expression.expression : expression;
  const source = types.at(node);
  if (typeFits(types, source, target)) return true;
  const options = types.present(target).filter((option) => types.isObject(option));
  if (ts.isConditionalExpression(node)) return fits(types, node.whenTrue, target) && fits(types, node.whenFalse, target);
  if (ts.isObjectLiteralExpression(node)) return options.some((option) => objectFits(types, node, option));
  if (ts.isArrayLiteralExpression(node)) return options.some((option) => arrayFits(types, node, option));
  if (ts.isBinaryExpression(node) && isChoice(node)) return fits(types, node.right, target);
  if (isFunction(node)) return options.some((option) => option.getCallSignatures().length > 0);
  if (ts.isTemplateExpression(node)) return types.present(target).some((option) => (option.flags & TypeFlags.StringLike) !== 0);
  const call = ts.isAwaitExpression(node) ? unwrap(node.expression) : node;
  if (isCall(call) && infersTypeArguments(types, call))
    return types.isObject(source) ? options.length > 0 : overlaps(types, source, target);
  const variable = ts.isShorthandPropertyAssignment(node.parent) ? types.checker.getShorthandAssignmentValueSymbol(node.parent) : undefined;
  if (variable && typeFits(types, types.checker.getTypeOfSymbol(variable), target)) return true;
  const constant = constantNamed(node);
  return (
    constant !== undefined &&
    !constant.type &&
    types.isObject(source) &&
    constant.end < node.pos &&
    fits(types, constant.initializer, target)
  );
}

export function typeFits(types: Types, source: Type, target: Type): boolean {
  return (
    types.isUnknowable(source) || types.isUnknowable(target) || types.isAssignable(source, target) || lacksUnseen(types, source, target)
  );
}

const MOST_LEVELS = 3;

/** An instance whose base does not resolve has members that the compiler cannot see, and counts as absent. */
function hasUnseenBase(types: Types, type: Type, depth = 0): boolean {
  const declarations = depth < LIMITS.ancestors && type.flags & TypeFlags.Object ? (type.getSymbol()?.declarations ?? []) : [];
  const handles = declarations.filter(({ kind }) => kind === ts.SyntaxKind.ClassDeclaration || kind === ts.SyntaxKind.InterfaceDeclaration);
  return handles.some((handle) => {
    const clauses = isDependency(handle.path) ? [] : [...((handle.resolve() as ts.ClassDeclaration | undefined)?.heritageClauses ?? [])];
    const bases = clauses.filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword).flatMap((clause) => [...clause.types]);
    return bases.map((base) => types.at(base)).some((base) => types.isUnknowable(base) || hasUnseenBase(types, base, depth + 1));
  });
}

/** Whether a type may be refused only for such members, its own or those of what it holds. */
function lacksUnseen(types: Types, source: Type, target: Type, level = 0): boolean {
  const options = types.present(target).filter((option) => types.isObject(option));
  const mayFit = (given: Type, expected: Type | undefined): boolean =>
    !expected || types.isUnknowable(given) || types.isAssignable(given, expected) || lacksUnseen(types, given, expected, level + 1);
  const partsMayFit = (one: Type, option: Type): boolean => {
    const [item, expectedItem] = [one.getNumberIndexType(), option.getNumberIndexType()];
    if (item && expectedItem) return lacksUnseen(types, item, expectedItem, level + 1);
    const pairs = (types.keys(option) ?? []).map(({ name, optional }) => ({ optional, name, given: types.property(one, name) }));
    if (!pairs.some(({ given }) => given && types.present(given).some((part) => hasUnseenBase(types, part.getNumberIndexType() ?? part))))
      return false;
    return pairs.every(({ optional, name, given }) => (given ? mayFit(given, types.property(option, name)) : optional));
  };
  const isExcused = (one: Type): boolean =>
    types.isObject(one) && (hasUnseenBase(types, one) || (level < MOST_LEVELS && options.some((option) => partsMayFit(one, option))));
  return options.length > 0 && types.alternatives(source).every((one) => types.isAssignable(one, target) || isExcused(one));
}

/** Whether some value has both types. */
export function overlaps(types: Types, source: Type, target: Type): boolean {
  const within = (inner: Type, outer: Type): boolean => types.present(inner).some((one) => typeFits(types, one, outer));
  return within(source, target) || within(target, source);
}

function isChoice({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind === ts.SyntaxKind.QuestionQuestionToken || kind === ts.SyntaxKind.BarBarToken;
}

function infersTypeArguments(types: Types, call: ts.CallExpression | ts.NewExpression): boolean {
  return !call.typeArguments && types.checker.getResolvedSignature(call).getTypeArguments().length > 0;
}

function objectFits(types: Types, literal: ts.ObjectLiteralExpression, target: Type): boolean {
  const given = new Set(
    types
      .at(literal)
      .getProperties()
      .map(({ name }) => name),
  );
  const inherited = (name: string): boolean => name in Object.prototype;
  const complete = target.getProperties().every(({ name, flags }) => given.has(name) || inherited(name) || flags & SymbolFlags.Optional);
  return (
    complete &&
    [...literal.properties].every((property) => {
      const value = ts.isPropertyAssignment(property)
        ? property.initializer
        : ts.isShorthandPropertyAssignment(property)
          ? property.name
          : undefined;
      const expected = types.property(target, nameOf(property) ?? "") ?? target.getStringIndexType();
      return !value || !expected || fits(types, value, expected);
    })
  );
}

function arrayFits(types: Types, literal: ts.ArrayLiteralExpression, target: Type): boolean {
  const elements = [...literal.elements];
  if (!types.property(target, "length") && !target.getProperties().some(({ name }) => name.includes("@iterator"))) return false;
  if (elements.some(ts.isSpreadElement)) return true;
  const tuple = types.tupleElements(target);
  if (tuple && tuple.length !== elements.length) return false;
  return elements.every((element, index) => {
    const expected = tuple?.[index] ?? target.getNumberIndexType();
    return !expected || fits(types, element, expected);
  });
}
