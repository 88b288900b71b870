import { isArrowFunction, isBlock, type Node } from "typescript/ast";
import { misspelt } from "../config/nearest.js";
import type { ClassInfo } from "../model/class-info.js";
import { deriversOf } from "../model/declared/derivation.js";
import { argumentType, withoutOpenParameters } from "../model/declared/field-types.js";
import { DEFAULT_OPTIONS, isSentinel } from "../model/declared/fields.js";
import { declaredShapeOf } from "../model/declared/shape.js";
import { annotationOf } from "../model/members.js";
import { type FieldInfo, fieldNamed, type Shape } from "../model/shape.js";
import type { FrozenMismatch, Objection } from "../model/types.js";
import { fits, typeFits } from "../program/fit.js";
import { isFunction, locate, locateName, unwrap } from "../program/syntax.js";
import type { Type } from "../program/types.js";

/** The shape of a class that the transform was applied to itself. */
export function ownShapeOf(cls: ClassInfo): Shape | undefined {
  const shape = declaredShapeOf(cls);
  return shape?.owner === cls && !shape.transform.broken ? shape : undefined;
}

function factoryFits({ model: { types } }: ClassInfo, factory: Node, expected: Type): boolean {
  const fn = unwrap(factory);
  if (isArrowFunction(fn) && !isBlock(fn.body)) return fits(types, fn.body, expected);
  const [signature, ...overloads] = types.at(factory).getCallSignatures();
  if (!signature || overloads.length > 0 || signature.typeParameters?.length) return true;
  const made = signature.getReturnType();
  // A function written in place has its literals widened, as there is no type for it to aim at.
  const widened =
    isFunction(fn) &&
    !fn.type &&
    types.present(expected).some((one) => (types.isObject(one) ? types.isObject(made) : typeFits(types, one, made)));
  return widened || typeFits(types, made, expected);
}

function defaultFault(cls: ClassInfo, shape: Shape, field: FieldInfo): Omit<Objection, "location"> | undefined {
  const { name, specifier, member } = field;
  if (!specifier || !member) return undefined;
  const given = DEFAULT_OPTIONS.filter((option) => specifier.options.has(option));
  const sources = [
    ...given.map((option) => `'${option}'`),
    ...(member.initializer && unwrap(member.initializer) !== specifier.node ? ["an initializer"] : []),
  ];
  if (sources.length > 1) return { message: `'${name}' has two defaults: ${sources.join(" and ")}.`, help: "Keep one of them." };
  const value = specifier.options.get(given[0]);
  if (!value || !(annotationOf(member) ?? specifier.options.get("converter"))) return undefined;
  const { types } = cls.model;
  const expected = withoutOpenParameters(cls, argumentType(cls, shape, field));
  if (!expected || (given[0] === "default" ? fits(types, value, expected) : factoryFits(cls, value, expected))) return undefined;
  return {
    message: `The ${given[0] === "default" ? "default" : "value that the factory makes"} for '${name}' is not of its type, '${types.print(expected)}'.`,
    help: "Change the default or the field's type.",
    cause: { location: locate(value), label: "the default is given here" },
  };
}

function clash(cls: ClassInfo, shape: Shape, field: FieldInfo): Omit<Objection, "location"> | undefined {
  const position = shape.fields.indexOf(field);
  const earlier = (other: FieldInfo, index: number): boolean => index < position || other.member?.owner !== cls;
  const twin = shape.fields.find(
    (other, index) => other !== field && other.init && other.argument === field.argument && earlier(other, index),
  );
  if (!twin || !field.init) return undefined;
  return {
    message: `'${field.name}' and '${twin.name}' are both passed as '${field.argument}'.`,
    help: "Give one of them another alias.",
    cause: { location: locateName(twin.node), label: "the other field" },
  };
}

function deriverFaults(cls: ClassInfo, shape: Shape): Objection[] {
  const names = shape.fields.map(({ name }) => name);
  return (shape.open ? [] : deriversOf(shape)).flatMap(({ owner, names: mentioned }) => {
    const stray = owner === cls ? mentioned.find(({ name }) => name !== undefined && !fieldNamed(shape, name)) : undefined;
    if (stray?.name === undefined) return [];
    const meant = misspelt(stray.name, names);
    const help = meant ? `Did you mean '${meant}'?` : `The fields are ${names.map((name) => `'${name}'`).join(", ")}.`;
    return [{ location: locate(stray.node), message: `This deriver names '${stray.name}', which is no field of '${cls.name}'.`, help }];
  });
}

export function invalidDeclaredFields(cls: ClassInfo): Objection[] {
  const shape = ownShapeOf(cls);
  if (!shape) return [];
  const ofFields = shape.fields
    .filter(({ member }) => member?.owner === cls)
    .flatMap((field) => {
      const fault = defaultFault(cls, shape, field) ?? clash(cls, shape, field);
      return fault ? [{ location: locateName(field.node), ...fault }] : [];
    });
  const sentinels = cls.members
    .filter(isSentinel)
    .slice(1)
    .map(({ node, name }) => ({
      location: locateName(node),
      message: `'${name}' is a second KwOnly in '${cls.name}'; the fields after the first are already keyword-only.`,
      help: "Remove it.",
    }));
  return [...ofFields, ...sentinels, ...deriverFaults(cls, shape)];
}

export function contradictoryOptions(cls: ClassInfo): Objection[] {
  const shape = ownShapeOf(cls);
  if (!shape?.order || shape.eq !== false) return [];
  return [
    {
      location: locate(shape.site),
      message: `'${cls.name}' has 'order' without 'eq', which is contradictory.`,
      help: "Turn 'eq' on, or 'order' off.",
    },
  ];
}

export function frozenMismatch(cls: ClassInfo): FrozenMismatch | undefined {
  const [frozen, base] = [ownShapeOf(cls)?.frozen, cls.parent && declaredShapeOf(cls.parent)];
  if (frozen === undefined || base?.frozen === undefined || frozen === base.frozen) return undefined;
  return { frozen, base: { name: base.owner.name, location: locateName(base.owner.node) } };
}
