import type { ClassInfo } from "../model/class-info.js";
import { isBare, isStore } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import { memberFacts } from "../model/library/member-facts.js";
import { factsAround, libraryOfShape } from "../model/library/shape.js";
import { isSetByHook } from "../model/life/hooks.js";
import type { MemberInfo } from "../model/members.js";
import { causeAt, pointAt } from "../model/places.js";
import { type FieldInfo, fieldNamed, type Shape } from "../model/shape.js";
import { shapesOf } from "../model/shapes.js";
import type { Objection } from "../model/types.js";
import { fileContaining } from "../program/syntax.js";
import { combine, computedFacts, type Facts, holds, PRESENT } from "../transforms/facts.js";
import { DECLARATION_RULES, type DeclarationRule, type Refusal, word } from "../transforms/record/refusals.js";
import type { LibraryTransform, Transform } from "../transforms/transform.js";
import { cached, memoize } from "../workspace/memo.js";
import { accessorFix, adviceInPlaceOfAccessor } from "./repairs.js";

/** Facts about a member that need the whole class. */
function factsInClass(shape: Shape, library: LibraryTransform, member: MemberInfo): Facts {
  return computedFacts({
    $setByHook: () =>
      [member.owner, ...member.owner.model.subclassesOf(member.owner)].some((cls) => isSetByHook(cls, library, member.name)),
    $listed: () => fieldNamed(shape, member.name) !== undefined || (shape.open && PRESENT),
    $hasValue: () => timelineOf(member.owner).steps.some((step) => isStore(step) && step.key === member.name && !isBare(step)),
  });
}

const ruleOf = ({ rule }: Refusal): DeclarationRule => rule ?? "invalid-field";

/** The first refusal of a rule that applies, unless one of a graver rule does. */
function firstRefusal(refusals: readonly Refusal[], facts: Facts, rule: DeclarationRule): Refusal | undefined {
  const found = refusals.find((one) => ruleOf(one) === rule && holds(facts, one));
  const graver = DECLARATION_RULES.slice(0, DECLARATION_RULES.indexOf(rule));
  return found && refusals.some((one) => graver.includes(ruleOf(one)) && holds(facts, one)) ? undefined : found;
}

type Refused = Map<MemberInfo, { refusal: Refusal; shape: Shape }>;

const refusedByRule = memoize((_cls: ClassInfo) => new Map<DeclarationRule, Refused>());

function refusedMembers(cls: ClassInfo, rule: DeclarationRule): Refused {
  return cached(refusedByRule(cls), rule, () => {
    const refused: Refused = new Map();
    for (const shape of cls.ambient ? [] : shapesOf(cls)) {
      const library = libraryOfShape(shape);
      if (!library?.refusals.some((one) => ruleOf(one) === rule)) continue;
      for (const member of cls.members) {
        const around = factsAround(member, cls, library, shape.classFacts);
        const refusal = firstRefusal(
          library.refusals,
          combine(memberFacts(member, library), factsInClass(shape, library, member), around),
          rule,
        );
        if (refusal && !refused.has(member)) refused.set(member, { refusal, shape });
      }
    }
    return refused;
  });
}

export const refusalOf = (cls: ClassInfo, member: MemberInfo): Refusal | undefined =>
  refusedMembers(cls, "invalid-field").get(member)?.refusal;

export function refusedKeys(transform: Transform, keys: readonly FieldInfo[], file: string, rule: DeclarationRule): Objection[] {
  const ofKeys = transform.refusals.filter(({ when }) => when.some(({ $form }) => $form === "key"));
  return keys.flatMap(({ name, node, facts, declaredIn }) => {
    const refusal = fileContaining(node) === file ? firstRefusal(ofKeys, facts, rule) : undefined;
    return refusal ? [{ location: pointAt(node), ...word(refusal, name, declaredIn) }] : [];
  });
}

export function refusedMembersOf(cls: ClassInfo, rule: DeclarationRule): Objection[] {
  const seen = new Set<Refusal>();
  return [...refusedMembers(cls, rule)].flatMap(([member, { refusal, shape }]): Objection[] => {
    if (refusal.once && seen.has(refusal)) return [];
    seen.add(refusal);
    const cause = member.decorators.length > 0 ? undefined : causeAt(shape.site, `the class comes from ${shape.transform.name}`);
    const { message, help } = word(refusal, member.name, cls.name);
    const advice = refusal.repair && adviceInPlaceOfAccessor(member);
    return [{ location: pointAt(member.node), message, help: advice ?? help, cause, fix: refusal.repair && accessorFix(member) }];
  });
}
