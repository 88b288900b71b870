import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { prototypeMembers } from "../evaluate/prototypes.js";
import { Guard } from "../evaluate/run.js";
import type { ClassInfo } from "../model/class-info.js";
import { carrying } from "../model/construction/carrying.js";
import { isInMethod } from "../model/construction/construct.js";
import { isBare, isStore, type Read, type Step } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import { annotationOf, isOptional } from "../model/members.js";
import { causeAt, partIn, placeIn } from "../model/places.js";
import { fieldNamed, type Shape } from "../model/shape.js";
import { shapesOf } from "../model/shapes.js";
import type { EarlyRead } from "../model/types.js";
import { prototypeUses } from "../model/uses/field-uses.js";
import { nodesOfKind } from "../program/node-scan.js";
import { referencesTo } from "../program/scope.js";
import {
  accessedKey,
  contains,
  isAccess,
  isAssignmentOperator,
  isCall,
  locate,
  thisOwner,
  typeIncludes,
  unwrap,
  wrapped,
} from "../program/syntax.js";
import { memoize } from "../workspace/memo.js";

const TESTS = new Set([
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.InstanceOfKeyword,
]);

type Use = "tested" | "passed" | "kept" | "throws";

/** What code does with a value, as far as it matters when the value is `undefined`. */
function useOf(expression: Node, followVariables = true): Use {
  const node = wrapped(expression);
  const { parent } = node;
  if ((isAccess(parent) || isCall(parent)) && parent.expression === node)
    return "questionDotToken" in parent && parent.questionDotToken ? "tested" : "throws";
  if (ts.isSpreadElement(parent) || ts.isForOfStatement(parent)) return "throws";
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    const isFallback = parent.right === node && (kind === SyntaxKind.BarBarToken || kind === SyntaxKind.QuestionQuestionToken);
    return TESTS.has(kind) && !isFallback ? "tested" : isFallback || isAssignmentOperator(kind) || followVariables ? "kept" : "passed";
  }
  if (ts.isVariableDeclaration(parent)) {
    if (!ts.isIdentifier(parent.name)) return "throws";
    const [first] = followVariables ? referencesTo(parent) : [];
    return first ? useOf(first, false) : "tested";
  }
  if (ts.isBindingElement(node))
    return node.initializer ? "tested" : (referencesTo(node).map((reference) => useOf(reference, false))[0] ?? "tested");
  const isTest =
    ts.isIfStatement(parent) ||
    ts.isWhileStatement(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isExpressionStatement(parent) ||
    ts.isVoidExpression(parent);
  const isNegated = ts.isPrefixUnaryExpression(parent) && parent.operator === SyntaxKind.ExclamationToken;
  if (isTest || isNegated || (ts.isConditionalExpression(parent) && parent.condition === node)) return "tested";
  return isCall(parent) || ts.isSpreadAssignment(parent) ? "passed" : "kept";
}

/** A getter or method that only returns the value leaves the use to its caller. */
function useThroughReturns({ node, calls }: Read): Use {
  let expression = node;
  for (const { site, fn } of calls.toReversed()) {
    const { parent } = wrapped(expression);
    if (!ts.isReturnStatement(parent) && !(ts.isArrowFunction(parent) && parent === fn)) break;
    expression = site;
  }
  return useOf(expression);
}

/** The later step that gives the field the value which the read was meant to see. */
function laterValue(cls: ClassInfo, read: Read, later: readonly Step[]): Step | undefined {
  const member = cls.find(read.key);
  const inInitializer = read.calls.some(({ fn }) => ts.isPropertyDeclaration(fn));
  return later.find((step) => {
    if (step.guard > Guard.argument) return false;
    if (isStore(step))
      return step.key === read.key && !isBare(step) && (read.blank || (step.member !== undefined && step.owner !== read.owner));
    if (step.kind !== "copy" || !member || !inInitializer || (read.blank && isOptional(member))) return false;
    return ["declared", "mirrored"].includes(carrying(cls, step, member)) || (read.blank && carrying(cls, step, member) === "open");
  });
}

/** A subclass's method or getter, or a patch of the prototype, gives a value from the start. */
function mayBeOnPrototype(cls: ClassInfo, key: string): boolean {
  const mayAddKey = ({ parent }: Node): boolean => !ts.isPropertyAccessExpression(parent) || parent.name.text === key;
  const isPatched = cls.lineage.flatMap(prototypeUses).some(mayAddKey);
  return isPatched || cls.model.subclassesOf(cls).some(({ node }) => prototypeMembers(node).has(key));
}

