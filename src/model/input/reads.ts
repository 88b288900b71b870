// What the project does with a field of an object that was delivered.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { isWritten } from "../../program/scope.js";
import { fileContaining } from "../../program/syntax.js";
import type { Type } from "../../program/types.js";
import { memoize } from "../../workspace/memo.js";
import { usesOfField } from "../uses/field-uses.js";
import { flowFrom, flowOfElements, flowOfField } from "../uses/flow.js";
import { originOf, receiverOf } from "../uses/receivers.js";
import { isTestFile } from "./applications.js";
import type { Arrival } from "./deliveries.js";

/** The reads and writes of a field whose receiver has exactly the delivered class, or one that it inherits from. */
const typedUses = memoize(({ field, delivery: { cls } }: Arrival): Node[] =>
  usesOfField(cls, field.name).filter((use) => {
    const held = isTestFile(cls.model, fileContaining(use)) ? undefined : receiverOf(cls.model, use.expression)?.cls;
    return held !== undefined && cls.inherits(held);
  }),
);

export const readsOf = ({ field, delivery }: Arrival): Node[] =>
  delivery.flow().reads.flatMap(({ key, node }) => (key === field.name ? [node] : []));

/** The expressions that surely hold the field's value. */
export function valuesOf({ field, delivery }: Arrival, ofElements: boolean): Node[] {
  const { model } = delivery.cls;
  const flow = flowOfField(model, delivery.flow(), field.name);
  return (ofElements ? flowOfElements(model, flow) : flow).holders.map(({ node }) => node);
}

/** Those that hold it by their type, for where the object is not followed. */
export const likelyValuesOf = (arrival: Arrival): Node[] =>
  typedUses(arrival).flatMap((use) => (isWritten(use) ? [] : flowFrom(arrival.delivery.cls.model, use).holders.map(({ node }) => node)));

/** The program gives the field a value itself. */
export function isFilledByServer(arrival: Arrival): boolean {
  const { written, supplied, altered } = arrival.delivery.flow();
  return altered || written.has(arrival.field.name) || supplied.has(arrival.field.name) || typedUses(arrival).some(isWritten);
}

/** The program writes objects of the class itself, and gives them the field. */
export function isGivenByServer({ field, delivery: { cls } }: Arrival): boolean {
  const { model } = cls;
  const isDeclaring = (type: Type): boolean => field.declarations.some((one) => model.classOfType(type)?.find(field.name) === one);
  return model.project.index.entries(field.name, { seeing: field.declarations.at(-1)!.owner.file }).some(({ parent: literal }) => {
    const expected = isTestFile(model, fileContaining(literal))
      ? undefined
      : model.types.checker.getContextualType(literal as ts.Expression);
    return expected !== undefined && model.types.present(expected).some(isDeclaring);
  });
}

/** Middleware may have put other values in place of those that were sent. */
export function mayBeReplaced({ delivery: { cls, source }, field }: Arrival): boolean {
  const { index } = cls.model.project;
  const { property, parserSetting } = source ?? {};
  if (property === undefined) return false;
  const isOfRequest = (node: Node): boolean => ts.isPropertyAccessExpression(node) && node.name.text === property;
  const isInProgram = (node: Node): boolean => !isTestFile(cls.model, fileContaining(node));
  const mayBeRequest = (node: Node): boolean =>
    !ts.isObjectLiteralExpression(originOf(node)) && !receiverOf(cls.model, node)?.cls.transparent;
  return [
    ...index.writes(property).filter(({ expression }) => mayBeRequest(expression)),
    ...index.writes(field.name).filter(({ expression }) => isOfRequest(expression)),
    ...(parserSetting ? index.mentions(parserSetting).filter((name) => !isGivenText(name)) : []),
  ].some(isInProgram);
}

/** A parser that is chosen by name still gives strings. */
const isGivenText = ({ parent }: Node): boolean => ts.isCallExpression(parent) && [...parent.arguments].every(ts.isStringLiteral);
