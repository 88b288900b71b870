// A method that the constructor calls before it locks the instance can be called again afterwards.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { inheritedMethod } from "../evaluate/prototypes.js";
import { Guard } from "../evaluate/run.js";
import type { Value } from "../evaluate/values.js";
import type { ClassInfo } from "../model/class-info.js";
import { Construction, unknownArguments } from "../model/construction/construct.js";
import { lockOf, timelineOf } from "../model/construction/timeline.js";
import { isExpectedToFail } from "../model/uses/expected-failure.js";
import { usesOfField } from "../model/uses/field-uses.js";
import { receiverOf } from "../model/uses/receivers.js";
import { argumentsOf, isFunction, enclosing, nameOf, thisOwner, unwrap, wrapped } from "../program/syntax.js";

export interface LaterCall {
  call: Node;
  /** The receiver is surely a locked instance, and the call surely gets to the write. */
  proven: boolean;
}

/** How surely a method, called on a finished instance, gets to a write. */
function guardOfWrite(cls: ClassInfo, name: string, given: readonly Node[] | undefined, write: Node): Guard {
  const { linker } = cls.model;
  const method = inheritedMethod(linker, cls.value, name);
  if (!method) return Guard.deferred;
  const open = unknownArguments(true);
  const known = (node: Node, index: number): Value => {
    const value = linker.valueOf(node);
    return value.kind === "primitive" ? value : (open[index] ?? value);
  };
  const construction = new Construction(cls);
  construction.construct(unknownArguments());
  const steps = construction.callMethod(method, given && !given.some(ts.isSpreadElement) ? given.map(known) : open);
  return Math.min(Guard.deferred, ...steps.filter(({ node }) => node === write).map(({ guard }) => guard)) as Guard;
}

function judgeCall(cls: ClassInfo, call: ts.CallExpression, receiver: Node, name: string, write: Node): LaterCall | undefined {
  if (unwrap(receiver).kind === SyntaxKind.ThisKeyword) {
    const caller = thisOwner(receiver);
    const mayRunUnlocked = (one: ClassInfo): boolean => timelineOf(one).followed.has(caller!) || !lockOf(timelineOf(one));
    const isLater = caller && ts.isMethodDeclaration(caller) && ![cls, ...cls.model.subclassesOf(cls)].some(mayRunUnlocked);
    return isLater && guardOfWrite(cls, nameOf(caller) ?? "", undefined, write) < Guard.unknown ? { call, proven: false } : undefined;
  }
  const held = receiverOf(cls.model, receiver);
  const within = enclosing(call, isFunction);
  if (held?.cls !== cls || (within && timelineOf(cls).followed.has(within))) return undefined;
  const guard = guardOfWrite(cls, name, argumentsOf(call), write);
  return guard < Guard.unknown ? { call, proven: held.exact && guard === Guard.none } : undefined;
}

/** A call, outside the construction, of one of the methods through which the construction makes a write. */
export function laterCallTo(cls: ClassInfo, write: Node): LaterCall | undefined {
  const callers = timelineOf(cls).steps.flatMap((step) => (step.node === write ? step.calls.map(({ fn }) => fn) : []));
  const methods = [...callers, thisOwner(write)].filter((fn) => fn !== undefined && ts.isMethodDeclaration(fn));
  const found = [...new Set(methods.flatMap((method) => nameOf(method) ?? []))].flatMap((name) =>
    usesOfField(cls, name).flatMap((access) => {
      const { parent: call } = wrapped(access);
      const isCalled = ts.isCallExpression(call) && unwrap(call.expression) === access && !isExpectedToFail(call);
      return (isCalled && judgeCall(cls, call, access.expression, name, write)) || [];
    }),
  );
  return found.find(({ proven }) => proven) ?? found[0];
}
