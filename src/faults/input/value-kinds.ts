// Rules that contradict a field's type, and values that are not converted to it.
import type { Rule } from "../../model/input/annotations.js";
import { type Arrival, checksIn } from "../../model/input/deliveries.js";
import type { InputField } from "../../model/input/fields.js";
import { declaredOf, describeHeld, type Held, innerKind, kindsReturnedBy } from "../../model/input/kinds.js";
import { CONSTRUCTOR_OF, conversionIn, inEveryChain, type Passage, passageOf, refuses, sentAs } from "../../model/input/passage.js";
import { mayBeReplaced } from "../../model/input/reads.js";
import type { ValueKind } from "../../transforms/record/input.js";
import { checkedBy, conversionTo, decoratorOf, type Finding, receivedAt } from "./finding.js";
import { misheld } from "./misheld.js";

const KINDS: readonly ValueKind[] = ["string", "number", "boolean", "Date", "object", "array"];
const EVERY_VALUE: Held[] = KINDS.flatMap((kind) => [{ kind }, { kind: "array", elements: [kind] }]);
/** Clients cannot send these as they are, so a string or a number often stands in for one. */
const UNSENDABLE: readonly ValueKind[] = ["Date", "object", "bigint"];

function contradictingRule({ rules, member, excluded }: InputField): { rule: Rule; declared: Held } | undefined {
  const alternatives = !excluded && rules.some(({ accepts }) => accepts) ? declaredOf(member)?.alternatives : undefined;
  const rule = alternatives && rules.find((candidate) => alternatives.every((value) => refuses(candidate, value)));
  return rule && { rule, declared: alternatives[0] };
}

/** The passage of each value of the field's type, in every application, if all end alike. */
function passages(arrival: Arrival, isWanted: (passage: Passage) => unknown): Passage | undefined {
  const alternatives = declaredOf(arrival.field.member)?.alternatives ?? [];
  return inEveryChain(arrival, (chain) => {
    const all = alternatives.map((value) => passageOf(arrival, chain, sentAs(value, arrival.delivery.source)));
    return all.every(isWanted) ? all[0] : undefined;
  });
}

function helpFor(rule: Rule, declared: Held): string {
  const wantsEach = declared.kind === "array" && !rule.each && !refuses({ ...rule, each: true }, declared);
  return wantsEach
    ? `Give it the option ${rule.library?.advice.each} to check the elements.`
    : "Change the validator, or the field's type.";
}

function nothingPasses(field: InputField, arrival: Arrival | undefined): boolean {
  const passes = (value: Held): boolean => !field.rules.some((rule) => refuses(rule, value));
  if (!EVERY_VALUE.filter(({ kind, elements }) => kind !== "array" || elements).some(passes)) return true;
  const refusesAll = (chain: Parameters<typeof passageOf>[1]): true | undefined =>
    (["string", "number", "boolean", "object"] as const)
      .flatMap((kind): Held[] => [{ kind }, { kind: "array", elements: [kind] }])
      .every((value) => passageOf(arrival!, chain, value).refused) || undefined;
  return arrival !== undefined && inEveryChain(arrival, refusesAll) === true;
}

/** `arrival` is absent where nothing is seen to check the class. */
export function contradiction(field: InputField, arrival?: Arrival): Finding | undefined {
  const { rule, declared } = contradictingRule(field) ?? {};
  if (!rule || !declared || arrival?.delivery.chains.flatMap(checksIn).some(({ narrowed }) => narrowed)) return undefined;
  const { name } = field;
  const message = `'${name}' is ${describeHeld(declared)}, which ${decoratorOf(rule)} always refuses`;
  const refusal = {
    rule: "type-mismatch",
    message: `${message}.`,
    help: helpFor(rule, declared),
    cause: arrival && receivedAt(arrival),
  } as const;
  if (nothingPasses(field, arrival)) return { ...refusal, message: `${message}, and no other value passes either.`, likely: !arrival };

  const [wanted] = rule.accepts ?? [];
  const isListAlike = declared.kind === "array" ? rule.each === true && declared.elements !== undefined : wanted !== "array";
  const isText =
    (arrival?.delivery.source?.format === "text" || arrival?.delivery.handler?.uploads === true) &&
    rule.accepts?.includes("string") === true;
  const standsIn = isListAlike && (isText || (UNSENDABLE.includes(innerKind(declared)) && !UNSENDABLE.includes(wanted)));
  // The project's own conversion may leave the value as it was sent, and then the rule accepts it.
  if (standsIn && field.custom && kindsReturnedBy(field.member.owner.model, field.custom)?.join() !== innerKind(declared)) return undefined;
  if (!standsIn || field.custom) return { ...refusal, likely: !arrival || isListAlike || !passages(arrival, ({ refused }) => refused) };
  const held = isText ? "string" : wanted;
  return misheld(arrival, declared, held, {
    message: `'${name}' is typed as ${describeHeld(declared)}, but holds ${describeHeld(declared.elements ? { ...declared, elements: [held] } : { kind: held })}: ${decoratorOf(rule)} accepts no ${innerKind(declared)}.`,
    help: `Give it the type that arrives, or convert it and check it as ${describeHeld({ kind: innerKind(declared) })}.`,
  });
}

