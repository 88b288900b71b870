import type { Node } from "typescript/ast";
import type { Rule } from "../../model/input/annotations.js";
import type { Arrival } from "../../model/input/deliveries.js";
import type { Check } from "../../model/input/pipes.js";
import { causeAt } from "../../model/places.js";
import type { Cause, Objection } from "../../model/types.js";
import type { DeclarationRule } from "../../transforms/record/refusals.js";

/** A fault of one field, which is reported at its declaration. */
export interface Finding extends Omit<Objection, "location"> {
  rule: DeclarationRule;
}

export const decoratorOf = ({ name }: Rule): string => (name ? `@${name}` : "its validator");

export const checkedBy = ({ site }: Check): Cause => causeAt(site, "checked here");

export const receivedAt = ({ delivery }: Pick<Arrival, "delivery">): Cause => causeAt(delivery.site, "received here");

export const usedAt = (node: Node): Cause => causeAt(node, "used here");

export const conversionTo = ({ converter }: Check, type: string): string =>
  converter?.advice.type.replace("{type}", type) ?? "a conversion";
