import * as ts from "typescript/ast";
import { type Condition, NEVER, Source } from "../../evaluate/paths.js";
import { Questions } from "../../evaluate/questions.js";
import { Guard } from "../../evaluate/run.js";
import { staticMember, staticsOf } from "../../evaluate/statics.js";
import { force } from "../../evaluate/values.js";
import { isInstalled } from "../../program/installed/origins.js";
import { identifiersNamed, nodesOfKind } from "../../program/node-scan.js";
import { isGlobalMember, lookUp } from "../../program/scope.js";
import { accessedKey, contains, hasModifier, isAccess, isCall, nameOf, thisOwner, wrapped } from "../../program/syntax.js";
import { LIMITS } from "../../workspace/limits.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { Construction, unknownArguments } from "./construct.js";
import { installedBaseOf } from "./running.js";
import type { Copy, Locking, Timeline } from "./steps.js";

const UNKNOWN_TIMELINE: Timeline = {
  steps: [],
  paths: new Questions(),
  lost: NEVER,
  complete: false,
  operations: 0,
  exactClassOnly: false,
  followed: new Set(),
  sharedWrites: [],
};

/** What `new` does to an instance, in order. One that a limit cut short has no steps, so nothing is claimed from it. */
export const timelineOf = memoize((cls: ClassInfo): Timeline => {
  if (cls.pastLimit || (cls.parent && !canBeRepeated(timelineOf(cls.parent)))) return UNKNOWN_TIMELINE;
  const { implementations } = cls.model.linker;
  const base = installedBaseOf(cls);
  const whole = base && !isWorthFollowing(timelineOf(base)) ? undefined : followed(cls);
  // A package that is too much to follow must not cost the findings in the project's own code.
  const mayBeSmaller = !isInstalled(cls.node) && (!whole || [...whole.followed].some(isInstalled));
  const timeline = whole?.complete || !mayBeSmaller ? whole : implementations.paused(() => followed(cls));
  return timeline?.complete ? timeline : UNKNOWN_TIMELINE;
});

const canBeRepeated = ({ complete, operations }: Timeline): boolean => complete && operations <= LIMITS.inheritedPathOperations;

/** Each subclass follows its base anew, so a large one would be paid for many times. */
const isWorthFollowing = ({ complete, steps }: Timeline): boolean => complete && steps.length <= LIMITS.installedSteps;

function followed(cls: ClassInfo): Timeline {
  const construction = new Construction(cls);
  construction.construct(unknownArguments());
  return construction.finish();
}

interface StaticCall {
  /** It makes an instance of the class, or could not be followed to its end. */
  mayConstruct: boolean;
  /** Set if it returns the one instance that it makes. */
  timeline?: Timeline;
}

const MAKES_NOTHING: StaticCall = { mayConstruct: false };
const staticCalls = memoize((_cls: ClassInfo) => new Map<string, StaticCall>());

function followStatic(cls: ClassInfo, name: string): StaticCall {
  return cached(staticCalls(cls), name, () => {
    if (!staticMethodNames(cls).includes(name)) return MAKES_NOTHING;
    // A method that constructs nothing for a base does the same for an heir that overrides no static.
    if (cls.parent && staticsOf(cls.node).length === 0 && !followStatic(cls.parent, name).mayConstruct) return MAKES_NOTHING;
    const construction = new Construction(cls);
    const method = force(staticMember(cls.model.linker.pureRun(), cls.value, name, cls.node));
    const isFactory = method.kind === "function" && construction.callFactory(method, unknownArguments(), cls.node);
    const timeline = construction.finish();
    return { mayConstruct: construction.started || !timeline.complete, timeline: isFactory && timeline.complete ? timeline : undefined };
  });
}

/** What a static method does to the instance that it makes and returns, if it is such a factory. */
export const factoryTimelineOf = (cls: ClassInfo, name: string): Timeline | undefined => followStatic(cls, name).timeline;

/** The static methods that may be factories of a class or of its heirs, less those that an ancestor answers for. */
export const possibleFactoryNames = (cls: ClassInfo): string[] =>
  staticsOf(cls.node).length === 0 ? [] : staticMethodNames(cls).filter((name) => followStatic(cls, name).mayConstruct);

/** Whether a static member constructs something that may be its class, or lets `this` out of its sight. */
function mayMakeOwnInstance(cls: ClassInfo, member: ts.Node): boolean {
  const isOtherClass = ({ expression }: ts.NewExpression): boolean => {
    const [declaration] = ts.isIdentifier(expression) ? lookUp(expression.text, expression) : [member];
    return declaration !== cls.node && !(declaration && contains(member, declaration));
  };
  const passesThisOn = (self: ts.Node): boolean => {
    const { parent } = wrapped(self);
    return !isAccess(parent) || isCall(parent.parent) || accessedKey(parent) === "prototype";
  };
  return (
    !nodesOfKind<ts.NewExpression>(member, ts.SyntaxKind.NewExpression).every(isOtherClass) ||
    nodesOfKind(member, ts.SyntaxKind.ThisKeyword).some(passesThisOn) ||
    identifiersNamed(member, "create").some(({ parent }) => isGlobalMember(parent, "Object", "create"))
  );
}

const ownStaticMethods = memoize((cls: ClassInfo): string[] =>
  staticsOf(cls.node).flatMap((member) => {
    const makes = (ts.isMethodDeclaration(member) || ts.isPropertyDeclaration(member)) && mayMakeOwnInstance(cls, member);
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
  const constructions = nodesOfKind<ts.NewExpression>(cls.node, ts.SyntaxKind.NewExpression).filter(
    ({ expression }) =>
      expression.kind === ts.SyntaxKind.ThisKeyword || cls.model.classOfValue(cls.model.linker.valueOf(expression)) === cls,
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

/** The expected part of some paths. State that was lost sight of is trusted not to make every construction throw. */
export function expectedIn({ paths, lost }: Timeline, path: Condition): Condition {
  const expected = paths.expected(path);
  if (expected !== NEVER || lost === NEVER) return expected;
  const possible = paths.settle(paths.settle(path, Source.accident, "no"), Source.obscure, "some");
  return paths.and(possible, paths.expected(paths.or(path, lost)));
}
