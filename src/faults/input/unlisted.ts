// Fields with no rule, under a validator that deletes or refuses such keys.
import type { Arrival } from "../../model/input/deliveries.js";
import type { InputField } from "../../model/input/fields.js";
import { declaredOf } from "../../model/input/kinds.js";
import { inEveryChain, strippedBy } from "../../model/input/passage.js";
import { isFilledByServer, isGivenByServer, readsOf } from "../../model/input/reads.js";
import { librariesOf } from "../../model/library/shape.js";
import { isProperty, isPublic } from "../../model/members.js";
import { checkedBy, type Finding } from "./finding.js";
import { promisesValue } from "./presence.js";

/** A file is taken out of a request before the rest is checked, and its field is there for the documentation. */
function mayBeUpload({ field: { member }, delivery: { handler } }: Arrival): boolean {
  if (!handler?.uploads) return false;
  const declared = declaredOf(member);
  const isPlain = declared?.alternatives.every(({ kind, elements }) =>
    (elements ?? [kind]).every((one) => one !== "object" && one !== "array"),
  );
  return !(isPlain || declared?.cls) || handler.names.includes(member.name);
}

const isOffered = ({ descriptions, convertsTo, custom }: InputField): boolean =>
  descriptions.length > 0 || convertsTo !== undefined || custom !== undefined;

export function unlisted(arrival: Arrival): Finding | undefined {
  const { field, delivery } = arrival;
  const { name, member, descriptions } = field;
  const check = isProperty(member) ? inEveryChain(arrival, (chain) => strippedBy(arrival, chain)) : undefined;
  if (!check) return undefined;
  const { keep } = check.validator.advice;
  const help = `Give it a validator, or ${keep}.`;
  const cause = checkedBy(check);
  const isForbidden = delivery.chains.every((chain) => strippedBy(arrival, chain)?.forbids);
  if (isForbidden && check.converter && (field.initialized || field.bare)) {
    const message = `Every value is refused: each '${delivery.cls.name}' has the key '${name}', which has no validator and so is forbidden.`;
    return {
      rule: "invalid-field",
      message,
      help: field.initialized ? help : `Give it a validator or ${keep}, or write 'declare ${name}'.`,
      cause,
    };
  }
  if (!isPublic(member) || field.excluded || field.computed || descriptions.some(({ hidden }) => hidden) || !check.converter)
    return undefined;
  if (mayBeUpload(arrival) || isFilledByServer(arrival) || (!isOffered(field) && isGivenByServer(arrival))) return undefined;
  const isRead = readsOf(arrival).length > 0;
  // Keeping clients from an entity's other columns is what the option is for.
  const isStored = librariesOf(member.owner).some(({ saving }) => saving);
  if (!isRead && (isStored || !(isOffered(field) || delivery.flow().escapes))) return undefined;
  return {
    rule: "invalid-field",
    message: isForbidden
      ? `Sending '${name}' is refused, since it has no validator.`
      : `'${name}' is removed from what is received, since it has no validator.`,
    help,
    cause,
    likely: !isRead || isStored || !(isOffered(field) || promisesValue(member)),
  };
}
