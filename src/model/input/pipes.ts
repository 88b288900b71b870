// What a pipe does to a value: a library's with its options, a subclass of one, or one written by hand.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { evaluate } from "../../evaluate/expressions.js";
import { bindParameters } from "../../evaluate/calls.js";
import { force, type Forced, type Frame, isUndefined, textOf, UNDEFINED, UNKNOWN, type Value } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { isReassigned, isWritten, lookUp } from "../../program/scope.js";
import {
  argumentsOf,
  calleeName,
  type CallNode,
  decoratorsOf,
  enclosing,
  type FunctionNode,
  isAccess,
  isFunction,
  parametersOf,
  unwrap,
} from "../../program/syntax.js";
import type { Type } from "../../program/types.js";
import { type Facts, flag, mayHaveAny, optionFacts } from "../../transforms/facts.js";
import type { Converting, Pipeline, PipeSpec, Validating } from "../../transforms/record/input.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";
import { originOf } from "../uses/receivers.js";
import { entryFor, partListing } from "./exports.js";

/** One pass through a converter and a validator. A property is absent where its option cannot be read. */
export interface Check {
  site: Node;
  validator: Validating;
  /** None if the instance is made by other code. */
  converter?: Converting;
  /** What is passed on. */
  gives?: "instance" | "copy" | "original";
  strips?: boolean;
  forbids?: boolean;
  implicit?: boolean;
  writesUnset?: boolean;
  maySkipUndefined: boolean;
  maySkipNull: boolean;
  /** Some rules may not run. */
  narrowed: boolean;
  /** Some keys may not be converted as their decorators say. */
  filtered: boolean;
  /** The class that it is told to make. */
  target?: Forced;
  ofList?: boolean;
}

/** `opaque` is a pipe that may do anything. */
export type Pipe = Check | "opaque";

export function checkOf(site: Node, validator: Validating, options: Facts, converter?: Converting, converterOptions = options): Check {
  const { strips, forbids, skipsUndefined, skipsNull, narrowedBy } = validator.options;
  const stripping = flag(options, strips, false);
  return {
    site,
    validator,
    converter,
    strips: stripping,
    forbids: stripping && flag(options, forbids, false),
    implicit: converter && flag(converterOptions, converter.options.implicit, false),
    writesUnset: converter && flag(converterOptions, converter.options.writesUnset, true),
    maySkipUndefined: skipsUndefined.some((name) => flag(options, name, false) !== false),
    maySkipNull: skipsNull.some((name) => flag(options, name, false) !== false),
    narrowed: mayHaveAny(options, narrowedBy),
    filtered: (converter?.options.narrowedBy ?? []).some((name) => flag(converterOptions, name, false) !== false),
  };
}

function passedOn(spec: PipeSpec, given: Forced): Check["gives"] {
  const givesInstance = flag(optionFacts([given]), spec.givesInstance, spec.instanceByDefault ?? false);
  if (givesInstance !== false) return givesInstance && "instance";
  const others = (given.kind === "object" ? given.entries : []).filter(({ key }) => !spec.ownOptions.some((name) => name === textOf(key)));
  if (others.length === 0) return "original";
  return others.some(({ key, uncertain }) => !uncertain && textOf(key) !== undefined) ? "copy" : undefined;
}

function libraryPipe(site: Node, { validator, converter }: Pipeline, spec: PipeSpec, argument: Value = UNDEFINED): Pipe {
  const given = force(argument);
  if (given.kind !== "object" && !isUndefined(given)) return "opaque";
  const options = optionFacts([given]);
  const target = options(spec.classOption);
  return {
    ...checkOf(site, validator, options, converter, optionFacts([options(spec.converterOptions)])),
    gives: passedOn(spec, given),
    target: isUndefined(target) ? undefined : target,
    ofList: spec.ofList,
  };
}

const callsIn = (fn: Node): ts.CallExpression[] => nodesOfKind<ts.CallExpression>(fn, SyntaxKind.CallExpression);

function resultsOf(fn: FunctionNode): Node[] {
  const returns = nodesOfKind<ts.ReturnStatement>(fn, SyntaxKind.ReturnStatement).filter((one) => enclosing(one, isFunction) === fn);
  return returns.map(({ expression }) => (expression ? originOf(expression) : fn));
}

function isParameter(node: Node | undefined, fn: FunctionNode, position: number): boolean {
  const parameter = parametersOf(fn)[position];
  const name = node && unwrap(node);
  return name !== undefined && ts.isIdentifier(name) && lookUp(name.text, name)[0] === parameter && !isReassigned(parameter);
}

/** An override that only wraps the inherited method, as one that rewords its errors does. */
function onlyDelegates(method: FunctionNode): boolean {
  const isDelegation = (node: Node): boolean =>
    ts.isCallExpression(node) &&
    isAccess(node.expression) &&
    node.expression.expression.kind === SyntaxKind.SuperKeyword &&
    argumentsOf(node).every((argument, position) => isParameter(argument, method, position));
  const results = resultsOf(method);
  return results.length > 0 && results.every(isDelegation) && !writesProperties(method);
}

const writesProperties = (fn: Node): boolean =>
  nodesOfKind(fn, SyntaxKind.PropertyAccessExpression, SyntaxKind.ElementAccessExpression).some(isWritten);

