// The kinds of value that a field's type allows.
import { TypeFlags } from "typescript/sync";
import type { Forced } from "../../evaluate/values.js";
import type { Type } from "../../program/types.js";
import type { ValueKind } from "../../transforms/record/input.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { kindOfOne, typeOf, writtenPrimitive } from "../library/declared-type.js";
import type { MemberInfo } from "../members.js";
import type { Model } from "../model.js";

/** A value: of one kind, and for an array with elements of some kinds, where those are known. */
export interface Held {
  kind: ValueKind;
  elements?: readonly ValueKind[];
}

export const innerKind = ({ kind, elements }: Held): ValueKind => elements?.[0] ?? kind;

export const describeHeld = (held: Held): string =>
  held.elements ? `an array of ${innerKind(held)}s` : `${/^[ao]/.test(held.kind) ? "an" : "a"} ${held.kind}`;

export interface Declared {
  alternatives: Held[];
  /** The class of the value, or of its elements. */
  cls?: ClassInfo;
}

const BOXED: Readonly<Record<string, ValueKind>> = { String: "string", Number: "number", Boolean: "boolean" };

function kindOf(model: Model, type: Type): ValueKind | undefined {
  const kind = kindOfOne(model, type);
  if (kind !== "object" && kind !== "class") return kind === "function" || kind === "mixed" ? undefined : kind;
  const symbol = type.getSymbol();
  const isBuiltIn = symbol?.declarations.some(({ path }) => model.project.isStandardLibrary(path)) && !symbol.name.startsWith("__");
  // A `Set` or a `Map` is a list to some rules and an object to others, and `{}` allows nearly anything.
  if (symbol && isBuiltIn) return Object.hasOwn(BOXED, symbol.name) ? BOXED[symbol.name] : undefined;
  const isList = model.types.propertySymbol(type, "length") !== undefined && type.getNumberIndexType() !== undefined;
  return isList || (type.getProperties().length === 0 && type.getIndexInfos().length === 0) ? undefined : "object";
}

function kindsOf(model: Model, type: Type | undefined): ValueKind[] | undefined {
  const kinds = type ? model.types.present(type).map((one) => kindOf(model, one)) : [];
  return kinds.length > 0 && kinds.every((kind) => kind !== undefined) ? [...new Set(kinds)] : undefined;
}

/** The kinds that a function returns, or that the lists which it returns hold. */
export function kindsReturnedBy(model: Model, fn: Forced): ValueKind[] | undefined {
  const result = fn.kind === "function" ? model.types.at(fn.node).getCallSignatures()[0]?.getReturnType() : undefined;
  const kinds = kindsOf(model, result);
  return kinds?.join() === "array" ? kindsOf(model, model.types.present(result!)[0].getNumberIndexType()) : kinds;
}

/** An array is assignable to `Record<string, any>`, and to no other dictionary. */
const admitsArrays = (type: Type): boolean =>
  type.isObjectType() && type.getProperties().length === 0 && ((type.getStringIndexType()?.flags ?? 0) & TypeFlags.Any) !== 0;

/** Nothing where the type allows values that cannot be told. */
export const declaredOf = memoize((member: MemberInfo): Declared | undefined => {
  const { model } = member.owner;
  const written = writtenPrimitive(member);
  if (written) return { alternatives: [{ kind: written as ValueKind }] };
  const type = member.owner.javascript ? undefined : typeOf(member);
  const kinds = kindsOf(model, type);
  if (!type || !kinds) return undefined;
  const lists = kinds.includes("array") ? model.types.present(type).flatMap((one) => (kindOf(model, one) === "array" ? [one] : [])) : [];
  const element = lists.length === 1 ? lists[0].getNumberIndexType() : undefined;
  const elements = kindsOf(model, element);
  const holder = kinds.includes("object") ? type : elements?.includes("object") ? element : undefined;
  const alternatives = kinds.map((kind): Held => (kind === "array" ? { kind, elements } : { kind }));
  return {
    alternatives: model.types.present(type).some(admitsArrays) ? [...alternatives, { kind: "array" }] : alternatives,
    cls: holder && model.classOfType(holder),
  };
});
