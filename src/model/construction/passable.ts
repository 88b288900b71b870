// Rules out the paths that only an argument of the wrong type would take.
import { SymbolFlags, TypeFlags } from "typescript/sync";
import { ALWAYS, type Condition, NEVER, Source } from "../../evaluate/paths.js";
import { ABSENT, NULLISH, type Questions, type Subject, TRUTHY } from "../../evaluate/questions.js";
import type { Argument } from "../../evaluate/values.js";
import type { Type } from "../../program/types.js";
import type { ClassInfo } from "../class-info.js";
import { constructorSignatures } from "./carrying.js";

const PRIMITIVES = [
  [TypeFlags.String | TypeFlags.TemplateLiteral, "string"],
  [TypeFlags.Number, "number"],
  [TypeFlags.Boolean, "boolean"],
] as const;

function whereOfType({ model: { types } }: ClassInfo, paths: Questions, subject: Subject, type: Type): Condition {
  if (type.flags & (TypeFlags.Undefined | TypeFlags.Void)) return subject.where(ABSENT);
  if (type.flags & TypeFlags.Null) return subject.where({ is: "equal", to: null });
  if (type.isLiteralType() && typeof type.value !== "bigint") return subject.where({ is: "equal", to: type.value });
  const name = PRIMITIVES.find(([flags]) => type.flags & flags)?.[1];
  if (name) return subject.where({ is: "of-type", name });
  if (!types.isObject(type)) return ALWAYS;
  // `{}` and a branded primitive count as objects, and may be falsy.
  return type.flags & TypeFlags.Intersection ? paths.not(subject.where(NULLISH)) : subject.where(TRUTHY);
}

interface Declared {
  type: Type;
  optional: boolean;
}

/** What an argument is declared as, in each overload; nothing where that cannot be told. */
function declarationsOf(cls: ClassInfo, { index, path }: Argument): (Declared | undefined)[] {
  const { types } = cls.model;
  const parameters = constructorSignatures(cls).map((signature): Declared | undefined => {
    const declaration = signature.getParameters()[index]?.valueDeclaration?.resolve();
    if (!declaration || signature.hasRestParameter) return undefined;
    const { questionToken, initializer } = declaration as { questionToken?: unknown; initializer?: unknown };
    return { type: types.checker.getParameterType(signature, index), optional: Boolean(questionToken ?? initializer) };
  });
  const propertyOf = (owner: Declared, name: string) => (type: Type) => {
    const symbol = types.isObject(type) ? types.propertySymbol(type, name) : undefined;
    return (
      symbol && { type: types.checker.getTypeOfSymbol(symbol), optional: owner.optional || (symbol.flags & SymbolFlags.Optional) !== 0 }
    );
  };
  return path.reduce(
    (owners, name) => owners.flatMap((owner) => (owner ? types.present(owner.type).map(propertyOf(owner, name)) : [undefined])),
    parameters,
  );
}

function whereWellTyped(cls: ClassInfo, paths: Questions, subject: Subject): Condition {
  const allowed = declarationsOf(cls, subject.argument!).flatMap((declared) => {
    if (!declared) return [ALWAYS];
    const byType = cls.model.types.alternatives(declared.type).map((type) => whereOfType(cls, paths, subject, type));
    return [...byType, declared.optional ? subject.where(ABSENT) : NEVER];
  });
  return allowed.length > 0 ? paths.union(allowed) : ALWAYS;
}

/** The part of some paths that a caller can take with arguments of the declared types. */
export function passable(cls: ClassInfo, paths: Questions, path: Condition): Condition {
  if (!(path.sources & Source.argument)) return path;
  return paths.testedArguments
    .filter((subject) => subject.decides(path))
    .reduce((rest, subject) => paths.and(rest, whereWellTyped(cls, paths, subject)), path);
}
