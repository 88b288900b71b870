// Tells which class an expression stands for, however the class got there.
import { isIdentifier, type Node, SyntaxKind } from "typescript/ast";
import { rootOf } from "../../evaluate/values.js";
import { unwrap } from "../../program/syntax.js";
import type { Type } from "../../program/types.js";
import { isFromLibrary } from "../../transforms/facts.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";
import { registeredClass } from "./class-registry.js";
import type { ClassLike } from "./defined-classes.js";
import { classLikeOf, staticReceiver } from "./key-sources.js";

export interface ClassReference {
  owner: ClassLike;
  /** A subclass may stand in its place, unless it is known by `value`. One found by `name` is a good guess. */
  by: "value" | "type" | "name";
}

const constructors = memoize((_model: Model) => new Map<Type, { cls?: ClassInfo; constructs: boolean }>());

function constructedBy(model: Model, whole: Type): { cls?: ClassInfo; constructs: boolean } {
  return cached(constructors(model), whole, () => {
    const [type, ...others] = model.types.present(whole);
    const made = type && others.length === 0 && !model.types.isUnknowable(type) ? type.getConstructSignatures() : [];
    const classes = made.map((signature) => signature.getReturnType()).filter((instance) => !instance.isTypeParameter());
    return { constructs: made.length > 0, cls: classes.map((instance) => model.classOfType(instance)).find(Boolean) };
  });
}

const mayConstruct = (model: Model, type: Type): boolean =>
  constructedBy(model, type).constructs || model.types.present(type).every((one) => model.types.isUnknowable(one));

export function classMeantBy(model: Model, expression: Node): ClassReference | undefined {
  const node = unwrap(expression);
  const isSelf = node.kind === SyntaxKind.ThisKeyword || node.kind === SyntaxKind.SuperKeyword;
  // Working out the value of a call or a property may follow much code, whereas the type has mostly been asked for.
  if (!isSelf && !isIdentifier(node) && !mayConstruct(model, model.types.at(expression))) return undefined;
  const value = isSelf ? undefined : model.linker.valueOf(node);
  const owner = value ? classLikeOf(model, value) : staticReceiver(model, node);
  if (owner) return { owner, by: isSelf ? "type" : "value" };
  if (!value || !["unknown", "named", "call"].includes(value.kind)) return undefined;
  const root = rootOf(value);
  if (root.kind === "named" && isFromLibrary(root) && !root.parent) return undefined;
  const type = model.types.at(expression);
  const { cls } = constructedBy(model, type);
  if (cls) return { owner: cls, by: "type" };
  const named = mayConstruct(model, type) ? registeredClass(model, node) : undefined;
  return named && { owner: named, by: "name" };
}
