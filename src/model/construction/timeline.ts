import * as ts from "typescript/ast";
import { Guard } from "../../evaluate/run.js";
import { staticMember, staticsOf } from "../../evaluate/statics.js";
import { force } from "../../evaluate/values.js";
import { cached, memoize } from "../../workspace/memo.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { hasModifier, nameOf, thisOwner } from "../../program/syntax.js";
import type { ClassInfo } from "../class-info.js";
import { Construction, unknownArguments } from "./construct.js";
import type { Copy, Locking, Timeline } from "./steps.js";

const UNKNOWN_TIMELINE: Timeline = { steps: [], complete: false, exactClassOnly: false, followed: new Set() };

/** What `new` does to an instance, in order. One that a limit cut short has no steps, so nothing is claimed from it. */
export const timelineOf = memoize((cls: ClassInfo): Timeline => {
  if (cls.pastLimit || (cls.parent && !timelineOf(cls.parent).complete)) return UNKNOWN_TIMELINE;
  const construction = new Construction(cls);
  construction.construct(unknownArguments());
  return construction.timeline.complete ? construction.timeline : UNKNOWN_TIMELINE;
});

const factoryCache = memoize((_cls: ClassInfo) => new Map<string, Timeline | undefined>());

/** What a static method does to the instance that it makes and returns, if it is such a factory. */
export function factoryTimelineOf(cls: ClassInfo, name: string): Timeline | undefined {
  return cached(factoryCache(cls), name, () => {
    if (!staticMethodNames(cls).includes(name)) return undefined;
    const construction = new Construction(cls);
    const method = force(staticMember(cls.model.linker.pureRun(), cls.value, name, cls.node));
    const isFactory = method.kind === "function" && construction.callFactory(method, unknownArguments(), cls.node);
    return isFactory && construction.timeline.complete ? construction.timeline : undefined;
  });
}

/** `new this`, `new (this as any)`, or a call that is given `this` to construct. */
const MAKES_OWN_INSTANCE = /\bnew\s*[(<a-z]|\bObject\.create\(|=\s*this\b(?!\.)|\(this\b(?!\.)|\bthis\.\w+\(/;

const ownStaticMethods = memoize((cls: ClassInfo): string[] =>
  staticsOf(cls.node).flatMap((member) => {
    const makes =
      (ts.isMethodDeclaration(member) || ts.isPropertyDeclaration(member)) &&
      (MAKES_OWN_INSTANCE.test(member.getText()) || member.getText().includes(`new ${cls.name}`));
    return makes ? (nameOf(member) ?? []) : [];
  }),
);

/** The static methods that may be factories. */
const staticMethodNames = (cls: ClassInfo): string[] => (cls.pastLimit ? [] : cls.lineage.flatMap(ownStaticMethods));

/** The static factories of a class, inherited ones included. */
export function factoriesOf(cls: ClassInfo): { name: string; timeline: Timeline }[] {
  return staticMethodNames(cls).flatMap((name) => {
    const timeline = factoryTimelineOf(cls, name);
    return timeline ? [{ name, timeline }] : [];
  });
}

/** With a private constructor, and factories that all lock what they make, any one of them stands for every instance. */
export const onlyFactoryTimeline = memoize((cls: ClassInfo): Timeline | undefined => {
  if (!cls.ownConstructor || !hasModifier(cls.ownConstructor, ts.ModifierFlags.Private)) return undefined;
  const constructions = nodesOfKind<ts.NewExpression>(cls.node, ts.SyntaxKind.NewExpression).filter(({ expression }) =>
    [cls.name, "this"].includes(expression.getText()),
  );
  const timelines = constructions.map((call) => factoryTimelineOf(cls, nameOf(thisOwner(call) ?? call) ?? ""));
  return timelines.every((timeline) => timeline && lockOf(timeline)?.how === "freeze") ? timelines[0] : undefined;
});

/** The step that surely freezes or seals the instance; the strictest if there are several. */
export function lockOf({ steps }: Timeline): Locking | undefined {
  const locks = steps.filter((step): step is Locking => step.kind === "lock" && step.guard === Guard.none);
  return locks.find(({ how }) => how === "freeze") ?? locks[0];
}

/** The copies of an argument that were found in hand-written code. */
export const inferredCopies = ({ steps }: Timeline): Copy[] =>
  steps.filter((step): step is Copy => step.kind === "copy" && !step.shape && step.guard < Guard.deferred);