/** The arguments that the topmost class of a hierarchy gives to its base. */
function argumentsToBase(cls: ClassInfo, given: Value[]): Value[] | undefined {
  let args = given;
  for (const { ownConstructor: constructor, value } of cls.lineage) {
    if (!constructor) continue;
    const [call, ...others] = callsIn(constructor).filter(({ expression }) => expression.kind === SyntaxKind.SuperKeyword);
    if (!call || others.length > 0 || writesProperties(constructor)) return undefined;
    const run = cls.model.linker.pureRun();
    const frame: Frame = { variables: new Map(), outer: value.frame, self: UNKNOWN, args, live: false };
    bindParameters(run, constructor, args, frame);
    args = argumentsOf(call).map((argument) => evaluate(run, argument, frame));
  }
  return args;
}

function subclassPipe(cls: ClassInfo, site: Node, pipeline: Pipeline, spec: PipeSpec, given: Value[]): Pipe {
  const { types } = cls.model;
  const base = cls.foundation?.kind === "named" && cls.foundation.symbol && types.checker.getDeclaredTypeOfSymbol(cls.foundation.symbol);
  const changesBehaviour = cls.lineage
    .flatMap(({ members }) => members)
    .filter(({ name }) => !spec.harmlessOverrides.includes(name) && (!base || types.propertySymbol(base, name)))
    .some(({ node }) => !isFunction(node) || !onlyDelegates(node));
  const args = changesBehaviour ? undefined : argumentsToBase(cls, given);
  return args ? libraryPipe(site, pipeline, spec, args[0]) : "opaque";
}

export function converterCalled(model: Model, call: Node): Converting | undefined {
  if (!ts.isCallExpression(call) || !model.presentLibraries.some(({ input }) => input?.converting)) return undefined;
  const callee = model.linker.valueOf(call.expression);
  return partListing(
    model,
    callee,
    ({ converting }) => converting,
    ({ functions }) => functions,
  );
}

/** The check that a call of a validator's function makes, with the call of a converter that its argument comes from. */
export function directCheck(model: Model, call: CallNode): { check: Check; origin: Node } | undefined {
  const callee = model.linker.valueOf(call.expression);
  const validator = partListing(
    model,
    callee,
    ({ validating }) => validating,
    ({ functions }) => functions,
  );
  const [instance, ...rest] = argumentsOf(call);
  if (!validator || !instance) return undefined;
  const optionsIn = (args: Node[]): Facts => optionFacts(args.map((argument) => model.linker.valueOf(argument)));
  const origin = originOf(instance);
  const converter = converterCalled(model, origin);
  const check = checkOf(call, validator, optionsIn(rest), converter, optionsIn(converter ? argumentsOf(origin as CallNode).slice(2) : []));
  return { check: { ...check, gives: "instance" }, origin };
}

function handWrittenPipe(cls: ClassInfo, { method: name }: Pipeline): Pipe {
  const method = cls.find(name, ({ form }) => form === "method")?.node;
  if (!method || !isFunction(method)) return "opaque";
  const [found, ...others] = callsIn(method).flatMap((call) => directCheck(cls.model, call) ?? []);
  if (!found?.check.converter || others.length > 0 || !isParameter(argumentsOf(found.origin as CallNode)[1], method, 0)) return "opaque";
  const results = resultsOf(method);
  if (!results.every((result) => result === found.origin || isParameter(result, method, 0))) return "opaque";
  return { ...found.check, gives: results.at(-1) === found.origin ? "instance" : "original" };
}

/** The framework finds what to inject by a decorator or by the class of a type. With neither, it has nothing to give. */
function injectedInto({ types }: Model, { optional }: Pipeline, parameter: ts.ParameterDeclaration): Value {
  const onlyMarksOptional = ({ expression }: ts.Decorator): boolean =>
    ts.isCallExpression(expression) && calleeName(expression) === optional;
  const marks = decoratorsOf(parameter);
  const mayBeLeftOut = parameter.questionToken !== undefined || parameter.initializer !== undefined || marks.length > 0;
  if (!parameter.type || !mayBeLeftOut || !marks.every(onlyMarksOptional)) return UNKNOWN;
  const isOnlyType = (type: Type): boolean =>
    !types.isUnknowable(type) && types.isObject(type) && !type.isIntersectionType() && type.getSymbol()?.valueDeclaration === undefined;
  return types.present(types.checker.getTypeFromTypeNode(parameter.type)).every(isOnlyType) ? UNDEFINED : UNKNOWN;
}

/** `value` is a pipe or its class. The framework makes an instance of a class, with whatever its constructor asks for. */
export function pipeOf(model: Model, pipeline: Pipeline, value: Forced, site: Node): Pipe {
  const isMade = value.kind === "call" && value.isNew === true;
  const maker = isMade ? value.callee : value;
  const cls = model.classOfValue(maker);
  const spec = entryFor(model, cls?.foundation ?? maker, (input) => input.pipeline?.pipes)?.entry;
  const place = isMade ? value.node : site;
  if (!cls) return spec ? libraryPipe(place, pipeline, spec, isMade ? value.args[0] : undefined) : "opaque";
  if (!spec) return handWrittenPipe(cls, pipeline);
  const constructor = cls.lineage.find(({ ownConstructor }) => ownConstructor)?.ownConstructor;
  const args = isMade ? value.args : (constructor ? parametersOf(constructor) : []).map((one) => injectedInto(model, pipeline, one));
  return subclassPipe(cls, place, pipeline, spec, args);
}
