// Reads of members that a framework supplies, before it has done so.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { Guard } from "../evaluate/run.js";
import type { ClassInfo } from "../model/class-info.js";
import { librariesOf } from "../model/library/shape.js";
import { suppliedMembers } from "../model/lifecycle/arrivals.js";
import { type Course, courseOf, type SuppliedRead } from "../model/lifecycle/stages.js";
import { userSettingInOrder } from "../model/lifecycle/templates.js";
import { isPublic } from "../model/members.js";
import { causeAt, placeIn } from "../model/places.js";
import type { Cause, EarlyRead } from "../model/types.js";
import { accessesIn } from "../model/uses/field-uses.js";
import { type Use, useOfRead } from "../model/uses/value-use.js";
import { nodesOfKind } from "../program/node-scan.js";
import { isWritten } from "../program/scope.js";
import { accessedKey, contains, enclosing, isAccess, isFunction, nameOf, thisOwner, wrapped } from "../program/syntax.js";
import type { LibraryTransform } from "../transforms/transform.js";
import { memoize } from "../workspace/memo.js";

interface Fault {
  read: SuppliedRead;
  library: LibraryTransform;
  throws: boolean;
  /** The class whose template sets the members in the order that fails. */
  user?: ClassInfo;
}

const BRANCHING = new Set([
  SyntaxKind.IfStatement,
  SyntaxKind.ConditionalExpression,
  SyntaxKind.CaseClause,
  SyntaxKind.DefaultClause,
  SyntaxKind.CatchClause,
]);
const SHORT_CIRCUITS = new Set([SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken]);

/** Whether a function has no test that could keep it from reaching a node. */
function alwaysReaches(fn: Node, node: Node): boolean {
  for (let part = node; part !== fn && part.parent; part = part.parent) {
    const { parent } = part;
    const isTest = (parent as ts.IfStatement).expression === part || (parent as ts.ConditionalExpression).condition === part;
    if (BRANCHING.has(parent.kind) && !isTest) return false;
    if (ts.isBinaryExpression(parent) && parent.right === part && SHORT_CIRCUITS.has(parent.operatorToken.kind)) return false;
    if (ts.isBlock(part) && !isFunction(parent) && !ts.isBlock(parent)) return false;
  }
  return !nodesOfKind(fn, SyntaxKind.ReturnStatement).some((exit) => exit.end <= node.pos && enclosing(exit, isFunction) === fn);
}

function isInTry(node: Node): boolean {
  const catches = (above: Node): above is Node =>
    ts.isTryStatement(above) && above.catchClause !== undefined && contains(above.tryBlock, node);
  return enclosing(node, catches) !== undefined;
}

/** The methods and getters on the way to a read, each with the node in it that leads on. They may also run at other times. */
function helpersOf({ calls, node, moment }: SuppliedRead): { fn: Node; next: Node }[] {
  const frames = calls.map(({ fn }, depth) => ({ fn, next: calls[depth + 1]?.site ?? node }));
  const entry = moment.kind === "construction" ? undefined : nameOf(calls[0].fn);
  const isPartOfEntry = ({ fn, next }: (typeof frames)[number]): boolean => {
    const owner = thisOwner(next) ?? fn;
    if (ts.isPropertyDeclaration(owner)) return !isFunction(fn) || fn.parent !== owner;
    return ts.isConstructorDeclaration(owner) || (entry !== undefined && nameOf(owner) === entry);
  };
  return frames.filter((frame) => !isPartOfEntry(frame));
}

const accessesInLineage = (cls: ClassInfo, key: string): Node[] => cls.lineage.flatMap(({ node }) => accessesIn(node, key));

function isCalledOnlyOnce(cls: ClassInfo, fn: Node, evenByTemplates: boolean): boolean {
  const member = cls.find(nameOf(ts.isArrowFunction(fn) ? fn.parent : fn) ?? "", () => true);
  return member !== undefined && !(evenByTemplates && isPublic(member)) && accessesInLineage(cls, member.name).length === 1;
}

/** The value goes into a field that is set again once the bound values are there, so the early one is only a start. */
function isReplacedLater({ node, calls }: SuppliedRead, { setAgain }: Course): boolean {
  const isStore = (above: Node): above is Node =>
    ts.isPropertyDeclaration(above) || (ts.isBinaryExpression(above) && isAccess(above.left) && isWritten(above.left));
  return [node, ...calls.map(({ site }) => site)].some((part) => {
    const store = enclosing(part, isStore);
    const key = store && (ts.isBinaryExpression(store) && isAccess(store.left) ? accessedKey(store.left) : nameOf(store));
    return key !== undefined && setAgain.has(key);
  });
}

function useOfValue(cls: ClassInfo, { node, calls, supplied }: SuppliedRead): Use | undefined {
  if (!supplied.isCalled) return useOfRead(cls, { node, calls });
  const call = wrapped(node).parent;
  if (!ts.isCallExpression(call) || call.expression !== wrapped(node)) return undefined;
  return supplied.arrival.throws ? "throws" : useOfRead(cls, { node: call, calls });
}

function hasDefault({ supplied: { member, isCalled, arrival } }: SuppliedRead): boolean {
  if (!isCalled) return member.initializer !== undefined;
  return arrival.bound === true && !arrival.throws && (member.initializer as ts.CallExpression).arguments?.length > 0;
}

