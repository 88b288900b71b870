// For a library that fills a constructor's parameters by their names, and gives all the values to one that names no field.
import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import type { ClassInfo } from "../../model/class-info.js";
import { causeAt } from "../../model/places.js";
import type { CallModel } from "../../model/types.js";
import type { Given } from "../../model/uses/given-keys.js";
import type { LibraryTarget } from "../../model/uses/library-target.js";
import { referencesTo } from "../../program/scope.js";
import { accessedKey, type CallNode, isAccess, locate, nameOf, parametersOf } from "../../program/syntax.js";

const PRIMITIVE = TypeFlags.StringLike | TypeFlags.NumberLike | TypeFlags.BooleanLike | TypeFlags.BigIntLike;

function takesPrimitive({ model: { types } }: ClassInfo, parameter: ts.ParameterDeclaration): boolean {
  const alternatives = types.present(types.at(parameter.name));
  return alternatives.length > 0 && alternatives.every(({ flags }) => flags & PRIMITIVE);
}

/** It is only stored in a field, which the library then sets from the call. */
function isOverwritten(use: ts.Identifier, given: Given): boolean {
  const { parent } = use;
  if (!ts.isBinaryExpression(parent) || parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken || !isAccess(parent.left)) return false;
  return given.open || given.keys.has(accessedKey(parent.left) ?? "");
}

export function misfilledParameters({ cls, fields, library }: LibraryTarget, node: CallNode, given: Given): CallModel["objections"] {
  const constructor = cls?.ownConstructor;
  if (!cls || !constructor) return [];
  return parametersOf(constructor).flatMap((parameter) => {
    const name = nameOf(parameter);
    if (name === undefined || fields.some((field) => field.name === name) || cls.find(name)?.decorators.length) return [];
    if (referencesTo(parameter).every((use) => isOverwritten(use, given)) || !takesPrimitive(cls, parameter)) return [];
    return {
      effect: "ill-typed" as const,
      location: locate(node),
      message: `The constructor of '${cls.name}' gets this whole object as '${name}': ${library.name} fills a parameter only if it is named after a field.`,
      help: `Name the parameter after its field, or construct '${cls.name}' with new.`,
      cause: causeAt(parameter, "no field has this name"),
    };
  });
}
