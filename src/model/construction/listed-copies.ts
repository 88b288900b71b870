// A base class that goes through a list of keys, and stores what its argument has for each.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { alternativesOf } from "../../evaluate/choices.js";
import { force, type Value } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { isWritten, lookUp } from "../../program/scope.js";
import { accessedKey, argumentsOf, unwrap, wrapped } from "../../program/syntax.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { accessesIn } from "../uses/field-uses.js";
import { givenKeys } from "../uses/given-keys.js";
import { placeThatPasses } from "./carrying.js";
import type { Store } from "./steps.js";

export const isFromArgument = (value: Value): boolean =>
  alternativesOf(value).some((one) => one.kind === "argument" || (one.kind === "unknown" && one.fromArgument));

const isComputedWrite = (node: Node): boolean => ts.isElementAccessExpression(node) && accessedKey(node) === undefined && isWritten(node);

const hasComputedWrite = memoize((cls: ClassInfo): boolean =>
  nodesOfKind<ts.ElementAccessExpression>(cls.node, SyntaxKind.ElementAccessExpression).some(
    (access) => unwrap(access.expression).kind === SyntaxKind.ThisKeyword && isComputedWrite(access),
  ),
);

export const mayCopyListedKeys = (cls: ClassInfo): boolean => cls.lineage.slice(1).some(hasComputedWrite);

export const isListedStore = ({ node, bySetter }: Store): boolean => !bySetter && isComputedWrite(node);

/** The values that a constructor gives a key on the way to its base: `super({ key: value })`, or `data.key = value; super(data)`. */
function valuesPassedUp({ ownConstructor, model }: ClassInfo, key: string): Node[] {
  if (!ownConstructor) return [];
  const calls = nodesOfKind<ts.CallExpression>(ownConstructor, SyntaxKind.CallExpression);
  const passed = calls.filter(({ expression }) => expression.kind === SyntaxKind.SuperKeyword).flatMap(argumentsOf);
  return passed.map(unwrap).flatMap((argument) => {
    if (!ts.isIdentifier(argument)) return givenKeys(model, argument).keys.get(key)?.expression ?? [];
    const [variable] = lookUp(argument.text, argument);
    return accessesIn(ownConstructor, key).flatMap((access) => {
      const [receiver, { parent }] = [unwrap(access.expression), wrapped(access)];
      const isSameObject = variable && ts.isIdentifier(receiver) && lookUp(receiver.text, receiver)[0] === variable;
      return isSameObject && access.end <= argument.pos && isWritten(access) && ts.isBinaryExpression(parent) ? [parent.right] : [];
    });
  });
}

/** A place that passes a value which `copied` stores and `setUp` then replaces. */
export function placeThatPassesListed(cls: ClassInfo, { key, value }: Store, setUp: Store): Node | undefined {
  const replacement = force(setUp.value);
  const differs = (given: Node): boolean => {
    const known = cls.model.linker.valueOf(given);
    return known.kind !== "primitive" || replacement.kind !== "primitive" || known.value !== replacement.value;
  };
  const passedUp = cls.lineage.filter((layer) => layer.inherits(setUp.owner)).flatMap((layer) => valuesPassedUp(layer, key));
  if (passedUp.length > 0) return passedUp.find(differs);
  if (!isFromArgument(value)) return undefined;
  // What comes through a rest element or a spread has lost its position, and is looked for in the first argument.
  const [index, path] = value.kind === "argument" ? [value.index, value.path.slice(0, -1)] : [0, []];
  return placeThatPasses(cls, { kind: "argument", index, path, except: [], alteredBy: [] }, key);
}
