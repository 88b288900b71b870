// What a member's type promises, in the terms that a record can test.
import { SyntaxKind } from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { type Forced, primitive, UNKNOWN } from "../../evaluate/values.js";
import { typeIncludes } from "../../program/syntax.js";
import type { Type } from "../../program/types.js";
import type { TypeKind } from "../../transforms/record/vocabulary.js";
import { memoize } from "../../workspace/memo.js";
import { annotationOf, isOptional, isProperty, type MemberInfo } from "../members.js";
import type { Model } from "../model.js";

const PRIMITIVES: [TypeKind, TypeFlags, SyntaxKind][] = [
  ["string", TypeFlags.StringLike, SyntaxKind.StringKeyword],
  ["number", TypeFlags.NumberLike, SyntaxKind.NumberKeyword],
  ["boolean", TypeFlags.BooleanLike, SyntaxKind.BooleanKeyword],
  ["bigint", TypeFlags.BigIntLike, SyntaxKind.BigIntKeyword],
];

export const typeOf = memoize((member: MemberInfo): Type | undefined => {
  const { types } = member.owner.model;
  const annotation = annotationOf(member);
  if (!isProperty(member) && member.form !== "getter") return undefined;
  return annotation ? types.checker.getTypeFromTypeNode(annotation) : types.ofDeclaration(member.node);
});

export function kindOfOne(model: Model, type: Type): TypeKind | undefined {
  const { types, project } = model;
  if (types.isUnknowable(type)) return undefined;
  // A brand, as in `string & Opt`, changes nothing at run time.
  const parts = type.isIntersectionType() ? type.getTypes() : [type];
  const simple = PRIMITIVES.find(([, flags]) => parts.some((part) => part.flags & flags));
  if (simple) return simple[0];
  if (parts.length > 1) return parts.map((part) => kindOfOne(model, part)).find((kind) => kind === "Date" || kind === "array");
  if (types.checker.isArrayType(type) || type.isTupleType()) return "array";
  const symbol = type.getSymbol();
  if (symbol?.name === "Date" && symbol.declarations.some(({ path }) => project.isStandardLibrary(path))) return "Date";
  if (symbol?.declarations.some(({ kind }) => kind === SyntaxKind.ClassDeclaration)) return "class";
  if (type.getCallSignatures().length > 0) return "function";
  return types.isObject(type) ? "object" : undefined;
}

function kindOf(model: Model, alternatives: readonly (Type | undefined)[]): Forced {
  const kinds = new Set(
    alternatives.flatMap((type) => (type ? model.types.present(type).map((one) => kindOfOne(model, one)) : [undefined])),
  );
  if (kinds.size === 0 || kinds.has(undefined)) return UNKNOWN;
  return primitive(kinds.size > 1 ? "mixed" : [...kinds][0]);
}

/** The commonest annotations need no question to the compiler. */
export const writtenPrimitive = (member: MemberInfo): TypeKind | undefined =>
  PRIMITIVES.find(([, , keyword]) => annotationOf(member)?.kind === keyword)?.[0];

export function typeKind(member: MemberInfo): Forced {
  const written = writtenPrimitive(member);
  return written ? primitive(written) : kindOf(member.owner.model, [typeOf(member)]);
}

export function elementKind(member: MemberInfo): Forced {
  const { model } = member.owner;
  const own = typeKind(member);
  const type = own.kind === "primitive" && own.value === "array" ? typeOf(member) : undefined;
  const elements = type && model.types.present(type).map((one) => one.getNumberIndexType());
  return elements ? kindOf(model, elements) : own;
}

export function listsValues(member: MemberInfo): boolean {
  const type = writtenPrimitive(member) ? undefined : typeOf(member);
  const alternatives = type ? member.owner.model.types.present(type) : [];
  return alternatives.length > 0 && alternatives.every(({ flags }) => flags & (TypeFlags.StringLiteral | TypeFlags.NumberLiteral));
}

/** Without `strictNullChecks` a type promises nothing about either, unless it spells one out. */
export function admits(member: MemberInfo, empty: "null" | "undefined"): Forced {
  const { types, project } = member.owner.model;
  const keyword = empty === "null" ? SyntaxKind.NullKeyword : SyntaxKind.UndefinedKeyword;
  if (typeIncludes(annotationOf(member), keyword) || (empty === "undefined" && isOptional(member))) return primitive(true);
  if (member.owner.javascript || !(project.options.strictNullChecks ?? project.options.strict)) return UNKNOWN;
  if (writtenPrimitive(member)) return primitive(false);
  const type = typeOf(member);
  const alternatives = type ? types.alternatives(type) : [];
  if (!type || alternatives.some((one) => types.isUnknowable(one))) return UNKNOWN;
  return primitive(alternatives.some(({ flags }) => flags & (empty === "null" ? TypeFlags.Null : TypeFlags.Undefined)));
}
