import { primitive, UNDEFINED } from "../../evaluate/values.js";
import { memoize } from "../../workspace/memo.js";
import { fileContaining } from "../../program/syntax.js";
import { combine, type Facts } from "../../transforms/facts.js";
import type { Refusal, Transform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { isBare, isStore } from "../construction/steps.js";
import { timelineOf } from "../construction/timeline.js";
import { causeAt, pointAt } from "../../faults/places.js";
import { accessorFix } from "../../faults/repairs.js";
import type { MemberInfo } from "../members.js";
import type { Model } from "../model.js";
import { fieldNamed, type FieldInfo, type Shape } from "../shape.js";
import { shapesOf } from "../shapes.js";
import type { Objection } from "../types.js";
import { holds, memberFacts, word } from "./member-facts.js";
import { libraryOfShape } from "./shape.js";

/** Facts about a member that need the whole class. */
function factsInClass(shape: Shape, member: MemberInfo): Facts {
  return (name) => {
    if (name === "$listed")
      return shape.open && !fieldNamed(shape, member.name) ? { kind: "unknown" } : primitive(fieldNamed(shape, member.name) !== undefined);
    if (name !== "$hasValue") return UNDEFINED;
    return primitive(timelineOf(member.owner).steps.some((step) => isStore(step) && step.key === member.name && !isBare(step)));
  };
}

const refusedMembers = memoize((cls: ClassInfo): Map<MemberInfo, { refusal: Refusal; shape: Shape }> => {
  const refused = new Map<MemberInfo, { refusal: Refusal; shape: Shape }>();
  for (const shape of cls.ambient ? [] : shapesOf(cls)) {
    const library = libraryOfShape(shape);
    if (!library?.refusals) continue;
    for (const member of cls.members) {
      const facts = combine(factsInClass(shape, member), memberFacts(member, library));
      const refusal = library.refusals.find((one) => holds(cls.model, facts, one));
      if (refusal && !refused.has(member)) refused.set(member, { refusal, shape });
    }
  }
  return refused;
});

export const refusalOf = (cls: ClassInfo, member: MemberInfo): Refusal | undefined => refusedMembers(cls).get(member)?.refusal;

export function refusedKeys(model: Model, transform: Transform, keys: readonly FieldInfo[], file: string): Objection[] {
  return keys.flatMap(({ name, node, facts, declaredIn }) => {
    const refusal =
      fileContaining(node) === file
        ? transform.refusals?.find((one) => one.when.some(({ $form }) => $form === "key") && holds(model, facts, one))
        : undefined;
    return refusal ? [{ location: pointAt(node), ...word(refusal, name, declaredIn) }] : [];
  });
}

export function refusedMembersOf(cls: ClassInfo): Objection[] {
  const seen = new Set<Refusal>();
  return [...refusedMembers(cls)].flatMap(([member, { refusal, shape }]): Objection[] => {
    if (refusal.once && seen.has(refusal)) return [];
    seen.add(refusal);
    const cause = member.decorators.length > 0 ? undefined : causeAt(shape.site, `the class comes from ${shape.transform.name}`);
    return [{ location: pointAt(member.node), ...word(refusal, member.name, cls.name), cause, fix: refusal.repair && accessorFix(member) }];
  });
}
