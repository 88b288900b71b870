// A nested object is checked only if it is both made an instance and marked for checking.
import { isArrayLiteralExpression, isDecorator, isVariableDeclaration, type Node } from "typescript/ast";
import { type Arrival, checksIn, classMadeFor } from "../../model/input/deliveries.js";
import { installedParts } from "../../model/input/exports.js";
import { hasRules, inputClassOf } from "../../model/input/fields.js";
import { declaredOf } from "../../model/input/kinds.js";
import { inEveryChain } from "../../model/input/passage.js";
import type { Check, Pipe } from "../../model/input/pipes.js";
import { isFilledByServer } from "../../model/input/reads.js";
import { callsOfExport } from "../../model/library/exports.js";
import { reflectedType } from "../../model/library/member-facts.js";
import type { Model } from "../../model/model.js";
import { mentionsOfClass } from "../../model/uses/class-mentions.js";
import { argumentsOf, type CallNode, enclosing } from "../../program/syntax.js";
import type { Converting } from "../../transforms/record/input.js";
import { checkedBy, conversionTo, type Finding, receivedAt } from "./finding.js";

const isPlainCheck = (pipe: Pipe): pipe is Check => pipe !== "opaque" && !pipe.narrowed && !pipe.filtered && pipe.converter !== undefined;

function leavingPlain({ field }: Arrival, chain: readonly Pipe[]): Check | undefined {
  const mayConvert = ({ implicit }: Check): boolean => {
    const reflected = implicit === false ? undefined : reflectedType(field.member);
    return reflected !== undefined && !(reflected.kind === "primitive" && reflected.value !== "other");
  };
  const checks = checksIn(chain);
  if (!chain.every(isPlainCheck) || checks.some(mayConvert)) return undefined;
  return checks.find(({ strips }) => strips) ?? checks[0];
}

function untyped(arrival: Arrival): Finding | undefined {
  const { field, delivery } = arrival;
  const declared = declaredOf(field.member);
  const holdsObjects = declared?.alternatives.every(({ kind, elements }) => (elements ?? [kind]).every((one) => one === "object"));
  const check = holdsObjects ? inEveryChain(arrival, (chain) => leavingPlain(arrival, chain)) : undefined;
  const cls = declared?.cls;
  if (!check || !(check.strips || (cls && hasRules(cls))) || (!delivery.handler && isFilledByServer(arrival))) return undefined;
  const isEmptied = check.strips && check.gives !== "original";
  const outcome = check.forbids ? "each of its keys is refused" : isEmptied ? "it is emptied to {}" : "its own validators never run";
  return {
    rule: "invalid-field",
    message: `'${field.name}' stays a plain object, so ${outcome}.`,
    help: cls
      ? `Add ${conversionTo(check, cls.name)}.`
      : `Describe it with a class that has validators, and add ${conversionTo(check, "…")}.`,
    cause: checkedBy(check),
    likely: !delivery.source,
  };
}

function unchecked(arrival: Arrival): Finding | undefined {
  const { field } = arrival;
  const cls = field.convertsTo && classMadeFor(field, arrival.delivery.chains);
  const mayCheckItself = field.rules.some(({ role, absent }) => role === "keep" || (role === "check" && absent === "unknown"));
  const check =
    cls && !mayCheckItself && hasRules(cls)
      ? inEveryChain(arrival, (chain) => (chain.every(isPlainCheck) ? chain[0] : undefined))
      : undefined;
  if (!cls || !check) return undefined;
  return {
    rule: "invalid-field",
    message: `The validators of '${cls.name}' never run on '${field.name}'.`,
    help: `Add ${check.validator.advice.nested}.`,
    cause: checkedBy(check),
    likely: true,
  };
}

export function nestedFault(arrival: Arrival): Finding | undefined {
  const { field, delivery } = arrival;
  if (field.unreadable || field.custom || field.excluded || field.computed || inputClassOf(delivery.cls).open) return undefined;
  const nested = field.rules.filter(({ role }) => role === "nested");
  if (nested.length === 0) return unchecked(arrival);
  return field.convertsTo || nested.every(({ narrowed }) => narrowed) ? undefined : untyped(arrival);
}

/** The project converts values to whatever class it is handed, as its own pipe does, and never by their reflected type. */
function convertsExplicitly(model: Model, { functions, options }: Converting): boolean {
  const { project, linker } = model;
  const isGeneric = (call: CallNode): boolean => argumentsOf(call).length === 2 && linker.valueOf(argumentsOf(call)[0]).kind !== "class";
  return project.index.mentions(options.implicit).length === 0 && functions.flatMap((name) => callsOfExport(model, name)).some(isGeneric);
}

/** Neither a decorator elsewhere nor a plain list of classes makes an instance for a field. */
const mayMake = (mention: Node): boolean =>
  !enclosing(mention, isDecorator) && !(isArrayLiteralExpression(mention.parent) && isVariableDeclaration(mention.parent.parent));

/** Whatever a pipe that cannot be read does, nothing tells it the class of a nested value, and no code makes one. */
export function untypedForUnreadPipe(arrival: Arrival): Finding | undefined {
  const { field, delivery } = arrival;
  const { member, name, rules } = field;
  const isNested = rules.some(({ role, narrowed }) => role === "nested" && !narrowed);
  if (!isNested || field.convertsTo || field.unreadable || field.custom || field.excluded || field.computed) return undefined;
  if (!delivery.handler || !delivery.chains.every((chain) => chain.includes("opaque")) || inputClassOf(delivery.cls).open) return undefined;
  const { model, file } = member.owner;
  const [converter] = installedParts(model, file, (input) => input.converting);
  const { cls, alternatives = [] } = declaredOf(member) ?? {};
  if (!converter || !cls || !hasRules(cls)) return undefined;
  const isList = alternatives.every(({ elements }) => elements);
  if (!isList && !convertsExplicitly(model, converter)) return undefined;
  if (mentionsOfClass(cls).some(mayMake)) return undefined;
  return {
    rule: "invalid-field",
    message: `'${name}' stays ${isList ? "a list of plain objects" : "a plain object"}, so the validators of '${cls.name}' never run.`,
    help: `Add ${converter.advice.type.replace("{type}", cls.name)}.`,
    cause: receivedAt(arrival),
    likely: true,
  };
}
