// Takes a value of a field's type through a chain of pipes, to see whether it is refused and what it has become.
import type { Source, ValueKind } from "../../transforms/record/input.js";
import { reflectedType } from "../library/member-facts.js";
import type { Rule } from "./annotations.js";
import { inputClassOf, type InputField } from "./fields.js";
import type { Arrival } from "./deliveries.js";
import { declaredOf, type Held } from "./kinds.js";
import type { Check, Pipe } from "./pipes.js";

const CONSTRUCTORS: Readonly<Record<string, ValueKind>> = { String: "string", Number: "number", Boolean: "boolean", Date: "Date" };
export const CONSTRUCTOR_OF = Object.fromEntries(Object.entries(CONSTRUCTORS).map(([name, kind]) => [kind, name]));

/** Whether a rule refuses every value of a kind. An empty array passes a rule for its elements, but is of no use. */
export function refuses({ accepts, each, narrowed }: Rule, { kind, elements }: Held): boolean {
  if (!accepts || narrowed) return false;
  const refusesWhole = !accepts.includes(kind);
  if (kind !== "array") return refusesWhole;
  const refusesElements = elements?.every((one) => !accepts.includes(one)) === true;
  return each === undefined ? refusesWhole && refusesElements : each ? refusesElements : refusesWhole;
}

const mapKinds = ({ kind, elements }: Held, map: (kind: ValueKind) => ValueKind): Held =>
  kind === "array" ? { kind, elements: elements && [...new Set(elements.map(map))] } : { kind: map(kind) };

/** What a client sends for a value. */
export function sentAs(value: Held, source: Source | undefined): Held | undefined {
  if (!source || [value.kind, ...(value.elements ?? [])].includes("bigint")) return undefined;
  if (source.format === "schema") return [value.kind, ...(value.elements ?? [])].includes("Date") ? undefined : value;
  if (source.format === "json") return mapKinds(value, (kind) => (kind === "Date" ? "string" : kind));
  return mapKinds(value, (kind) => (kind === "object" || kind === "array" ? kind : "string"));
}

/** The plain kind that a check converts a field's values to: `none`, or nothing if that cannot be told. */
export function conversionIn({ member, convertsTo, custom, unreadable }: InputField, check: Check): ValueKind | "none" | undefined {
  if (custom || unreadable || check.filtered || !check.converter) return undefined;
  if (convertsTo && convertsTo !== "reflected") {
    if (convertsTo.kind === "class") return "none";
    return convertsTo.kind === "global" && Object.hasOwn(CONSTRUCTORS, convertsTo.path) ? CONSTRUCTORS[convertsTo.path] : undefined;
  }
  if (!convertsTo && check.implicit !== true) return check.implicit === false ? "none" : undefined;
  const reflected = reflectedType(member);
  if (reflected.kind !== "primitive" || member.decorators.length === 0) return undefined;
  if (reflected.value === "Object" || reflected.value === "Array") return "none";
  const [only, ...others] = declaredOf(member)?.alternatives ?? [];
  return only && others.length === 0 && only.kind in CONSTRUCTOR_OF ? only.kind : undefined;
}

export interface Passage {
  refused?: { rule: Rule; check: Check; seen: Held };
  /** What the handler gets, where that is known. */
  received?: Held;
}

export function passageOf({ field, delivery }: Arrival, chain: readonly Pipe[], sent: Held | undefined): Passage {
  let value = inputClassOf(delivery.cls).open ? undefined : sent;
  for (const check of chain) {
    const target = check === "opaque" ? undefined : conversionIn(field, check);
    if (!value || !target || check === "opaque") return {};
    const seen: Held = target === "none" ? value : mapKinds(value, () => target);
    const rule = check.narrowed ? undefined : field.rules.find((one) => refuses(one, seen));
    if (rule) return { refused: { rule, check, seen } };
    if (check.gives !== "original") value = check.gives || target === "none" ? seen : undefined;
  }
  return { received: value };
}

/** What the handler gets in place of the object that was sent. */
export function formOf(chain: readonly Pipe[]): Check["gives"] {
  const last = chain.findLast((pipe) => pipe === "opaque" || pipe.gives !== "original");
  return last === "opaque" ? undefined : last ? last.gives : "original";
}

/** The check that deletes a field, or refuses it, for having no rule. */
export function strippedBy({ field, delivery }: Arrival, chain: readonly Pipe[]): Check | undefined {
  if (field.rules.length > 0 || field.unreadable || inputClassOf(delivery.cls).open) return undefined;
  const checks = chain.filter((pipe) => pipe !== "opaque");
  return checks.find(({ strips, forbids, gives }) => forbids || (strips && (gives === "instance" || gives === "copy")));
}

/** Whether the handler's object has a field's key, holding `undefined`, when the field was left out. */
export function hasBlankKey({ bare, exposed, custom, rules }: InputField, chain: readonly Pipe[]): boolean {
  const form = formOf(chain);
  const checks = chain.filter((pipe) => pipe !== "opaque");
  if (rules.length === 0 && checks.some(({ strips }) => strips !== false)) return false;
  if (form !== "instance" && (form !== "copy" || checks.some(({ filtered }) => filtered))) return false;
  const keepsUnset = checks.every(({ writesUnset }) => writesUnset);
  return (bare === true && (form === "instance" || keepsUnset)) || (exposed === true && !custom && keepsUnset);
}

/** The first of the answers for each application, if each has one. */
export function inEveryChain<Found>(
  { delivery }: Pick<Arrival, "delivery">,
  find: (chain: Pipe[]) => Found | undefined,
): Found | undefined {
  const found = delivery.chains.map(find);
  return found.every(Boolean) ? found[0] : undefined;
}
