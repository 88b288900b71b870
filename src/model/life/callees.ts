import * as ts from "typescript/ast";
import { inheritedMethod } from "../../evaluate/prototypes.js";
import { type CallNode, type FunctionNode, unwrap } from "../../program/syntax.js";
import type { Model } from "../model.js";
import { receiverOf } from "../uses/receivers.js";

/** The method that a call surely runs: the one that its receiver's class has, unless a subclass has another. */
function methodCalled(model: Model, access: ts.PropertyAccessExpression): FunctionNode | undefined {
  const owner = receiverOf(model, access.expression);
  const name = access.name.text;
  const method = owner && inheritedMethod(model.linker, owner.cls.value, name);
  if (!owner || !method) return undefined;
  const isOverridden = !owner.exact && model.subclassesOf(owner.cls).some(({ members }) => members.some((member) => member.name === name));
  return isOverridden ? undefined : method.node;
}

/** The project's own function that a call runs, if that can be told. */
export function functionCalled(model: Model, call: CallNode): FunctionNode | undefined {
  const target = unwrap(call.expression);
  const callee = model.linker.valueOf(target);
  if (ts.isNewExpression(call)) return undefined;
  if (callee.kind === "function") return callee.node;
  return ts.isPropertyAccessExpression(target) ? methodCalled(model, target) : undefined;
}
