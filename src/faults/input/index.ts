// The faults of a class that is filled from outside. A member gets one finding: the gravest, from any of its deliveries.
import * as ts from "typescript/ast";
import type { ClassInfo } from "../../model/class-info.js";
import { timelineOf } from "../../model/construction/timeline.js";
import { annotationsOf } from "../../model/input/annotations.js";
import { type Arrival, arrivalsAt, checksIn, deliveriesSeeing, hasHandlers } from "../../model/input/deliveries.js";
import { installedParts } from "../../model/input/exports.js";
import { hasRules, inputClassOf } from "../../model/input/fields.js";
import { classNamedBy, handlersOf } from "../../model/input/handlers.js";
import { isProperty, type MemberInfo } from "../../model/members.js";
import { causeAt, pointAt } from "../../model/places.js";
import type { Objection } from "../../model/types.js";
import { DECLARATION_RULES, type DeclarationRule } from "../../transforms/record/refusals.js";
import { memoize } from "../../workspace/memo.js";
import type { Finding } from "./finding.js";
import { nestedFault, untypedForUnreadPipe } from "./nested.js";
import { lostDefault, lostMethod } from "./plain-objects.js";
import { demanded, promisedButOptional } from "./presence.js";
import { schemaFault } from "./schema.js";
import { unlisted } from "./unlisted.js";
import { contradiction, wrongKind } from "./value-kinds.js";

type Placed = Finding & Objection;

const gravity = ({ rule, likely }: Finding): number => (rule === "unsound-type" ? 100 : likely ? 10 : 0) + DECLARATION_RULES.indexOf(rule);

const isChecked = ({ delivery }: Pick<Arrival, "delivery">): boolean => delivery.chains.every((chain) => checksIn(chain).length > 0);

function ofArrival(arrival: Arrival): (Finding | undefined)[] {
  const stripped = unlisted(arrival);
  return stripped ? [stripped] : [wrongKind(arrival), nestedFault(arrival), demanded(arrival), lostDefault(arrival)];
}

function ofField(member: MemberInfo): (Finding | undefined)[] {
  const { owner } = member;
  const field = inputClassOf(owner).fields.get(member.name);
  if (field?.member !== member) return [];
  const arrivals = arrivalsAt(owner, member.node);
  const checked = arrivals.filter(isChecked);
  if (checked.length > 0) return [...checked.flatMap(ofArrival), promisedButOptional(field)];
  const findings = [contradiction(field), promisedButOptional(field), ...arrivals.map(untypedForUnreadPipe)];
  // Rules that reach no pipe, in a program whose handlers are known, are only decoration.
  const mayBeChecked = (): boolean =>
    arrivals.some(({ delivery }) => delivery.chains.flat().includes("opaque")) || !hasHandlers(owner.model, owner.file);
  return findings.some(Boolean) && mayBeChecked() ? findings : [];
}

function ofMethod(member: MemberInfo): (Finding | undefined)[] {
  const { owner } = member;
  const isDataClass = (member.form === "method" || member.form === "getter") && owner.members.some(({ form }) => form === "field");
  const deliveries = isDataClass ? deliveriesSeeing(owner.model, owner.file) : [];
  return deliveries.filter(({ cls }) => cls.inherits(owner)).map((delivery) => lostMethod(member, delivery));
}

function standardDecorators(cls: ClassInfo): Placed[] {
  const member = cls.members.find((one) => annotationsOf(one).rules.some(({ library }) => library));
  if (!member) return [];
  const message = `The validator on '${member.name}' throws: it does not support standard decorators.`;
  return [{ rule: "invalid-field", location: pointAt(member.node), message, help: 'Set "experimentalDecorators": true in the tsconfig.' }];
}

function constructorFault(cls: ClassInfo): Placed[] {
  const hasParameters = cls.ownConstructor !== undefined && cls.ownConstructor.parameters.length > 0 && hasRules(cls);
  const [use] = (hasParameters && timelineOf(cls).needsArgumentAt) || [];
  const delivery =
    use && deliveriesSeeing(cls.model, cls.file).find((one) => one.cls === cls && one.handler && isChecked({ delivery: one }));
  if (!use || !delivery) return [];
  return [
    {
      rule: "invalid-field",
      location: pointAt(cls.ownConstructor!.parameters[0]),
      message: `The pipe constructs '${cls.name}' with no arguments, which throws.`,
      help: "Give the parameter a default, or move the code to a static method.",
      cause: causeAt(use, "this throws without an argument"),
    },
  ];
}

/** A list of a class, or a type made from one, is recorded as `Array` or `Object`, which a pipe passes unchecked. */
function uncheckedParameters(cls: ClassInfo): Placed[] {
  return handlersOf(cls).flatMap(({ parameter, chains }): Placed[] => {
    const { type } = parameter;
    const inner =
      type && (ts.isArrayTypeNode(type) ? type.elementType : ts.isTypeReferenceNode(type) ? type.typeArguments?.[0] : undefined);
    const held = inner && !classNamedBy(cls.model, type) ? classNamedBy(cls.model, inner) : undefined;
    const isOverlooked = chains.every((chain) => chain.length > 0 && chain.every((pipe) => pipe !== "opaque" && !pipe.target));
    if (!held || !isOverlooked || !hasRules(held)) return [];
    const message = `The validators of '${held.name}' never run here: only a parameter whose type is a class is checked.`;
    return [{ rule: "unsound-type", location: pointAt(parameter), message, help: "Declare a class for the whole value." }];
  });
}

const findingsOf = memoize((cls: ClassInfo): Placed[] => {
  if (cls.ambient || installedParts(cls.model, cls.file, (input) => input.pipeline ?? input.validating ?? input.schema).length === 0)
    return [];
  if (cls.semantics.decorators === "standard") return standardDecorators(cls);
  const ofMembers = cls.members.flatMap((member): Placed[] => {
    const isField = member.form !== "method" && (member.form !== "parameter" || hasRules(cls));
    const findings = [schemaFault(member), ...(isField ? ofField(member) : []), ...(isProperty(member) ? [] : ofMethod(member))];
    const [gravest] = findings.filter((finding) => finding !== undefined).sort((a, b) => gravity(a) - gravity(b));
    return gravest ? [{ ...gravest, location: pointAt(member.node) }] : [];
  });
  return [...ofMembers, ...constructorFault(cls), ...uncheckedParameters(cls)];
});

export const inputFaults = (cls: ClassInfo, rule: DeclarationRule): Objection[] =>
  findingsOf(cls).filter((finding) => finding.rule === rule);
