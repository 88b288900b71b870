import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import type { ClassInfo } from "../model/class-info.js";
import { declaredShapeOf } from "../model/declared/shape.js";
import type { FieldInfo, Shape } from "../model/shape.js";
import type { Mention, OrderFault } from "../model/types.js";
import { locateName, nameOf, parametersOf } from "../program/syntax.js";
import { ownShapeOf } from "./invalid-declarations.js";

const mention = (node: Node): Mention => ({ name: nameOf(node) ?? "", location: locateName(node) });

/** Each required positional field that follows a defaulted one, with the nearest such field. */
function misordered(shape: Shape | undefined): [FieldInfo, FieldInfo][] {
  if (!shape?.init || shape.open || shape.transform.fields.allOptional) return [];
  const positional = shape.fields.filter(({ init, kwOnly }) => init && !kwOnly);
  return positional.flatMap((field, index): [FieldInfo, FieldInfo][] => {
    const defaulted = field.hasDefault === false ? positional.slice(0, index).findLast(({ hasDefault }) => hasDefault) : undefined;
    return defaulted ? [[field, defaulted]] : [];
  });
}

function ofFields(cls: ClassInfo): OrderFault[] {
  const shape = ownShapeOf(cls);
  if (!shape) return [];
  const alreadyFaulty = new Set(misordered(cls.parent && declaredShapeOf(cls.parent)).map(([required]) => required));
  const blamed = new Set<Node>();
  return misordered(shape).flatMap(([required, defaulted]): OrderFault[] => {
    if (alreadyFaulty.has(required)) return [];
    const before = shape.fields
      .slice(0, shape.fields.indexOf(required))
      .filter(({ hasDefault, init, kwOnly }) => hasDefault && init && !kwOnly);
    const culprit = [required, ...before.toReversed()].find(({ member }) => member?.owner === cls);
    const node = culprit?.node ?? cls.node;
    if (blamed.has(node)) return [];
    blamed.add(node);
    return [
      {
        ...mention(node),
        required: mention(required.node),
        defaulted: mention((culprit === required ? defaulted : (culprit ?? defaulted)).node),
        kind: "field",
      },
    ];
  });
}

/** Dependency injection fills decorated parameters by type or token, whatever their order. */
function ofParameters(cls: ClassInfo): OrderFault[] {
  const constructor = cls.members.some(({ form }) => form === "parameter") ? cls.ownConstructor : undefined;
  const parameters = constructor ? parametersOf(constructor) : [];
  const properties = cls.members.filter(({ form }) => form === "parameter");
  const isInjected =
    properties.some(({ decorators }) => decorators.length > 0) || [...cls.node.members].filter(ts.isConstructorDeclaration).length > 1;
  const defaulted = isInjected
    ? undefined
    : parameters.find((parameter) => parameter.initializer && properties.some(({ node }) => node === parameter));
  const later = defaulted ? parameters.slice(parameters.indexOf(defaulted)) : [];
  const required = later.find(
    (parameter) =>
      !parameter.initializer && !parameter.questionToken && !parameter.dotDotDotToken && properties.some(({ node }) => node === parameter),
  );
  return defaulted && required
    ? [{ ...mention(required), required: mention(required), defaulted: mention(defaulted), kind: "parameter" }]
    : [];
}

export function orderFaults(cls: ClassInfo): OrderFault[] {
  const faults = ofFields(cls);
  return faults.length > 0 ? faults : ofParameters(cls);
}
