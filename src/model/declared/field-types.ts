import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { isFunction, nameOf, parametersOf, wordPattern } from "../../program/syntax.js";
import type { Type } from "../../program/types.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";
import type { FieldInfo, Shape } from "../shape.js";

/** What `set(value)` takes, for a type that also has `get()`. */
function descriptorValueType({ types }: Model, type: Type): Type | undefined {
  const descriptor = type.getNonNullableType();
  const [getter, setter] = ["get", "set"].map((name) =>
    types.isObject(descriptor) ? types.property(descriptor, name)?.getCallSignatures() : undefined,
  );
  const takesOne = setter?.length === 1 && setter[0].parameters.length === 1;
  return takesOne && getter?.some(({ parameters }) => parameters.length === 0) ? types.checker.getParameterType(setter[0], 0) : undefined;
}

/** The name to ask the compiler about for a property's type, where no type argument can change it. */
export function typedNameOf(cls: ClassInfo, name: string): Node | undefined {
  const member = cls.find(name);
  return member && !member.owner.node.typeParameters && !member.owner.value.frame && member.form !== "parameter"
    ? (member.node as ts.PropertyDeclaration).name
    : undefined;
}

export function propertyType(cls: ClassInfo, name: string): Type | undefined {
  const { types } = cls.model;
  const node = typedNameOf(cls, name);
  const instance = node ? undefined : types.instanceOf(cls.node);
  return node ? types.at(node) : instance && types.property(instance, name);
}

/** The type of the argument for a field. `instance` is the class's type, with its type arguments if they are known. */
export function argumentType(cls: ClassInfo, shape: Shape, field: FieldInfo, instance?: Type): Type | undefined {
  const { model } = cls;
  const { types } = model;
  const converter = field.specifier?.options.get("converter");
  if (converter) return types.firstParameter(types.at(ts.isMethodDeclaration(converter) ? converter.name : converter));
  if (field.member?.form === "setter" && isFunction(field.node)) return types.at(parametersOf(field.node)[0].name);
  const type = instance ? types.property(instance, field.name) : propertyType(cls, field.name);
  return (type && shape.transform.fields.descriptorTypes ? descriptorValueType(model, type) : undefined) ?? type;
}

/** A type that names a type parameter which the call leaves open proves nothing, beyond that parameter's constraint. */
export function withoutOpenParameters(cls: ClassInfo, type: Type | undefined): Type | undefined {
  const { types } = cls.model;
  const names = cls.lineage.flatMap(({ node }) => [...(node.typeParameters ?? [])].flatMap((parameter) => nameOf(parameter) ?? []));
  if (!type || (names.length === 0 && !type.isTypeParameter())) return type;
  if (type.isTypeParameter()) return type.isThisType ? undefined : withoutOpenParameters(cls, type.getConstraint());
  const isPlain = !types.isObject(type) && !type.isUnionType();
  return isPlain || !new RegExp(wordPattern([...names, "this"])).test(types.print(type)) ? type : undefined;
}