/** Without throwing, a read is a fault only if nothing makes up for the value that it missed. */
function losesValue(cls: ClassInfo, read: SuppliedRead, use: Use, course: Course): boolean {
  const { moment, node, supplied } = read;
  const helpers = helpersOf(read);
  const runsAgain = moment.kind === "stage" ? moment.stage.repeats : moment.kind === "setter" && !supplied.arrival.bound;
  if (runsAgain || course.reads.some((other) => other !== read && other.node === node && other.moment !== moment)) return false;
  // A test in a method that also runs later is a guard.
  if (use === "tested" && !helpers.every(({ fn }) => isCalledOnlyOnce(cls, fn, true))) return false;
  const givesItDefault = accessesIn(thisOwner(node) ?? node, supplied.member.name).some(isWritten);
  const mayBeTested = use !== "tested" || (moment.kind !== "setter" && !givesItDefault);
  return mayBeTested && !(supplied.arrival.bound && isReplacedLater(read, course));
}

function mayBeReached(cls: ClassInfo, read: SuppliedRead): boolean {
  const { guard, moment, node, calls } = read;
  if (guard === Guard.deferred || [node, ...calls.map(({ site }) => site)].some(isInTry)) return false;
  if (guard === Guard.none) return true;
  // Code that runs many times tests whether its time has come.
  const runsOnce = moment.kind === "construction" || (moment.kind === "stage" && !moment.stage.repeats);
  return runsOnce && helpersOf(read).every(({ fn, next }) => alwaysReaches(fn, next) || isCalledOnlyOnce(cls, fn, false));
}

function judge(cls: ClassInfo, library: LibraryTransform, read: SuppliedRead, course: Course): Fault | undefined {
  const use = read.pending && mayBeReached(cls, read) ? useOfValue(cls, read) : undefined;
  if (!use) return undefined;
  const throws = use === "throws" && !hasDefault(read);
  if (!throws && !losesValue(cls, read, use, course)) return undefined;
  const { moment, supplied } = read;
  if (moment.kind !== "setter" || supplied.stage > 0) return { read, library, throws };
  const user = userSettingInOrder(cls, library, moment.of.boundAs, supplied.boundAs);
  return user && { read, library, throws, user };
}

const faultsIn = memoize((cls: ClassInfo): Fault[] =>
  librariesOf(cls).flatMap((library) => {
    const { lifecycle } = library;
    const supplied = lifecycle && !cls.ambient ? suppliedMembers(cls, library, lifecycle) : undefined;
    const course = lifecycle && supplied?.size ? courseOf(cls, lifecycle, supplied) : undefined;
    return course?.reads.flatMap((read) => judge(cls, library, read, course) ?? []) ?? [];
  }),
);

function describeMoment({ moment, calls }: SuppliedRead): string | undefined {
  if (moment.kind === "construction") return undefined;
  return moment.kind === "stage" ? `in ${moment.stage.method}()` : `in the setter of '${nameOf(calls[0].fn)}'`;
}

function arrivalCause({ read: { supplied }, library, user }: Fault): Cause {
  if (user) return causeAt(user.node, `the template of this class sets '${supplied.boundAs}' later`);
  const label =
    supplied.stage === Infinity
      ? "it is looked for only once, and its element is not there by then"
      : `${library.name} sets it just before ${supplied.arrival.before}()`;
  return causeAt(supplied.member.node, label);
}

function describe(cls: ClassInfo, fault: Fault): EarlyRead {
  const { read, throws } = fault;
  const { supplied, moment, node, calls } = read;
  const place = [node, ...calls.map(({ site }) => site).reverse()].find((part) => contains(cls.node, part)) ?? supplied.member.node;
  const [helper] = helpersOf(read);
  const entry = helper && calls.find(({ fn }) => fn === helper.fn)?.site;
  const dependsOnUse = moment.kind === "setter" || (moment.kind === "stage" && moment.stage.givenForEachKey !== undefined);
  return {
    name: supplied.member.name,
    location: placeIn(cls, place),
    sees: hasDefault(read) ? "default" : "nothing",
    throws,
    causes: [
      ...(place === node ? [] : [causeAt(node, "it is read here")]),
      ...(entry && entry !== place ? [causeAt(entry, "this call leads to the read")] : []),
      arrivalCause(fault),
    ],
    likely: !throws || read.guard > Guard.none || dependsOnUse,
    moment: describeMoment(read),
    help: (supplied.stage === Infinity && supplied.arrival.seesFixedPartsOnly?.help) || supplied.arrival.help,
  };
}

function unsuppliedReads(cls: ClassInfo): EarlyRead[] {
  const faults = faultsIn(cls);
  const inherited = new Set(faults.length > 0 && cls.parent ? faultsIn(cls.parent).map(({ read }) => read.node) : []);
  const own = faults.filter(({ read }) => !inherited.has(read.node));
  // One finding for each member: the first read that throws, or else the first.
  const chosen = new Map(
    [...own.filter(({ throws }) => !throws).reverse(), ...own.filter(({ throws }) => throws).reverse()].map((one) => [
      one.read.supplied,
      one,
    ]),
  );
  return [...chosen.values()].map((fault) => describe(cls, fault));
}

/** Adds them to the reads that the construction alone shows to be early, of which they give the better account. */
export function withUnsuppliedReads(cls: ClassInfo, others: readonly EarlyRead[]): EarlyRead[] {
  const own = unsuppliedReads(cls);
  return [...others.filter(({ name }) => !own.some((read) => read.name === name)), ...own];
}
