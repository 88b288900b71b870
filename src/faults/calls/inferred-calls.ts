// Checks a call against what a hand-written constructor or factory does with its argument.
import * as ts from "typescript/ast";
import { misspelt } from "../../config/nearest.js";
import { isSameSource } from "../../evaluate/conditions.js";
import { inherited } from "../../evaluate/prototypes.js";
import { Guard } from "../../evaluate/run.js";
import type { Argument, CallValue } from "../../evaluate/values.js";
import type { ClassInfo } from "../../model/class-info.js";
import { type Copy, isBare, isStore, type Step, type Timeline } from "../../model/construction/steps.js";
import { propertyType, typedNameOf, withoutOpenParameters } from "../../model/declared/field-types.js";
import { type Effects, effectsOf } from "../../model/life/effects.js";
import type { LifeEvent } from "../../model/life/events.js";
import { lifeOf } from "../../model/life/walk.js";
import { annotationOf, claimsPresence, isPublic, type MemberInfo, propertiesOf } from "../../model/members.js";
import { causeAt, pointAt } from "../../model/places.js";
import { shapesOf } from "../../model/shapes.js";
import type { CallModel, UnknownKey } from "../../model/types.js";
import { usesOfField, writesOfField } from "../../model/uses/field-uses.js";
import { argumentAt, type Given, type GivenKey, givenKeys, hasSpreadUpTo } from "../../model/uses/given-keys.js";
import { argumentsOf, bodyOf, type CallNode, isFunction, locate, typeIncludes, unwrap } from "../../program/syntax.js";
import { cached, memoize } from "../../workspace/memo.js";
import { newCall } from "./call-site.js";
import { type Expectation, isRefusedByParameter, mismatchOf, undefinedOverDefault } from "./mismatch.js";

/** `Error`'s constructor makes these own properties, so an assignment does not reach a getter. */
const OWN_TO_ERRORS = ["message", "stack", "cause"];

export function getterWithoutSetter(cls: ClassInfo, name: string): { node: ts.Node; own: boolean } | undefined {
  const found = inherited(cls.model.linker, cls.value, name);
  const getter = found?.members.find(ts.isGetAccessorDeclaration);
  if (!found || !getter || found.members.some(ts.isSetAccessorDeclaration) || (!cls.transparent && OWN_TO_ERRORS.includes(name)))
    return undefined;
  return { node: getter, own: found.owner.node === cls.node };
}

class CopyCheck {
  private readonly later: readonly Step[];
  private readonly earlier: readonly Step[];

  constructor(
    private readonly cls: ClassInfo,
    timeline: Timeline,
    private readonly copy: Copy,
    private readonly given: Given,
  ) {
    const at = timeline.steps.indexOf(copy);
    [this.earlier, this.later] = [timeline.steps.slice(0, at), timeline.steps.slice(at + 1)];
  }

  check(call: CallModel): void {
    const { loop, guard } = this.copy;
    if (loop?.selective || guard > Guard.argument) return;
    for (const [name, key] of this.given.keys) {
      if (loop?.except.includes(name) || !key.certain) continue;
      const unknown = key.written && !loop?.onlyExisting ? this.unknown(name) : undefined;
      const mismatch = unknown ? undefined : this.mismatch(name, key);
      if (unknown) call.unknownKeys.push({ name, location: locate(key.node), ...unknown });
      if (mismatch && !isRefusedByParameter(this.cls.model, key)) call.mismatches.push(mismatch);
    }
  }

  private unknown(name: string): Omit<UnknownKey, "name" | "location"> | undefined {
    const { cls, copy } = this;
    if (copy.existing.has(name)) return undefined;
    const getter = copy.defines ? undefined : getterWithoutSetter(cls, name);
    if (getter)
      return { reason: "getter", effect: "throws", cause: causeAt(getter.node, "it has only a getter"), likely: copy.loop?.skipsValues };
    if (inherited(cls.model.linker, cls.value, name) || this.earlier.some(({ kind }) => kind === "escape" || kind === "copy"))
      return undefined;
    const seal = this.earlier.find((step) => step.kind === "lock" && step.guard === Guard.none);
    const instead = misspelt(
      name,
      propertiesOf(cls)
        .filter(isPublic)
        .map((member) => member.name)
        .filter((one) => !this.given.keys.has(one)),
    );
    if (seal) return { reason: "sealed", effect: "throws", instead, cause: causeAt(seal.node, "no property can be added after this") };
    const isUsed = cls.find(name) !== undefined || this.later.some((step) => "key" in step && step.key === name);
    if (!instead || isUsed || usesOfField(cls, name).length > 0) return undefined;
    return { reason: "no-field", effect: "kept", instead, cause: causeAt(copy.node, "every key is copied here"), likely: true };
  }

  private mismatch(name: string, key: GivenKey): CallModel["mismatches"][number] | undefined {
    const { cls, copy } = this;
    const member = cls.find(name);
    const isReplaced = this.later.some(
      (step) => (isStore(step) && step.key === name) || step.kind === "copy" || (step.kind === "escape" && step.to === "function"),
    );
    if (!member || !copy.verbatim || isReplaced || member.decorators.length > 0 || (cls.javascript && !annotationOf(member)))
      return undefined;
    const declared = propertyType(cls, name);
    const type = typedNameOf(cls, name) ? declared : withoutOpenParameters(cls, declared);
    if (!type) return undefined;
    const expectation: Expectation = {
      name,
      type,
      mayBeLeftOut: true,
      lenient: true,
      cause: causeAt(copy.node, "the value is copied here as it is"),
    };
    const hasDefault = this.earlier.some((step) => isStore(step) && step.key === name && !isBare(step) && step.value.kind !== "argument");
    if (copy.loop?.skipsValues)
      return key.expression?.kind === ts.SyntaxKind.NullKeyword ? undefined : mismatchOf(cls.model, key, expectation);
    return mismatchOf(cls.model, key, expectation) ?? (hasDefault ? undefinedOverDefault(cls.model, key, expectation) : undefined);
  }
}

