// Tells which calls are a library's, whatever they are called where they are made.
import * as ts from "typescript/ast";
import type { Forced } from "../../evaluate/values.js";
import type { CallNode } from "../../program/syntax.js";
import type { Type } from "../../program/types.js";
import { exportAmong } from "../../transforms/registry.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { Model } from "../model.js";
import { gathered, joined } from "../../workspace/lists.js";

function isExport({ linker }: Model, value: Forced, name: string): boolean {
  // A CommonJS package may be its own main export.
  if (value.kind === "module") return linker.libraryOf(value.symbol) !== undefined;
  return exportAmong(value, [name]) !== undefined;
}

/** The project's calls, constructions and decorators whose callee is an export of a modelled library. */
export function callsOfExport(model: Model, name: string): CallNode[] {
  const { index } = model.project;
  return [...index.aliasesOf(name)]
    .flatMap((alias) => index.calls(alias))
    .filter(({ expression }) => isExport(model, model.linker.valueOf(expression), name));
}

/** The type of the object that a method is called on, and the libraries that declare the method. */
export function ownerOfMethod(model: Model, access: ts.PropertyAccessExpression): { type: Type; libraries: LibraryTransform[] } {
  const own = model.types.at(access.expression);
  // `this` in a subclass of one of the library's classes is a type parameter.
  const whole = (own.isTypeParameter() && own.isThisType && model.types.checker.getBaseConstraintOfType(own)) || own;
  const type = whole.isUnionType() ? whole.getNonNullableType() : whole;
  const symbol = model.types.isUnknowable(type)
    ? undefined
    : (model.types.propertySymbol(model.types.generic(type), access.name.text) ?? model.types.propertySymbol(type, access.name.text));
  const owners = gathered(symbol?.declarations ?? [], ({ path }) => model.project.packages.owning(path));
  return { type, libraries: joined(new Set(owners), (owner) => model.registry.inPackage(owner)) };
}

export type MethodCall = ts.CallExpression & { expression: ts.PropertyAccessExpression };

export const isMethodCall = (node: ts.Node): node is MethodCall =>
  ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);

export function isLibraryMethod(model: Model, call: ts.Node, names: readonly string[] = []): call is MethodCall {
  return isMethodCall(call) && names.includes(call.expression.name.text) && ownerOfMethod(model, call.expression).libraries.length > 0;
}

export const methodCalls = (model: Model, names: readonly string[]): MethodCall[] =>
  names.flatMap((name) => model.project.index.calls(name)).filter(isMethodCall);

/** Whether a method call is a library's, or may be because nothing is known of its receiver. */
export function mayBeLibraryMethod(model: Model, { expression }: MethodCall): boolean {
  const { type, libraries } = ownerOfMethod(model, expression);
  return libraries.length > 0 || model.types.isUnknowable(type) || !model.types.propertySymbol(type, expression.name.text);
}
