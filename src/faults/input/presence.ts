// Whether a field may be left out is up to its rules, whatever its type says.
import { SyntaxKind } from "typescript/ast";
import { type Arrival, checksIn } from "../../model/input/deliveries.js";
import { hasDefault, inputClassOf, type InputField } from "../../model/input/fields.js";
import { inEveryChain } from "../../model/input/passage.js";
import type { Check, Pipe } from "../../model/input/pipes.js";
import { isFilledByServer, mayBeReplaced } from "../../model/input/reads.js";
import { admits } from "../../model/library/declared-type.js";
import { annotationOf, isOptional, type MemberInfo } from "../../model/members.js";
import { causeAt } from "../../model/places.js";
import { typeIncludes } from "../../program/syntax.js";
import { decoratorOf, type Finding, receivedAt } from "./finding.js";

export const mayBeLeftOut = (member: MemberInfo): boolean =>
  isOptional(member) || typeIncludes(annotationOf(member), SyntaxKind.UndefinedKeyword);

export const mayBeNull = (member: MemberInfo): boolean => typeIncludes(annotationOf(member), SyntaxKind.NullKeyword);

/** Its type promises a value. Without `strictNullChecks` that is what a field with no `?` is taken to say. */
export function promisesValue(member: MemberInfo): boolean {
  const admitted = admits(member, "undefined");
  const isVague = typeIncludes(annotationOf(member), SyntaxKind.AnyKeyword, SyntaxKind.UnknownKeyword) || !annotationOf(member);
  return !isVague && !(admitted.kind === "primitive" && admitted.value);
}

/** A pipe that cannot be read may supply the value to those after it. */
function firstCheck(chain: readonly Pipe[], isStrict: (check: Check) => boolean): Check | undefined {
  const opaque = chain.indexOf("opaque");
  return checksIn(opaque < 0 ? chain : chain.slice(0, opaque)).find((check) => !check.narrowed && isStrict(check));
}

function mayBeSupplied(field: InputField): boolean {
  return hasDefault(field) || (field.exposed === true && field.custom !== undefined);
}

export function demanded(arrival: Arrival): Finding | undefined {
  const { field, delivery } = arrival;
  const { member, rules, name, descriptions } = field;
  if (field.unreadable || field.excluded || field.madeOptional || inputClassOf(delivery.cls).open) return undefined;
  if (rules.some(({ role, absent }) => role === "condition" || absent === "demands")) return undefined;
  const isDocumented = descriptions.some(({ optional }) => optional);
  // A schema that demands the field has a finding of its own.
  if (delivery.source?.format === "schema" && descriptions.length > 0 && !isDocumented) return undefined;
  const rule = rules.find(({ absent, narrowed }) => absent === "rejects" && !narrowed);
  const isLeftOut = mayBeLeftOut(member) && !mayBeSupplied(field);
  // A rule that accepts any kind of value is there to refuse empty ones.
  const refusesNullOnPurpose = rules.some(({ absent, accepts }) => absent === "rejects" && !accepts);
  if (!rule || (!isLeftOut && (!mayBeNull(member) || field.custom || refusesNullOnPurpose))) return undefined;
  const check = inEveryChain(arrival, (chain) => firstCheck(chain, (one) => !(isLeftOut ? one.maySkipUndefined : one.maySkipNull)));
  if (!check || (delivery.handler ? mayBeReplaced(arrival) && isFilledByServer(arrival) : !check.converter && isFilledByServer(arrival)))
    return undefined;
  return {
    rule: "type-mismatch",
    message: isLeftOut
      ? `'${name}' is optional, but ${decoratorOf(rule)} refuses a value that leaves it out.`
      : `'${name}' may be null, but ${decoratorOf(rule)} refuses null.`,
    help: `Add ${check.validator.advice.optional}, or ${isLeftOut ? "make the field required" : "take null out of the type"}.`,
    cause: receivedAt(arrival),
    likely: !isDocumented || !isLeftOut || mayBeReplaced(arrival),
  };
}

export function promisedButOptional(field: InputField): Finding | undefined {
  const { member, rules, name } = field;
  const condition = rules.find(({ role, absent, narrowed }) => role === "condition" && absent === "passes" && !narrowed);
  if (!condition || field.madeOptional || field.unreadable || mayBeSupplied(field) || !promisesValue(member)) return undefined;
  return {
    rule: "unsound-type",
    message: `'${name}' is typed as required, but passes its validators when it is left out.`,
    help: `Write '${name}?', or take away what makes it optional.`,
    cause: causeAt(condition.site, "this makes it optional"),
  };
}
