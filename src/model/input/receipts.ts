// Says in words what each handler is given for the fields of a class.
import type { ClassInfo } from "../class-info.js";
import { isProperty } from "../members.js";
import { pointAt } from "../places.js";
import type { Receipt } from "../types.js";
import { type Arrival, checksIn, classMadeFor, deliveriesSeeing, type Delivery } from "./deliveries.js";
import { hasDefault, inputClassOf } from "./fields.js";
import { declaredOf, describeHeld } from "./kinds.js";
import { formOf, hasBlankKey, passageOf, sentAs, strippedBy } from "./passage.js";
import type { Pipe } from "./pipes.js";

function whenSent(arrival: Arrival, chain: Pipe[]): string {
  const { field, delivery } = arrival;
  const stripping = strippedBy(arrival, chain);
  if (stripping) return stripping.forbids ? "refused: it has no validator" : "removed: it has no validator";
  if (field.excluded) return "unknown";
  const [declared] = declaredOf(field.member)?.alternatives ?? [];
  const { refused, received } = passageOf(arrival, chain, declared && sentAs(declared, delivery.source));
  if (refused) return `refused by @${refused.rule.name}`;
  const made = received && formOf(chain) === "instance" ? classMadeFor(field, [chain]) : undefined;
  if (made) return received?.kind === "array" ? `an array of ${made.name}` : `an instance of ${made.name}`;
  return received ? describeHeld(received) : field.custom ? "what its transform returns" : "unknown";
}

function whenLeftOut(arrival: Arrival, chain: Pipe[]): string {
  const { field, delivery } = arrival;
  const { rules } = field;
  const stripping = strippedBy(arrival, chain);
  if (stripping) return stripping.forbids && (field.bare || field.initialized) ? "refused" : "absent";
  const form = formOf(chain);
  if (
    !form ||
    field.unreadable ||
    field.computed ||
    inputClassOf(delivery.cls).open ||
    (field.exposed && (field.custom || hasDefault(field)))
  )
    return "unknown";
  if (hasDefault(field)) return form === "original" && delivery.source?.format !== "schema" ? "absent: the default is lost" : "the default";
  const checks = checksIn(chain).filter(({ maySkipUndefined }) => !maySkipUndefined);
  const isExcused = checks.length === 0 || rules.some(({ role, absent }) => role === "condition" && absent === "passes");
  if (!isExcused) {
    const isConditional = rules.some(({ role }) => role === "condition") || checks.some(({ narrowed }) => narrowed);
    if (!isConditional && rules.some(({ absent, narrowed }) => !narrowed && (absent === "rejects" || absent === "demands")))
      return "refused";
    if (rules.some(({ absent }) => absent !== "passes")) return "unknown";
  }
  return hasBlankKey(field, chain) ? "a key that holds undefined" : "absent";
}

function receiptOf(delivery: Delivery, chain: Pipe[]): Receipt {
  const { cls, handler, site, source, nested } = delivery;
  const fields = [...inputClassOf(cls).fields.values()].filter(({ member }) => isProperty(member));
  return {
    receiver: handler ? `${handler.method.owner.name}.${handler.method.name}` : "a call of the validator",
    location: pointAt(site),
    format: source?.format,
    nested: nested === true,
    checks: checksIn(chain).map((check) => pointAt(check.site)),
    form: formOf(chain),
    fields: fields.map((field) => ({
      name: field.name,
      sent: whenSent({ field, delivery }, chain),
      leftOut: whenLeftOut({ field, delivery }, chain),
    })),
  };
}

export const receiptsOf = (cls: ClassInfo): Receipt[] =>
  deliveriesSeeing(cls.model, cls.file)
    .filter((delivery) => delivery.cls === cls)
    .flatMap((delivery) => delivery.chains.map((chain) => receiptOf(delivery, chain)));
