import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { prototypeMembers } from "../evaluate/prototypes.js";
import { NEVER } from "../evaluate/paths.js";
import { Guard } from "../evaluate/run.js";
import type { ClassInfo } from "../model/class-info.js";
import { carrying } from "../model/construction/carrying.js";
import { isInMethod } from "../model/construction/construct.js";
import { passable } from "../model/construction/passable.js";
import { runningLineageOf } from "../model/construction/running.js";
import { type Exposure, isBare, isStore, type Read, type Step, type Store, type Timeline } from "../model/construction/steps.js";
import { expectedIn, timelineOf } from "../model/construction/timeline.js";
import { mayComeFromBase } from "../model/construction/unread-bases.js";
import { annotationOf, isDefined, isOptional, isPublic, setsUpFieldsFirst, type MemberInfo } from "../model/members.js";
import { causeAt, partIn, placeIn } from "../model/places.js";
import { fieldNamed, type Shape } from "../model/shape.js";
import { shapesOf } from "../model/shapes.js";
import type { EarlyRead } from "../model/types.js";
import { accessesIn, prototypeUses, usesOfField } from "../model/uses/field-uses.js";
import { type Use, useOfRead } from "../model/uses/value-use.js";
import { isInstalled } from "../program/installed/origins.js";
import { nodesOfKind } from "../program/node-scan.js";
import { isWritten } from "../program/scope.js";
import {
  accessedKey,
  contains,
  enclosing,
  hasModifier,
  isFunction,
  locate,
  nameOf,
  thisOwner,
  typeIncludes,
  unwrap,
} from "../program/syntax.js";
import { memoize } from "../workspace/memo.js";

/** The later steps that give the field the value which the read was meant to see. */
function laterValues(cls: ClassInfo, read: Read, blank: boolean, later: readonly Step[]): Step[] {
  const member = cls.find(read.key);
  const inInitializer = read.calls.some(({ fn }) => ts.isPropertyDeclaration(fn));
  return later.filter((step) => {
    if (step.guard === Guard.deferred) return false;
    if (isStore(step)) return step.key === read.key && !isBare(step) && (blank || (step.member !== undefined && step.owner !== read.owner));
    if (step.kind !== "copy" || !member || !inInitializer || (blank && isOptional(member))) return false;
    return ["declared", "mirrored"].includes(carrying(cls, step, member)) || (blank && carrying(cls, step, member) === "open");
  });
}

/** Whether code that is given the instance can call a method which sets the field. */
function isSetByMethod(cls: ClassInfo, key: string): boolean {
  const isInConstructor = (access: Node): boolean => enclosing(access, isFunction)?.kind === SyntaxKind.Constructor;
  return cls.lineage.some(({ node }) => accessesIn(node, key).some((access) => isWritten(access) && !isInConstructor(access)));
}

/** Code that a base hands the instance to knows nothing of a subclass's private fields, and cannot stand in for a constructor's argument. */
function isOutOfReach(member: MemberInfo, { by, key, layer }: Exposure): boolean {
  if (member.form === "private") return true;
  if (by === "copy" || key !== undefined || member.owner.parent?.find(member.name)) return false;
  if (member.form === "parameter") return true;
  return !isPublic(member) && !layer.inherits(member.owner) && (by === "instance" || member.initializer !== undefined);
}

function hasNoValue(cls: ClassInfo, { blank, exposures, key }: Read): boolean {
  const member = exposures.length > 0 ? cls.find(key) : undefined;
  return blank || (member !== undefined && exposures.every((one) => isOutOfReach(member, one)) && !isSetByMethod(cls, key));
}

/** Code that was only handed the instance is hardly counted on for a field that the same constructor goes on to set afresh. */
function isSetAfresh(cls: ClassInfo, read: Read, later: readonly Step[]): boolean {
  const { key, exposures, owner } = read;
  const store = later.find((step): step is Store => isStore(step) && step.key === key);
  if (!store || store.owner !== owner || store.guard !== Guard.none || store.resets || isBare(store) || isInMethod(store.calls))
    return false;
  if (!exposures.every((one) => one.by === "instance" && one.key === undefined) || isSetByMethod(cls, key)) return false;
  // `const save = this.save; this.save = () => save()` wraps what that code stored.
  const isWrapped = contains(
    store.member?.node ?? store.node.parent,
    read.calls.find(({ fn }) => isFunction(fn) && !ts.isConstructorDeclaration(fn))?.site ?? read.node,
  );
  return !isWrapped && !ts.isVariableDeclaration(read.node.parent) && !ts.isBindingElement(read.node) && store.value.kind !== "function";
}

