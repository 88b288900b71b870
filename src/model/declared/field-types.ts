import * as ts from "typescript/ast";
import { isFunction, nameOf, parametersOf, wordPattern } from "../../project/syntax.js";
import type { Type } from "../../project/types.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";
import type { FieldInfo, Shape } from "../shape.js";

/** What `set(value)` takes, for a type that also has `get()`. */
function descriptorValueType({ types }: Model, type: Type): Type | undefined {
  const descriptor = type.getNonNullableType();
  const [getter, setter] = ["get", "set"].map((name) => (types.isObject(descriptor) ? types.property(descriptor, name)?.getCallSignatures() : undefined));
  const takesOne = setter?.length === 1 && setter[0].parameters.length === 1;
  return takesOne && getter?.some(({ parameters }) => parameters.length === 0) ? types.checker.getParameterType(setter[0], 0) : undefined;
}

/** The type of the argument for a field. `instance` is the class's type, with its type arguments if they are known. */
export function argumentType(model: Model, shape: Shape, field: FieldInfo, instance: Type | undefined): Type | undefined {
  const { types } = model;
  const converter = field.specifier?.options.get("converter");
  if (converter) return types.firstParameter(types.at(ts.isMethodDeclaration(converter) ? converter.name : converter));
  if (field.member?.form === "setter" && isFunction(field.node)) return types.at(parametersOf(field.node)[0].name);
  const type = instance && types.property(instance, field.name);
  return (type && shape.transform.transformDescriptorTypes ? descriptorValueType(model, type) : undefined) ?? type;
}

/** A type that names a type parameter which the call leaves open proves nothing, beyond that parameter's constraint. */
export function withoutOpenParameters(cls: ClassInfo, type: Type | undefined): Type | undefined {
  const { types } = cls.model;
  const names = cls.lineage.flatMap(({ node }) => [...(node.typeParameters ?? [])].flatMap((parameter) => nameOf(parameter) ?? []));
  if (!type) return undefined;
  if (type.isTypeParameter()) return type.isThisType ? undefined : withoutOpenParameters(cls, type.getConstraint());
  const isPlain = !types.isObject(type) && !type.isUnionType();
  return isPlain || !new RegExp(wordPattern([...names, "this"])).test(types.print(type)) ? type : undefined;
}
