// A class's fields and constructor as people read them.
import { TypeFlags } from "typescript/sync";
import { parametersOf } from "../program/syntax.js";
import { holds } from "../transforms/facts.js";
import type { ClassInfo } from "./class-info.js";
import { isBare, isStore } from "./construction/steps.js";
import { factoriesOf, inferredCopies, timelineOf } from "./construction/timeline.js";
import { argumentType, propertyType } from "./declared/field-types.js";
import { constructorShapeOf, isRequired } from "./declared/shape.js";
import { claimsPresence, isOptional, propertiesOf } from "./members.js";
import { pointAt } from "./places.js";
import type { FieldInfo, Shape } from "./shape.js";
import { shapesOf } from "./shapes.js";
import type { Field } from "./types.js";

function printType(cls: ClassInfo, name: string, shape?: Shape, field?: FieldInfo): string {
  const { types } = cls.model;
  const type = shape && field ? argumentType(cls, shape, field) : propertyType(cls, name);
  if (!type) return "unknown";
  const member = cls.find(name);
  const text = types.print(type);
  return member && isOptional(member) && !(type.flags & TypeFlags.Undefined) ? text.replace(/ \| undefined$/, "") : text;
}

function ofShape(cls: ClassInfo, shape: Shape): Field[] {
  const { source } = shape.transform;
  const condition = shape.transform.fields.required;
  return shape.fields.map((field) => {
    const { name, argument, kwOnly, init, declaredIn, node, facts, hasDefault } = field;
    const required = source === "library" ? condition !== undefined && !hasDefault && holds(facts, condition) : isRequired(shape, field);
    return {
      name,
      argument,
      get type() {
        return printType(cls, name, shape, field);
      },
      required,
      kwOnly,
      init,
      declaredIn,
      location: pointAt(node),
    };
  });
}

/** With no transform: the properties, which a constructor that copies its argument takes by name. */
function ofPlainClass(cls: ClassInfo): Field[] {
  const timeline = timelineOf(cls);
  const copies = [timeline, ...factoriesOf(cls).map((factory) => factory.timeline)].some((one) => inferredCopies(one).length > 0);
  return propertiesOf(cls).map((member) => {
    const { name, form, node, owner, initializer } = member;
    const filled = timeline.steps.some((step) => isStore(step) && step.key === name && !isBare(step));
    const isParameter = form === "parameter";
    return {
      name,
      argument: name,
      get type() {
        return printType(cls, name);
      },
      required: isParameter ? !initializer && !isOptional(member) : copies && claimsPresence(member) && !filled,
      kwOnly: copies && !isParameter,
      init: copies || isParameter,
      declaredIn: owner.name,
      location: pointAt(node),
    };
  });
}

export function fieldsOf(cls: ClassInfo): Field[] {
  const [shape] = shapesOf(cls);
  return shape ? ofShape(cls, shape) : ofPlainClass(cls);
}

const isIdentifier = (name: string): boolean => /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
const printField = ({ argument, required, type }: Field): string =>
  `${isIdentifier(argument) ? argument : JSON.stringify(argument)}${required ? "" : "?"}: ${type}`;

function printDerived(cls: ClassInfo, shape: Shape): string {
  const fields = ofShape(cls, shape).filter(({ init }) => init);
  const [slots, keywords] = [fields.filter(({ kwOnly }) => !kwOnly), fields.filter(({ kwOnly }) => kwOnly)];
  const needsKeywords = keywords.some(({ required }) => required);
  // A parameter before a required one cannot be optional, but takes `undefined`.
  const printSlot = (field: Field, index: number): string =>
    !field.required && (needsKeywords || slots.slice(index).some(({ required }) => required))
      ? `${field.argument}: ${field.type} | undefined`
      : printField(field);
  const bag = keywords.length > 0 ? [`keywords${needsKeywords ? "" : "?"}: { ${keywords.map(printField).join("; ")} }`] : [];
  return [...slots.map(printSlot), ...bag].join(", ");
}

export function signatureOf(cls: ClassInfo): string {
  const { types } = cls.model;
  const typeParameters = cls.node.typeParameters
    ? `<${[...cls.node.typeParameters].map((parameter) => parameter.getText()).join(", ")}>`
    : "";
  const shape = constructorShapeOf(cls);
  if (shape) return `new ${cls.name}${typeParameters}(${printDerived(cls, shape)})`;
  const own =
    cls.ownConstructor &&
    parametersOf(cls.ownConstructor)
      .map((parameter) => `${parameter.dotDotDotToken ? "..." : ""}${parameter.name.getText()}`)
      .join(", ");
  const [signature] = types.ofDeclaration(cls.node)?.getConstructSignatures() ?? [];
  const parameters = signature?.getParameters().map((parameter, index, all) => {
    const declaration = parameter.valueDeclaration?.resolve();
    const rest = signature.hasRestParameter && index === all.length - 1;
    const optional = declaration !== undefined && !rest && types.checker.isOptionalParameter(declaration as never);
    const type = types.print(types.checker.getTypeOfSymbol(parameter));
    return `${rest ? "..." : ""}${parameter.name.replace(/^__\d+$/, "values")}${optional ? "?" : ""}: ${optional ? type.replace(/ \| undefined$/, "") : type}`;
  });
  return `new ${cls.name}${typeParameters}(${parameters?.join(", ") ?? own ?? ""})`;
}