/** An earlier pass of a loop may have stored the value, and a test in the loop may be waiting for that. */
function followsEarlierPass({ passes, path, key }: Read, later: readonly Step[]): boolean {
  const mayStore = (step: Step): boolean => (isStore(step) ? step.key === key : step.kind === "copy" || step.kind === "escape");
  return passes.some((pass) => pass.path !== path && later.some((step) => step.passes.includes(pass) && mayStore(step)));
}

/** A subclass's method or getter, or a patch of the prototype, gives a value from the start. */
function mayBeOnPrototype(cls: ClassInfo, key: string): boolean {
  const mayAddKey = ({ parent }: Node): boolean => !ts.isPropertyAccessExpression(parent) || parent.name.text === key;
  const isPatched = runningLineageOf(cls).flatMap(prototypeUses).some(mayAddKey);
  return isPatched || cls.model.subclassesOf(cls).some(({ node }) => prototypeMembers(node).has(key));
}

/** No base may declare a subclass's private field, and a defined parameter property starts empty whatever the base stored. */
function isOwnAffair(member: MemberInfo, read: Read): boolean {
  if (member.form === "declare") return false;
  const startsEmpty = member.form === "parameter" && read.owner === member.owner && isDefined(member) && setsUpFieldsFirst(member.owner);
  return startsEmpty || (!member.owner.ambient && hasModifier(member.node, ts.ModifierFlags.Private));
}

/** A base class that cannot be read may have given the value, and so may a decorator. */
function mayBeProvided(cls: ClassInfo, read: Read, earlier: readonly Step[]): boolean {
  const member = cls.find(read.key);
  if (read.blank && earlier.some((step) => isStore(step) && step.key === read.key && step.resets)) return false;
  if (cls.find(read.key, ({ decorators, form }) => decorators.length > 0 && form !== "parameter")) return !read.sees;
  if (!read.sees && !earlier.some((step) => isStore(step) && step.key === read.key) && mayBeOnPrototype(cls, read.key)) return true;
  if (read.sees || !earlier.some((step) => step.kind === "escape" && step.to === "base"))
    return member?.form === "declare" && !cls.transparent;
  return !(member && isOwnAffair(member, read)) && mayComeFromBase(cls, read.key);
}

interface Early {
  read: Read;
  /** It sees no value at all, as opposed to a default. */
  blank: boolean;
  /** Code that was not followed could have given it one. */
  doubted: boolean;
  value: Step;
  use: Use;
}

/** A setter that looks at the old value before it stores the first one is correct. */
function isOldValue({ calls }: Read, value: Step): boolean {
  if (!isInMethod(calls)) return false;
  const reader = calls.findLast(({ fn }) => !ts.isArrowFunction(fn)) ?? calls[0];
  const isInSameCall = !ts.isConstructorDeclaration(reader.fn) && value.calls.includes(reader);
  return isInSameCall || calls.some(({ site }) => isStore(value) && !value.member && contains(value.node.parent, site));
}

/** A value that is computed from the field does no harm if the same code computes it again once the field is set. */
function isRecomputed({ steps, paths }: Timeline, read: Read, value: Step): boolean {
  const [readAt, valueAt] = [steps.indexOf(read), steps.indexOf(value)];
  const result = steps.find((step, at) => at > readAt && isStore(step) && !step.member && contains(step.node.parent, read.node));
  const repeats = steps.slice(valueAt).filter((step) => step !== result && isStore(step) && step.node === result?.node);
  return repeats.length > 0 && paths.covers(paths.union(repeats.map(({ path }) => path)), paths.and(read.path, value.path));
}

/** Code that only some constructions run early, and that the constructor runs again with the value, was most likely seen to. */
const isRunAgain = ({ steps, paths }: Timeline, read: Read, value: Step): boolean =>
  read.guard > Guard.none &&
  steps.slice(steps.indexOf(value)).some(({ node, path }) => node === read.node && paths.overlap(path, read.path));

