// Whether code may store keys in a class's instances without naming them.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import type { Forced } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { isGlobalMember, lookUp } from "../../program/scope.js";
import {
  accessedKey,
  argumentsOf,
  calleeName,
  isAccess,
  isCall,
  isFunction,
  isStatic,
  thisOwner,
  unwrap,
  wrapped,
} from "../../program/syntax.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { knownBaseOf } from "../construction/argument-bases.js";
import { timelineOf } from "../construction/timeline.js";
import { isMethodCall } from "../library/exports.js";
import type { LifeEvent } from "../life/events.js";
import { lifeOf } from "../life/walk.js";
import { constructionsOfClass } from "./class-mentions.js";
import { isUpdate } from "./field-uses.js";
import { originOf, receiverOf } from "./receivers.js";

/** What code that cannot be read is taken to do with an instance, where it is given no values along with it. */
export type Strangers = "may-fill" | "keep-off";

const isKnownCode = (value: Forced): boolean =>
  value.kind === "function" || (value.kind === "named" && (value.id !== undefined || value.library !== undefined));

/** A method of the language that keeps the instance, as `push` does, or runs a callback on it. A callback cannot count on private names. */
function isLanguagesOwn({ model: { linker, types, project } }: ClassInfo, call: ts.CallExpression): boolean {
  if (!isMethodCall(call) || linker.valueOf(call.expression).kind === "global") return false;
  const { expression: receiver, name } = call.expression;
  if (name.text === "call" || name.text === "apply") {
    const origin = originOf(receiver);
    return ts.isIdentifier(origin)
      ? lookUp(origin.text, origin).some(ts.isParameterDeclaration)
      : isAccess(origin) && !isKnownCode(linker.valueOf(origin));
  }
  const declarations = types.propertySymbol(types.at(receiver).getNonNullableType(), name.text)?.declarations ?? [];
  return declarations.some(({ path }) => project.isStandardLibrary(path));
}

const isOfKnownBase = (cls: ClassInfo, call: ts.CallExpression): boolean =>
  isMethodCall(call) && knownBaseOf(cls)?.has?.includes(call.expression.name.text) === true;

/** A call that keeps the instance, or converts its members, and stores no value in it. */
function onlyKeeps(cls: ClassInfo, call: Node): boolean {
  const { model } = cls;
  if (!isCall(call)) return false;
  const callee = model.linker.valueOf(call.expression);
  if (ts.isNewExpression(call)) return callee.kind === "class" && !model.classOfValue(callee)?.ambient;
  return (
    calleeName(call) === "bind" ||
    isLanguagesOwn(cls, call) ||
    isOfKnownBase(cls, call) ||
    model.registry.librariesOf(callee).some(({ construction }) => construction.activation)
  );
}

/** `fill(instance, values)`, or a method of the instance that cannot be read and is given something. */
function hasSomethingToStore({ model }: ClassInfo, call: Node): boolean {
  if (!isCall(call)) return true;
  const [first, ...others] = argumentsOf(call);
  const isData = (node: Node): boolean => !isFunction(unwrap(node)) && model.linker.valueOf(node).kind !== "primitive";
  return first !== undefined && unwrap(first).kind === SyntaxKind.ThisKeyword
    ? others.some(isData)
    : !argumentsOf(call).some((one) => unwrap(one).kind === SyntaxKind.ThisKeyword) && argumentsOf(call).length > 1;
}

function mayFill(cls: ClassInfo, event: LifeEvent, key: string, strangers: Strangers): boolean {
  if (event.kind === "write") return (event.key ?? key) === key && !isUpdate(event.node);
  if (event.kind !== "lost" || event.to !== "function" || onlyKeeps(cls, event.node)) return false;
  return strangers === "may-fill" || hasSomethingToStore(cls, event.node);
}

/** Each `this` of the class's instances that does more than name a member. */
const selvesPassedOn = memoize((layer: ClassInfo): Node[] =>
  nodesOfKind(layer.node, SyntaxKind.ThisKeyword).filter((self) => {
    const [member, { parent }] = [thisOwner(self), wrapped(self)];
    return member?.parent === layer.node && !isStatic(member) && !(isAccess(parent) && accessedKey(parent) !== undefined);
  }),
);

/** The targets of `Object.assign` that have the class's type. */
function assignTargets(cls: ClassInfo): Node[] {
  const { model } = cls;
  return model.project.index
    .calls("assign", { seeing: cls.file })
    .filter(({ expression }) => isGlobalMember(expression, "Object", "assign"))
    .flatMap((call) => argumentsOf(call).slice(0, 1))
    .filter((target) => receiverOf(model, target)?.cls.inherits(cls));
}

function isFilledInConstruction(cls: ClassInfo, key: string, strangers: Strangers): boolean {
  const { steps, complete } = timelineOf(cls);
  const stores = (step: (typeof steps)[number]): boolean =>
    step.kind === "assign" && step.key === key && !step.member && !isUpdate(step.node);
  const mayCopy = (step: (typeof steps)[number]): boolean =>
    step.kind === "escape" && step.withArguments && (step.to === "function" || strangers === "may-fill");
  return !complete || steps.some((step) => step.kind === "copy" || stores(step) || mayCopy(step));
}

/** Whoever gets the instance under another type may set what that type has. */
function isDisguised({ model: { types } }: ClassInfo, construction: Node, key: string): boolean {
  const disguise = wrapped(construction);
  if (disguise === construction) return false;
  const type = types.at(disguise);
  return type !== types.at(construction) && (types.isUnknowable(type) || types.propertySymbol(type, key) !== undefined);
}

export function mayBeFilled(cls: ClassInfo, key: string, strangers: Strangers): boolean {
  const family = [cls, ...cls.model.subclassesOf(cls)];
  const anyFills = (owner: ClassInfo, origins: readonly Node[]): boolean =>
    origins.some((origin) => lifeOf(owner, origin).some((event) => mayFill(owner, event, key, strangers)));
  return (
    family.some((one) => isFilledInConstruction(one, key, strangers) || anyFills(one, one.lineage.flatMap(selvesPassedOn))) ||
    family.some((one) => anyFills(one, constructionsOfClass(one))) ||
    family.flatMap(constructionsOfClass).some((construction) => isDisguised(cls, construction, key)) ||
    anyFills(cls, assignTargets(cls))
  );
}