function refusedOnArrival(arrival: Arrival, declared: Held): Finding | undefined {
  const { rule, check, seen } = passages(arrival, ({ refused }) => refused)?.refused ?? {};
  if (!rule || !check || !seen) return undefined;
  const { name } = arrival.field;
  const type = CONSTRUCTOR_OF[innerKind(declared)];
  const isConverted = conversionIn(arrival.field, check) !== "none";
  const conversion = type === "Boolean" || !type ? `a ${check.converter?.advice.custom} that parses it` : conversionTo(check, type);
  return {
    rule: "type-mismatch",
    message: `'${name}' ${isConverted ? "is converted to" : "arrives as"} ${describeHeld(seen)}, which ${decoratorOf(rule)} always refuses.`,
    help: `Convert it with ${conversion}.`,
    cause: receivedAt(arrival),
    likely: mayBeReplaced(arrival),
  };
}

function unconverted(arrival: Arrival, alternatives: readonly Held[]): Finding | undefined {
  const isOther = ({ received }: Passage): boolean =>
    received !== undefined && alternatives.every((value) => innerKind(value) !== innerKind(received));
  const received = passages(arrival, isOther)?.received;
  const check = checksIn(arrival.delivery.chains[0]).at(-1);
  if (!received || !check || mayBeReplaced(arrival)) return undefined;
  const [declared] = alternatives;
  const type = CONSTRUCTOR_OF[innerKind(declared)];
  const isDiscarded = conversionIn(arrival.field, check) === innerKind(declared);
  const conversion = type === "Boolean" || !type ? `a ${check.converter?.advice.custom} that parses it` : conversionTo(check, type);
  return misheld(arrival, declared, innerKind(received), {
    message: `'${arrival.field.name}' is typed as ${describeHeld(declared)}, but holds ${describeHeld(received)}.`,
    help: isDiscarded ? "Have the pipe pass on the converted instance, and not what was sent." : `Convert it with ${conversion}.`,
  });
}

function alwaysTrue(arrival: Arrival): Finding | undefined {
  const { field, delivery } = arrival;
  const check = inEveryChain(arrival, (chain) => {
    const [first] = chain;
    const converts = first !== undefined && first !== "opaque" && conversionIn(field, first) === "boolean";
    return converts && passageOf(arrival, chain, { kind: "string" }).received?.kind === "boolean" ? first : undefined;
  });
  if (!check || delivery.source?.format !== "text") return undefined;
  return {
    rule: "type-mismatch",
    message: `'${field.name}' is true even when "false" is sent: every string but the empty one converts to true.`,
    help: `Use a ${check.converter?.advice.custom} that compares what was sent with "true".`,
    cause: checkedBy(check),
    likely: mayBeReplaced(arrival),
  };
}

export function wrongKind(arrival: Arrival): Finding | undefined {
  const { field } = arrival;
  if (contradictingRule(field)) return contradiction(field, arrival);
  const alternatives = field.excluded || field.computed ? undefined : declaredOf(field.member)?.alternatives;
  return alternatives && (refusedOnArrival(arrival, alternatives[0]) ?? alwaysTrue(arrival) ?? unconverted(arrival, alternatives));
}