/** `this.state = { ...this.state, open: false }` allows for a base that sets the field, and needs none. */
const isSpreadIntoSuccessor = ({ node }: Read, value: Step): boolean =>
  isStore(value) && ts.isSpreadAssignment(node.parent) && contains(value.member?.node ?? value.node.parent, node);

/** Whether code that does not throw on the missing value was written with it in mind. */
function copesWithout(cls: ClassInfo, { read, blank, value, use }: Early, values: readonly Step[]): boolean {
  // A field that is declared with a value is expected to have one whenever a method looks.
  const startsEmpty = !blank || !values.some((step) => isStore(step) && step.member !== undefined);
  if ((startsEmpty && isOldValue(read, value)) || (use === "kept" && isRecomputed(timelineOf(cls), read, value))) return true;
  if (isRunAgain(timelineOf(cls), read, value) || (blank && isSpreadIntoSuccessor(read, value))) return true;
  if (!blank)
    return read.guard > Guard.none || (isStore(value) && value.member !== undefined && read.calls.some(({ fn }) => fn === value.node));
  const member = cls.find(read.key);
  if (member && (isOptional(member) || typeIncludes(annotationOf(member), SyntaxKind.UndefinedKeyword))) return true;
  // A method that hands on a value which only some constructions ever set must already cope without it.
  const { paths, lost } = timelineOf(cls);
  const neverSet = paths.without(read.path, paths.union([lost, ...values.map(({ path }) => path)]));
  const isSetByArguments = !isInMethod(read.calls) && value.guard < Guard.unknown;
  return !isSetByArguments && passable(cls, paths, paths.expected(neverSet)) !== NEVER;
}

/** A test for what the caller passes, in code that runs only here and so can never see it. */
function isTestedInVain(cls: ClassInfo, { read, blank, doubted, value }: Early): boolean {
  if (!blank || doubted || !isStore(value) || value.value.kind !== "argument" || value.guard !== Guard.none) return false;
  if (value.owner !== read.owner || isInMethod(value.calls) || (contains(value.node.parent, read.node) && !value.member)) return false;
  // `if (!this.name) this.name = name` is only a roundabout store.
  const test = enclosing(read.node, ts.isIfStatement);
  if (test && contains(test, value.node)) return false;
  const runsOnlyHere = ({ fn }: Read["calls"][number]): boolean => {
    if (ts.isConstructorDeclaration(fn) || ts.isPropertyDeclaration(fn)) return cls.lineage.some(({ node }) => node === fn.parent);
    const name = ts.isMethodDeclaration(fn) && fn.parent === read.owner.node ? nameOf(fn) : undefined;
    return name !== undefined && usesOfField(read.owner, name).length === 1;
  };
  return read.calls.every(runsOnlyHere);
}

function judge(cls: ClassInfo, read: Read, index: number): Early | undefined {
  const { steps, paths } = timelineOf(cls);
  const seesDefault = read.sees?.member?.initializer !== undefined;
  if (!read.blank && !seesDefault && read.exposures.length === 0) return undefined;
  const [earlier, later] = [steps.slice(0, index), steps.slice(index + 1)];
  const expected = expectedIn(timelineOf(cls), read.path);
  const mayGetValue = later.some((step) => (isStore(step) ? step.key === read.key : step.kind === "copy"));
  const isEmpty = mayGetValue && !seesDefault && hasNoValue(cls, read);
  const doubted = mayGetValue && !seesDefault && !isEmpty && isSetAfresh(cls, read, later);
  const blank = isEmpty || doubted;
  if (expected === NEVER || !mayGetValue || !(blank || seesDefault) || followsEarlierPass(read, later)) return undefined;
  const sharesPath = (step: Step): boolean => paths.overlap(step.path, read.path);
  // The order of a package's own steps is not the project's to mend.
  const isOurs = (step: Step): boolean => !isInstalled(read.node) || !isInstalled(step.node);
  const values = laterValues(cls, read, blank, later).filter(sharesPath).filter(isOurs);
  if (values.length === 0) return undefined;
  // Unlike a property, a private field throws when it is read before it exists.
  const isMissing = read.key.startsWith("#") && !earlier.some((step) => isStore(step) && step.key === read.key && sharesPath(step));
  const early = { read, blank, doubted, value: values[0], use: isMissing ? "throws" : useOfRead(cls, read) };
  if ((early.use === "tested" && !isTestedInVain(cls, early)) || mayBeProvided(cls, read, earlier)) return undefined;
  if (early.use !== "tested" && !(early.use === "throws" && blank) && copesWithout(cls, early, values)) return undefined;
  return passable(cls, paths, expected) === NEVER || paths.overflowed ? undefined : early;
}

