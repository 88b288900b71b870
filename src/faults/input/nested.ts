// A nested object is checked only if it is both made an instance and marked for checking.
import { type Arrival, checksIn, classMadeFor } from "../../model/input/deliveries.js";
import { hasRules, inputClassOf } from "../../model/input/fields.js";
import { declaredOf } from "../../model/input/kinds.js";
import { inEveryChain } from "../../model/input/passage.js";
import type { Check, Pipe } from "../../model/input/pipes.js";
import { isFilledByServer } from "../../model/input/reads.js";
import { reflectedType } from "../../model/library/member-facts.js";
import { checkedBy, conversionTo, type Finding } from "./finding.js";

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