/** A base class that cannot be read may have given the value, and so may a decorator. */
function mayBeProvided(cls: ClassInfo, read: Read, earlier: readonly Step[]): boolean {
  const member = cls.find(read.key);
  if (cls.find(read.key, ({ decorators, form }) => decorators.length > 0 && form !== "parameter")) return !read.sees;
  if (!read.sees && !earlier.some((step) => isStore(step) && step.key === read.key) && mayBeOnPrototype(cls, read.key)) return true;
  if (read.sees || !earlier.some(({ kind }) => kind === "escape")) return member?.form === "declare" && !cls.transparent;
  const top = cls.lineage.findLast(({ ambient }) => !ambient);
  const instance = top && cls.model.types.instanceOf(top.node);
  const [base] = instance?.getBaseTypes() ?? [];
  return !base || cls.model.types.isUnknowable(base) || base.getProperty(read.key) !== undefined || (cls.javascript && !member);
}

interface Early {
  read: Read;
  value: Step;
  use: Use;
}

function judge(cls: ClassInfo, steps: readonly Step[], index: number): Early | undefined {
  const read = steps[index] as Read;
  const seesDefault = read.sees?.member?.initializer !== undefined;
  if (read.guard > Guard.argument || (!read.blank && !seesDefault)) return undefined;
  // Unlike a property, a private field throws when it is read before it exists.
  const isMissing = read.key.startsWith("#") && !steps.slice(0, index).some((step) => isStore(step) && step.key === read.key);
  const use = isMissing ? "throws" : useThroughReturns(read);
  const value = use === "tested" ? undefined : laterValue(cls, read, steps.slice(index + 1));
  if (!value || mayBeProvided(cls, read, steps.slice(0, index))) return undefined;
  if (use === "throws" && read.blank) return { read, value, use };
  const member = cls.find(read.key);
  // A setter that looks at the old value before it stores the first one is correct.
  const isOldValue =
    isInMethod(read.calls) &&
    (value.calls.some(({ fn }) => fn === read.calls.at(-1)?.fn) ||
      read.calls.some(({ site }) => isStore(value) && !value.member && contains(value.node.parent, site)));
  const mayBeAbsent =
    read.blank && member !== undefined && (isOptional(member) || typeIncludes(annotationOf(member), SyntaxKind.UndefinedKeyword));
  const keepsOwnValue = isStore(value) && value.member !== undefined && read.calls.some(({ fn }) => fn === value.node) && !read.blank;
  // A method that hands on a value which only some constructions ever set must already cope without it.
  const isSometimesAbsent = isInMethod(read.calls) && value.guard > Guard.none;
  return isOldValue || isSometimesAbsent || mayBeAbsent || keepsOwnValue || (read.guard > Guard.none && !read.blank)
    ? undefined
    : { read, value, use };
}

const earlyIn = memoize((cls: ClassInfo): Early[] => {
  const { steps } = timelineOf(cls);
  return steps.flatMap((step, index) => (step.kind === "read" ? (judge(cls, steps, index) ?? []) : []));
});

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

export function earlyReads(cls: ClassInfo): EarlyRead[] {
  const copying = shapesOf(cls).find(({ transform }) => transform.construction.copiesInstance);
  if (copying) return readsOfDefaults(cls, copying);
  const declaredBase = cls.lineage[cls.ownLayers.length];
  const inherited = new Set(earlyIn(cls).length > 0 && declaredBase ? earlyIn(declaredBase).map(({ read }) => read.node) : []);
  const reported = new Set<string>();
  return earlyIn(cls).flatMap(({ read, value, use }): EarlyRead[] => {
    if (inherited.has(read.node) || reported.has(read.key)) return [];
    reported.add(read.key);
    const isHere = contains(cls.node, read.node);
    const place = isHere
      ? read.node
      : (cls.members.find(({ name }) => name === read.key)?.node ?? partIn(cls, value) ?? partIn(cls, read) ?? read.node);
    const entry = read.calls.find(({ fn }) => !ts.isConstructorDeclaration(fn) && !ts.isPropertyDeclaration(fn))?.site;
    const causes = [
      ...(isHere ? [] : [causeAt(read.node, "it is read here")]),
      ...(entry ? [causeAt(entry, "this runs during construction")] : []),
      ...(value.node === place ? [] : [causeAt(value.node, "it gets its value only here")]),
    ];
    const proven = read.blank && read.guard === Guard.none && (use === "throws" || (use === "kept" && !isInMethod(read.calls)));
    return [
      {
        name: read.key,
        location: placeIn(cls, place),
        sees: read.blank ? "nothing" : "default",
        throws: use === "throws" && read.blank,
        causes,
        likely: !proven,
      },
    ];
  });
}
