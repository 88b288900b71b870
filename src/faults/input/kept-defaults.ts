// Defaults that a type for updates inherits from the type for creation, and that then arrive with every update.
import { quoted } from "../../config/wording.js";
import type { ClassInfo } from "../../model/class-info.js";
import { type Arrival, checksIn, deliveriesSeeing, type Delivery } from "../../model/input/deliveries.js";
import { inputClassOf, type InputField } from "../../model/input/fields.js";
import { formOf, strippedBy } from "../../model/input/passage.js";
import { readsOf } from "../../model/input/reads.js";
import { causeAt, pointAt } from "../../model/places.js";
import type { Objection } from "../../model/types.js";
import { overlayAt } from "../../model/uses/overlays.js";
import { enclosing, heritageOf, isClass } from "../../program/syntax.js";

function arrivesWithDefault(arrival: Arrival): boolean {
  const { field, delivery } = arrival;
  if (field.excluded || field.unreadable || delivery.source?.format === "text" || delivery.nested) return false;
  const isFromSchema = delivery.source?.format === "schema" && field.descriptions.some(({ library }) => library.input?.schema);
  // An exposed key that is absent loses its initializer.
  const isFromInstance = field.initialized !== undefined && !field.exposed;
  return delivery.chains.every((chain) => {
    const form = formOf(chain);
    const mayBeStripped = field.rules.length === 0 && checksIn(chain).some(({ strips }) => strips !== false);
    if (strippedBy(arrival, chain) || mayBeStripped || checksIn(chain).some(({ filtered }) => filtered)) return false;
    return isFromSchema ? form !== undefined : isFromInstance && (form === "instance" || form === "copy");
  });
}

/** `proven` if the default is seen to be copied over a stored value. */
function harmOf(arrival: Arrival): "proven" | "likely" | undefined {
  const { field, delivery } = arrival;
  const flow = delivery.flow();
  if (!arrivesWithDefault(arrival) || flow.altered || flow.written.has(field.name)) return undefined;
  const holders = flow.holders.filter(({ without }) => !without?.includes(field.name));
  if (holders.some(({ node }) => overlayAt(delivery.cls.model, node)?.replaces(field.name) === "surely")) return "proven";
  const isCopied = holders.some(({ node }) => overlayAt(delivery.cls.model, node)?.replaces(field.name));
  const isUsed = (flow.escapes && holders.length > 0) || readsOf(arrival).length > 0;
  return isCopied || (delivery.handler?.updates && isUsed) ? "likely" : undefined;
}

/** The class that answers for a default is the one whose `extends` clause keeps it. */
function isKeptHere(cls: ClassInfo, { defaultKeptBy }: InputField): boolean {
  return defaultKeptBy !== undefined && (enclosing(defaultKeptBy, isClass) ?? cls.node) === cls.node;
}

export function keptDefaults(cls: ClassInfo): Objection[] {
  const heritage = heritageOf(cls.node);
  const kept = cls.base?.kind === "call" ? [...inputClassOf(cls).fields.values()].filter((field) => isKeptHere(cls, field)) : [];
  if (!heritage || kept.length === 0) return [];
  const arrivalsOf = ({ name, defaultKeptBy }: InputField, delivery: Delivery): Arrival[] => {
    const field = inputClassOf(delivery.cls).fields.get(name);
    return field && field.defaultKeptBy === defaultKeptBy ? [{ field, delivery }] : [];
  };
  const deliveries = deliveriesSeeing(cls.model, cls.file);
  const harmed = kept.flatMap((field) => {
    const harms = deliveries.flatMap((delivery) => arrivalsOf(field, delivery)).map(harmOf);
    return harms.some(Boolean) ? [{ field, isProven: harms.includes("proven") }] : [];
  });
  if (harmed.length === 0) return [];
  const [{ field: first }, ...others] = harmed;
  const names = quoted(harmed.map(({ field }) => field.name));
  return [
    {
      location: pointAt(heritage),
      message:
        others.length > 0
          ? `'${cls.name}' keeps the defaults of ${names}, so an update that leaves them out resets them.`
          : `'${cls.name}' keeps the default of ${names}, so an update that leaves it out resets it.`,
      help: "Apply the default where the value is first stored, or omit the field from the base and declare it again without one.",
      cause: causeAt(first.initialized?.node ?? first.schemaDefault ?? first.member.node, "the default is set here"),
      likely: !harmed.some(({ isProven }) => isProven),
    },
  ];
}
