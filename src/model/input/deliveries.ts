// Finds where each class is filled from outside and checked: in a handler, in a call of a validator, or inside another such class.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import type { Reach } from "../../program/index/project-index.js";
import { lookUp } from "../../program/scope.js";
import { argumentsOf, type CallNode, fileContaining, isFunction, nameOf, parametersOf, unwrap } from "../../program/syntax.js";
import type { Source, Validating } from "../../transforms/record/input.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";
import { type Flow, flowFrom, flowFromParameter, flowOfElements, flowOfField } from "../uses/flow.js";
import { receiverOf } from "../uses/receivers.js";
import { isTestFile } from "./applications.js";
import { installedParts } from "./exports.js";
import { type InputField, inputClassOf } from "./fields.js";
import { type Handler, handlersOf, reflectedClass } from "./handlers.js";
import { declaredOf } from "./kinds.js";
import { type Check, directCheck, type Pipe } from "./pipes.js";

export interface Delivery {
  cls: ClassInfo;
  /** The parameter or the call. */
  site: Node;
  /** None if the values may be of any kind. */
  source?: Source;
  /** One for each application. A fault must show in all of them. */
  chains: Pipe[][];
  handler?: Handler;
  /** It is the value of a field of another class. */
  nested?: boolean;
  /** Where the checked object goes. */
  flow: () => Flow;
}

export const checksIn = (chain: readonly Pipe[]): Check[] => chain.filter((pipe) => pipe !== "opaque");

function once<Result>(compute: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= compute());
}

function toHandler(model: Model, handler: Handler): Delivery[] {
  const { parameter, source, chains } = handler;
  const named = checksIn(chains[0]).find(({ target }) => target);
  const cls = named?.target ? model.classOfValue(named.target) : reflectedClass(handler);
  if (!cls || handler.takesText) return [];
  const flow = once(() => {
    const value = flowFromParameter(model, parameter);
    return named?.ofList ? flowOfElements(model, value) : value;
  });
  // The other pipes go by the parameter's type.
  if (named) return [{ cls, site: parameter, source, chains: [[named]], handler, flow, nested: named.ofList }];
  return [{ cls, site: parameter, source, chains, handler, flow }];
}

/** The classes that an expression names: itself, or for a parameter what the function's callers give. */
function classesGiven(model: Model, expression: Node | undefined): ClassInfo[] {
  const node = expression && unwrap(expression);
  const cls = node && model.classOfValue(model.linker.valueOf(node));
  const [parameter] = node && ts.isIdentifier(node) ? lookUp(node.text, node) : [];
  if (cls || !parameter || !ts.isParameterDeclaration(parameter) || !isFunction(parameter.parent)) return cls ? [cls] : [];
  const fn = parameter.parent;
  const name = nameOf(fn) ?? nameOf(fn.parent);
  const calls = name === undefined ? [] : model.project.index.calls(name, { seeing: fileContaining(fn) });
  return calls.flatMap((call) => {
    const callee = model.linker.valueOf(call.expression);
    const args = argumentsOf(call);
    const given = callee.kind === "function" && callee.node === fn ? args[parametersOf(fn).indexOf(parameter)] : undefined;
    return (given && !isTestFile(model, fileContaining(call)) && model.classOfValue(model.linker.valueOf(given))) || [];
  });
}

/** Only values that are parsed on the spot are of known kinds. */
function sourceOf(model: Model, expression: Node | undefined): Source | undefined {
  const node = expression && unwrap(expression);
  const callee = node && ts.isCallExpression(node) ? model.linker.valueOf(node.expression) : undefined;
  return callee?.kind === "global" && callee.path === "JSON.parse" ? { format: "json" } : undefined;
}

function toCall(model: Model, call: CallNode): Delivery[] {
  const found = isTestFile(model, fileContaining(call)) ? undefined : directCheck(model, call);
  if (!found) return [];
  const { check, origin } = found;
  const [type, values] = check.converter ? argumentsOf(origin as CallNode) : [];
  const classes = check.converter ? classesGiven(model, type) : [receiverOf(model, argumentsOf(call)[0])?.cls ?? []].flat();
  const flow = once(() => flowFrom(model, origin));
  return classes.map((cls) => ({ cls, site: call, source: sourceOf(model, values), chains: [[check]], flow }));
}

