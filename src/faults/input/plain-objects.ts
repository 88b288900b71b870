// What a handler loses when it is given a plain object in place of an instance: methods, and with what was sent also defaults.
import * as ts from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { annotationsOf } from "../../model/input/annotations.js";
import { type Arrival, checksIn, type Delivery } from "../../model/input/deliveries.js";
import { formOf, inEveryChain } from "../../model/input/passage.js";
import type { Check } from "../../model/input/pipes.js";
import { isFilledByServer, readsOf } from "../../model/input/reads.js";
import type { MemberInfo } from "../../model/members.js";
import { flowOfField } from "../../model/uses/flow.js";
import { useOf } from "../../model/uses/value-use.js";
import { type Finding, usedAt } from "./finding.js";

const HELP = "Have the pipe pass on the instance that it makes.";

const giving = (delivery: Delivery, forms: readonly Check["gives"][]): Check | undefined =>
  inEveryChain({ delivery }, (chain) => (forms.includes(formOf(chain)) ? checksIn(chain).at(-1) : undefined));

export function lostDefault(arrival: Arrival): Finding | undefined {
  const { field, delivery } = arrival;
  const applies = field.initialized && !field.madeOptional && delivery.source?.format !== "schema" && giving(delivery, ["original"]);
  const reads = applies ? readsOf(arrival) : [];
  if (reads.length === 0 || reads.some((read) => ts.isBindingElement(read) && read.initializer) || isFilledByServer(arrival))
    return undefined;
  const { holders } = flowOfField(delivery.cls.model, delivery.flow(), field.name);
  const hasFallback = holders.some(({ node }) => useOf(delivery.cls, node, false) === "tested" && !ts.isVariableDeclaration(node.parent));
  if (hasFallback || field.initialized?.initializer?.kind === SyntaxKind.FalseKeyword) return undefined;
  return {
    rule: "invalid-field",
    message: `The default of '${field.name}' never reaches the handler, which is given what was sent.`,
    help: HELP,
    cause: usedAt(reads[0]),
    likely: true,
  };
}

export function lostMethod(member: MemberInfo, delivery: Delivery): Finding | undefined {
  const { name, form } = member;
  const isInherited = delivery.cls.find(name, () => true)?.node === member.node && !(name in Object.prototype);
  if (!isInherited || annotationsOf(member).exposed || !giving(delivery, ["original", "copy"])) return undefined;
  const use = delivery.flow().reads.find(({ key, ofCopy }) => key === name && !ofCopy);
  if (!use) return undefined;
  return {
    rule: "invalid-field",
    message: `The handler is given a plain object, so ${form === "method" ? `calling '${name}' throws` : `'${name}' reads as undefined`}.`,
    help: HELP,
    cause: usedAt(use.node),
    likely: form !== "method",
  };
}