const earlyIn = memoize((cls: ClassInfo): Early[] =>
  timelineOf(cls).steps.flatMap((step, index) => (step.kind === "read" ? (judge(cls, step, index) ?? []) : [])),
);

const doesHarm = ({ read, blank, doubted, use }: Early): boolean =>
  blank && !doubted && !read.caught && (use === "throws" || (use === "kept" && !isInMethod(read.calls)));

/** Whether, taken together, some reads do harm on every path. */
function isProven(cls: ClassInfo, reads: readonly Early[]): boolean {
  const { paths, lost } = timelineOf(cls);
  const harmful = reads.filter(doesHarm).map(({ read }) => read.path);
  return harmful.length > 0 && passable(cls, paths, paths.not(paths.union([lost, ...harmful]))) === NEVER;
}

/** Where instances are copies of the constructed object, its functions and initializers see only the defaults. */
function readsOfDefaults(cls: ClassInfo, shape: Shape): EarlyRead[] {
  return cls.members.flatMap(({ initializer, node: member, form }) => {
    const accesses =
      initializer && form === "field" ? nodesOfKind<ts.PropertyAccessExpression>(member, SyntaxKind.PropertyAccessExpression) : [];
    const isFieldRead = (access: ts.PropertyAccessExpression): boolean =>
      unwrap(access.expression).kind === SyntaxKind.ThisKeyword &&
      thisOwner(access) === member &&
      fieldNamed(shape, access.name.text) !== undefined;
    const read = accesses.find(isFieldRead);
    if (!read) return [];
    const causes = [causeAt(shape.site, `${shape.transform.name} stores the passed values in a copy, afterwards`)];
    return [{ name: accessedKey(read) ?? "", location: locate(read), sees: "default" as const, throws: false, causes, likely: true }];
  });
}

const whyLate = (value: Step): string =>
  isStore(value) && value.suppliedBy
    ? `it is ${ts.isPropertyDeclaration(value.node) ? "wiped" : "not passed on"} here, so ${value.suppliedBy} sets it only after the constructor`
    : "it gets its value only here";

export function earlyReads(cls: ClassInfo): EarlyRead[] {
  const copying = shapesOf(cls).find(({ transform }) => transform.construction.copiesInstance);
  if (copying) return readsOfDefaults(cls, copying);
  const declaredBase = cls.lineage[cls.ownLayers.length];
  const inherited = new Set(earlyIn(cls).length > 0 && declaredBase ? earlyIn(declaredBase).map(({ read }) => read.node) : []);
  const own = earlyIn(cls).filter(({ read }) => !inherited.has(read.node));
  return [...new Set(own.map(({ read }) => read.key))].flatMap((key): EarlyRead[] => {
    const ofKey = own.filter(({ read }) => read.key === key);
    const proven = isProven(cls, ofKey);
    const { read, blank, value, use } = proven ? ofKey.find(doesHarm)! : ofKey[0];
    const isHere = contains(cls.node, read.node);
    const place = isHere
      ? read.node
      : (cls.members.find(({ name }) => name === read.key)?.node ?? partIn(cls, value) ?? partIn(cls, read) ?? read.node);
    const entry = read.calls.find(({ fn }) => !ts.isConstructorDeclaration(fn) && !ts.isPropertyDeclaration(fn))?.site;
    const causes = [
      ...(isHere ? [] : [causeAt(read.node, "it is read here")]),
      ...(entry ? [causeAt(entry, "this runs during construction")] : []),
      ...(value.node === place ? [] : [causeAt(value.node, whyLate(value))]),
    ];
    return [
      {
        name: read.key,
        location: placeIn(cls, place),
        sees: blank ? "nothing" : "default",
        throws: use === "throws" && blank,
        causes,
        likely: !proven,
      },
    ];
  });
}