/** The class that a field's value is made an instance of, in every check of some chains. */
export function classMadeFor(field: InputField, chains: readonly Pipe[][]): ClassInfo | undefined {
  const { member, convertsTo } = field;
  if (convertsTo && convertsTo !== "reflected") return member.owner.model.classOfValue(convertsTo);
  const isReflected = convertsTo ?? chains.flatMap(checksIn).every(({ implicit }) => implicit);
  const declared = isReflected ? declaredOf(member) : undefined;
  return declared?.alternatives[0].kind === "object" ? declared.cls : undefined;
}

function withNested(root: Delivery): Delivery[] {
  const all = [root];
  if (root.chains.some((chain) => checksIn(chain).length === 0)) return all;
  for (const outer of all) {
    for (const field of inputClassOf(outer.cls).fields.values()) {
      const isChecked = field.rules.some(({ role, narrowed }) => role === "nested" && !narrowed);
      const cls = isChecked && !field.custom && !field.unreadable ? classMadeFor(field, root.chains) : undefined;
      if (!cls || all.some((known) => known.cls === cls)) continue;
      const flow = once(() => {
        const value = flowOfField(cls.model, outer.flow(), field.name);
        return declaredOf(field.member)?.alternatives[0].kind === "array" ? flowOfElements(cls.model, value) : value;
      });
      all.push({ ...root, cls, nested: true, flow });
    }
  }
  return all;
}

export const hasPipeline = (model: Model, file: string): boolean => installedParts(model, file, ({ pipeline }) => pipeline).length > 0;

function classesOutsideTests(model: Model, reach: Reach): ClassInfo[] {
  return model.project.index
    .classes([], reach)
    .filter((node) => !isTestFile(model, fileContaining(node)))
    .map((node) => model.classOfNode(node))
    .filter((cls) => !cls.pastLimit);
}

const toHandlersOf = (cls: ClassInfo): Delivery[] => handlersOf(cls).flatMap((handler) => toHandler(cls.model, handler));

function findDeliveries(model: Model, file: string): Delivery[] {
  const { index } = model.project;
  const validators: Validating[] = installedParts(model, file, ({ validating }) => validating);
  const names = validators.flatMap(({ functions }) => functions).flatMap((name) => [...index.aliasesOf(name)]);
  const calls = [...new Set(names)].flatMap((name) => index.calls(name));
  const toHandlers = hasPipeline(model, file) ? classesOutsideTests(model, { seeing: file }).flatMap(toHandlersOf) : [];
  return [...toHandlers, ...calls.flatMap((call) => toCall(model, call))].flatMap(withNested);
}

const known = memoize((_model: Model) => new Map<string | readonly string[], Delivery[]>());

/** The deliveries that may concern the code of a file, and maybe others. */
export function deliveriesSeeing(model: Model, file: string): Delivery[] {
  if (installedParts(model, file, ({ pipeline, validating }) => pipeline ?? validating).length === 0) return [];
  const { isWhole, index } = model.project;
  return cached(known(model), isWhole ? index.scopeOf(file) : file, () => findDeliveries(model, file));
}

const anyClassHandles = memoize((model: Model): boolean => classesOutsideTests(model, {}).some((cls) => toHandlersOf(cls).length > 0));

/** Whether the project has handlers of its own, so that a class which reaches none is not just a library's. */
export const hasHandlers = (model: Model, file: string): boolean => hasPipeline(model, file) && anyClassHandles(model);

/** A field as one delivery sees it. */
export interface Arrival {
  field: InputField;
  delivery: Delivery;
}

const byDeclaration = memoize((deliveries: Delivery[]) => {
  const arrivals = new Map<Node, Arrival[]>();
  for (const delivery of deliveries)
    for (const field of inputClassOf(delivery.cls).fields.values()) cached(arrivals, field.member.node, () => []).push({ field, delivery });
  return arrivals;
});

/** Each delivery of a class that has a declaration of `cls` as one of its fields. */
export const arrivalsAt = (cls: ClassInfo, declaration: Node): Arrival[] =>
  byDeclaration(deliveriesSeeing(cls.model, cls.file)).get(declaration) ?? [];
