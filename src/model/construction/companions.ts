// An object that is made during a construction and is given the unfinished instance, as in `new Toolbar(this)`.
import * as ts from "typescript/ast";
import { callFunction } from "../../evaluate/calls.js";
import { inheritedMethod } from "../../evaluate/prototypes.js";
import type { Run } from "../../evaluate/run.js";
import { type CallValue, type Entry, OBSCURE, primitive, UNDEFINED, UNKNOWN } from "../../evaluate/values.js";
import { isInstalled } from "../../program/installed/origins.js";
import { decoratorsOf, parametersOf } from "../../program/syntax.js";
import type { Model } from "../model.js";

/** Follows the body of its constructor, for what that does with the instance. Its bases and its initializers stay unknown. */
export function followCompanion(model: Model, run: Run, { isNew, callee, args, node }: CallValue): void {
  const cls = isNew && callee.kind === "class" && !isInstalled(callee.node) ? model.classOfValue(callee) : undefined;
  const constructor = cls?.ownConstructor;
  if (!cls || !constructor?.body || decoratorsOf(cls.node).length > 0) return;
  const kept = cls.members.flatMap(({ form, name, node: parameter }): Entry[] => {
    if (form !== "parameter") return [];
    const given = args[parametersOf(constructor).indexOf(parameter as ts.ParameterDeclaration)] ?? UNDEFINED;
    return [{ key: primitive(name), value: given.kind === "tracked" ? given : OBSCURE }];
  });
  const methods = cls.members.flatMap(({ form, name, decorators }): Entry[] => {
    const method = form === "method" && decorators.length === 0 ? inheritedMethod(run.linker, cls.value, name) : undefined;
    return method ? [{ key: primitive(name), value: method }] : [];
  });
  const unfollowed = cls.members.map(({ name }): Entry => ({ key: primitive(name), value: OBSCURE }));
  const self = { kind: "object" as const, entries: [{ key: UNKNOWN, value: UNKNOWN }, ...unfollowed, ...methods, ...kept] };
  const { path } = run;
  // Whether it throws depends on much that is not followed.
  run.catching(() => callFunction(run, { kind: "function", node: constructor, frame: cls.value.frame }, self, args, node));
  run.path = path;
}
