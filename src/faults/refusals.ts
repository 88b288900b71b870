import { Guard } from "../evaluate/run.js";
import type { ClassInfo } from "../model/class-info.js";
import { isBare, isStore } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import { writtenOptions } from "../model/declared/options.js";
import { libraryDecorators, memberFacts } from "../model/library/member-facts.js";
import { isComputedByMigration } from "../model/library/migrations.js";
import { counterpartsOf } from "../model/library/relation-keys.js";
import { factsAround, libraryOfShape, libraryShapeOf } from "../model/library/shape.js";
import { isSetByHook } from "../model/life/hooks.js";
import type { MemberInfo } from "../model/members.js";
import { causeAt, partIn, pointAt } from "../model/places.js";
import { type FieldInfo, fieldNamed, type Shape } from "../model/shape.js";
import { shapesOf } from "../model/shapes.js";
import type { Objection } from "../model/types.js";
import { fileContaining } from "../program/syntax.js";
import { combine, computedFacts, type Facts, factsByName, holds, isOptionName, NO_FACTS, PRESENT } from "../transforms/facts.js";
import { DECLARATION_RULES, type DeclarationRule, type Refusal, word } from "../transforms/record/refusals.js";
import type { LibraryTransform, Transform } from "../transforms/transform.js";
import { memoize, memoizePair } from "../workspace/memo.js";
import { isRegistered } from "./bare-construction.js";
import { accessorFix, adviceInPlaceOfAccessor } from "./repairs.js";

const heirsOf = ({ owner }: MemberInfo): ClassInfo[] => [owner, ...owner.model.subclassesOf(owner)];

function holdsKey(library: LibraryTransform, member: MemberInfo): boolean {
  return heirsOf(member).some((cls) => {
    const shape = libraryShapeOf(cls, library);
    const field = fieldNamed(shape, member.name);
    return field !== undefined && counterpartsOf(shape, library, field).length > 0;
  });
}

/** Facts about a member that need the whole class. */
const factInClass = factsByName<{ shape: Shape; library: LibraryTransform; member: MemberInfo }>(
  {
    $setByHook: ({ library, member }) => heirsOf(member).some((cls) => isSetByHook(cls, library, member.name)),
    $holdsKey: ({ library, member }) => holdsKey(library, member),
    $computedByMigration: ({ shape, library, member }) => {
      const field = fieldNamed(shape, member.name);
      return field !== undefined && heirsOf(member).some((cls) => isComputedByMigration(cls, library, field));
    },
    $registered: ({ library, member }) => heirsOf(member).some((cls) => isRegistered(cls, library)),
    $redeclared: ({ library, member }) =>
      member.owner.parent?.find(member.name, (other) => libraryDecorators(other, library).length > 0) !== undefined,
    $listed: ({ shape, member }) => fieldNamed(shape, member.name) !== undefined || (shape.open && PRESENT),
    $hasValue: ({ member }) => timelineOf(member.owner).steps.some((step) => isStore(step) && step.key === member.name && !isBare(step)),
  },
  { listed: ({ shape, member }, name) => (fieldNamed(shape, member.name)?.facts ?? NO_FACTS)(name) },
);

const ruleOf = ({ rule }: Refusal): DeclarationRule => rule ?? "invalid-field";

const refusalsUnder = memoizePair((refusals: readonly Refusal[], rule: DeclarationRule) => refusals.filter((one) => ruleOf(one) === rule));

/** The first refusal of a rule that applies, unless one of a graver rule does. */
function firstRefusal(refusals: readonly Refusal[], facts: Facts, rule: DeclarationRule): Refusal | undefined {
  const found = refusalsUnder(refusals, rule).find((one) => holds(facts, one));
  const graver = found ? DECLARATION_RULES.slice(0, DECLARATION_RULES.indexOf(rule)) : [];
  return found && refusals.some((one) => graver.includes(ruleOf(one)) && holds(facts, one)) ? undefined : found;
}

type Refused = Map<MemberInfo, { refusal: Refusal; shape: Shape }>;