function givenTo(cls: ClassInfo, node: CallNode, { index, path, fallback }: Argument): Given | undefined {
  const argument = argumentAt(cls.model, node, index, path);
  if (argument) return givenKeys(cls.model, argument);
  const isAbsent = path.length === 0 && !hasSpreadUpTo(node, index) && argumentsOf(node).length <= index;
  return isAbsent && (!fallback || (fallback.kind === "object" && fallback.entries.length === 0))
    ? givenKeys(cls.model, undefined)
    : undefined;
}

/** The argument was written to, or given to a function that writes to it. */
function isAltered(cls: ClassInfo, { alteredBy }: Argument): boolean {
  const alters = ({ keys, anyKey }: Effects): boolean => anyKey || keys.size > 0;
  return alteredBy.some((callee) => alters(effectsOf(cls, undefined, callee, "argument")));
}

const fillsFirstArgument = ({ args }: CallValue): boolean => args.length > 1 && args[0].kind === "tracked";

/** Running every method is costly, and a class may be constructed in hundreds of places. */
const loadingMethods = memoize((_cls: ClassInfo) => new Map<ts.Node, boolean>());

/** A method that the construction does not run copies keys onto the instance. */
function hasLoadingMethod(cls: ClassInfo, { followed }: Timeline): boolean {
  return cls.lineage.some(({ value, members }) =>
    members.some(({ node, initializer }) => {
      const fn = isFunction(node) ? node : initializer && unwrap(initializer);
      if (!fn || !isFunction(fn) || !bodyOf(fn) || followed.has(fn)) return false;
      return cached(loadingMethods(cls), fn, () => {
        const { anyKey, handedTo } = effectsOf(cls, undefined, { kind: "function", node: fn, frame: value.frame, home: value }, "this");
        return anyKey || handedTo.some(fillsFirstArgument);
      });
    }),
  );
}

/** The new instance is given to code that may fill it, or is written under a key that cannot be told. */
const isFilledLater = (life: readonly LifeEvent[]): boolean =>
  life.some((event) => (event.kind === "lost" && event.to === "function") || (event.kind === "write" && event.key === undefined));

function missingFields(
  cls: ClassInfo,
  node: CallNode,
  timeline: Timeline,
  copies: readonly [Copy, Given | undefined][],
  call: CallModel,
): MemberInfo[] {
  const opaque = copies.some(
    ([{ loop }, given]) => !given || given.open || (loop?.source.kind === "argument" && isAltered(cls, loop.source)),
  );
  const hooked = timeline.steps.some((step) => step.kind === "escape" && (step.to === "function" || cls.foundation?.kind !== "global"));
  if (opaque || hooked || shapesOf(cls).length > 0 || cls.lineage.some(({ decoration }) => decoration.applications.length > 0)) return [];
  const claimed = propertiesOf(cls).filter((member) => {
    const { name } = member;
    const isPassed =
      copies.some(([{ loop }, given]) => given?.keys.has(name) || loop?.except.includes(name)) ||
      call.unknownKeys.some(({ instead }) => instead === name);
    if (
      !claimsPresence(member) ||
      isPassed ||
      !isPublic(member) ||
      !annotationOf(member) ||
      typeIncludes(annotationOf(member), ts.SyntaxKind.UndefinedKeyword, ts.SyntaxKind.AnyKeyword, ts.SyntaxKind.UnknownKeyword)
    )
      return false;
    if (
      cls.find(name, ({ decorators, form }) => decorators.length > 0 || form === "getter" || form === "method") ||
      (!cls.transparent && [...OWN_TO_ERRORS, "name"].includes(name))
    )
      return false;
    return !timeline.steps.some((step) => isStore(step) && step.key === name && !isBare(step));
  });
  if (claimed.length === 0 || hasLoadingMethod(cls, timeline)) return [];
  const life = lifeOf(cls, node);
  const isWrittenLater = (name: string): boolean => life.some((event) => event.kind === "write" && event.key === name);
  return isFilledLater(life) ? [] : claimed.filter(({ name }) => !isWrittenLater(name) && writesOfField(cls, name).length === 0);
}

export function bindToCopies(node: CallNode, cls: ClassInfo, timeline: Timeline, copies: readonly Copy[]): CallModel {
  const call = newCall(node, cls.name);
  const passed = copies.map((copy): [Copy, Given | undefined] => [
    copy,
    copy.loop?.source.kind === "argument" ? givenTo(cls, node, copy.loop.source) : undefined,
  ]);
  // A constructor may copy the same argument twice, and a key is reported once.
  const last = passed.filter(
    ([{ loop }], index) => !passed.slice(index + 1).some(([other]) => other.loop && loop && isSameSource(other.loop.source, loop.source)),
  );
  for (const [copy, given] of last) if (given) new CopyCheck(cls, timeline, copy, given).check(call);
  const missing = missingFields(cls, node, timeline, passed, call);
  if (missing.length > 0)
    call.missing = {
      fields: missing.map(({ name, node: declaration }) => ({ name, location: pointAt(declaration) })),
      consequence: "nothing else gives it a value",
      likely: true,
    };
  return call;
}