function factsOfMember(member: MemberInfo, shape: Shape, library: LibraryTransform): Facts {
  const subject = { shape, library, member };
  const own = memberFacts(member, library);
  const around = factsAround(member, member.owner, library, shape.classFacts);
  let all: Facts | undefined;
  return (name) => (isOptionName(name) ? own(name) : (all ??= combine(own, (one) => factInClass(subject, one), around))(name));
}

const NONE_REFUSED: Refused = new Map();

const refusedMembers = memoizePair((cls: ClassInfo, rule: DeclarationRule): Refused => {
  let refused: Refused | undefined;
  for (const shape of cls.ambient ? [] : shapesOf(cls)) {
    const library = libraryOfShape(shape);
    if (!library || refusalsUnder(library.refusals, rule).length === 0) continue;
    for (const member of cls.members) {
      const refusal = firstRefusal(library.refusals, factsOfMember(member, shape, library), rule);
      if (refusal && !refused?.has(member)) (refused ??= new Map()).set(member, { refusal, shape });
    }
  }
  return refused ?? NONE_REFUSED;
});

export const refusalOf = (cls: ClassInfo, member: MemberInfo): Refusal | undefined =>
  refusedMembers(cls, "invalid-field").get(member)?.refusal;

export function refusedKeys(transform: Transform, keys: readonly FieldInfo[], file: string, rule: DeclarationRule): Objection[] {
  const ofKeys = transform.refusals.filter(({ when }) => when.some(({ $form }) => $form === "key"));
  return keys.flatMap(({ name, node, facts, declaredIn, value }) => {
    const refusal = fileContaining(node) === file ? firstRefusal(ofKeys, facts, rule) : undefined;
    const option = refusal?.at && value && writtenOptions([value]).get(refusal.at);
    const place = option && fileContaining(option) === file ? option : node;
    return refusal ? [{ location: pointAt(place), ...word(refusal, name, declaredIn) }] : [];
  });
}

const refusalsOfAssigned = memoize((refusals: readonly Refusal[]) =>
  refusals.filter(({ when }) => when.some(({ $form }) => [$form].flat().includes("assigned"))),
);

/** The properties that a class's own constructor makes without declaring them. */
function refusedAssignments(cls: ClassInfo, shape: Shape, rule: DeclarationRule): Objection[] {
  const refusals = cls.ownConstructor ? refusalsOfAssigned(shape.transform.refusals) : [];
  if (refusals.length === 0) return [];
  const stores = timelineOf(cls)
    .steps.filter(isStore)
    .filter(({ key, owner, guard }) => owner === cls && guard < Guard.deferred && !cls.find(key, () => true));
  return [...new Set(stores.map(({ key }) => key))].flatMap((name) => {
    const store = stores.find(({ key, value }) => key === name && (value.kind !== "primitive" || (value.value ?? null) !== null));
    const site = store && partIn(cls, store);
    const facts = computedFacts({
      $name: () => name,
      $form: () => "assigned",
      $listed: () => fieldNamed(shape, name) !== undefined || (shape.open && PRESENT),
      $hasValue: () => true,
    });
    const refusal = site && firstRefusal(refusals, facts, rule);
    const cause = causeAt(shape.site, `the class comes from ${shape.transform.name}`);
    return site && refusal ? [{ location: pointAt(site), ...word(refusal, name, cls.name), cause }] : [];
  });
}

export function refusedMembersOf(cls: ClassInfo, rule: DeclarationRule): Objection[] {
  if (shapesOf(cls).length === 0) return [];
  const refused = refusedMembers(cls, rule);
  if (refused.size === 0 && !cls.ownConstructor) return [];
  const seen = new Set<Refusal>();
  const ofMembers = [...refused].flatMap(([member, { refusal, shape }]): Objection[] => {
    if (refusal.once && seen.has(refusal)) return [];
    seen.add(refusal);
    const cause = member.decorators.length > 0 ? undefined : causeAt(shape.site, `the class comes from ${shape.transform.name}`);
    const { message, help, likely } = word(refusal, member.name, cls.name);
    const advice = refusal.repair && adviceInPlaceOfAccessor(member);
    return [{ location: pointAt(member.node), message, help: advice ?? help, likely, cause, fix: refusal.repair && accessorFix(member) }];
  });
  return [...ofMembers, ...shapesOf(cls).flatMap((shape) => refusedAssignments(cls, shape, rule))];
}
