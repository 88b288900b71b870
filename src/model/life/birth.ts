// Finds where the instance in an expression began its life.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import type { Forced } from "../../evaluate/values.js";
import { isReassigned, isWritten, lookUp, referencesTo } from "../../program/scope.js";
import { accessedKey, argumentsOf, isAccess, isCall, isFunction, thisOwner } from "../../program/syntax.js";
import { type Facts, mayHaveAny, optionFacts } from "../../transforms/facts.js";
import type { OwnFact } from "../../transforms/record/vocabulary.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { optionArguments } from "../declared/options.js";
import { classMeantBy, type ClassReference } from "../library/class-references.js";
import type { ClassLike } from "../library/defined-classes.js";
import { isLibraryMethod, isMethodCall, mayBeLibraryMethod, type MethodCall } from "../library/exports.js";
import { librariesOfClass } from "../library/shape.js";
import type { Model } from "../model.js";
import { givenKeys, isUndefinedLiteral } from "../uses/given-keys.js";
import { originOf } from "../uses/receivers.js";
import { comesBefore } from "./order.js";
import { lifeOf } from "./walk.js";

/** Methods of a promise or a list whose callback is first given what they hold. */
const GIVES_CONTENTS = new Set(["then", "forEach", "map", "flatMap", "filter", "find"]);

/** The expression whose value, or one of whose items, a variable or parameter starts with. */
export function sourceOf(declaration: Node): Node | undefined {
  const isItem = ts.isBindingElement(declaration) && ts.isArrayBindingPattern(declaration.parent);
  const variable = isItem ? declaration.parent.parent : declaration;
  const holder = variable.parent.parent;
  if (ts.isVariableDeclaration(variable)) return ts.isForOfStatement(holder) ? holder.expression : variable.initializer;
  const callback = variable.parent;
  if (!isFunction(callback) || callback.parameters[0] !== variable || !isMethodCall(holder)) return undefined;
  return holder.arguments[0] === callback && GIVES_CONTENTS.has(holder.expression.name.text) ? holder.expression.expression : undefined;
}

const MOST_SOURCES = 6;
const MOST_LINKS = 20;

/** The expression that makes or loads an instance, or the list that it is an item of. */
export function birthOf(expression: Node, hops = 0): Node {
  const origin = originOf(expression);
  if (hops > MOST_SOURCES) return origin;
  if (ts.isElementAccessExpression(origin)) return originOf(origin.expression);
  const [declaration] = ts.isIdentifier(origin) ? lookUp(origin.text, origin) : [];
  const source = declaration && !isReassigned(declaration) ? sourceOf(declaration) : undefined;
  return source ? birthOf(source, hops + 1) : origin;
}

/** The same for each value that a variable is ever given, less `null` and `undefined`. */
export function birthsOf(expression: Node): Node[] {
  const birth = birthOf(expression);
  const [declaration] = ts.isIdentifier(birth) ? lookUp(birth.text, birth) : [];
  if (!declaration || !ts.isVariableDeclaration(declaration) || !isReassigned(declaration)) return [birth];
  const assigned = referencesTo(declaration)
    .filter(isWritten)
    .map((reference) => (ts.isBinaryExpression(reference.parent) ? reference.parent.right : reference));
  return [...(declaration.initializer ? [declaration.initializer] : []), ...assigned]
    .filter((value) => value.kind !== ts.SyntaxKind.NullKeyword && !isUndefinedLiteral(value))
    .map((value) => birthOf(value));
}

export const makersOf = ({ calls }: LibraryTransform): string[] =>
  calls.filter(({ requires }) => requires === "when-saved").flatMap(({ names }) => names);

/** The class whose `new`, or whose static method, gives the instance at a birth. */
function classOfBirth(model: Model, birth: Node): ClassReference | undefined {
  if (ts.isNewExpression(birth)) return classMeantBy(model, birth.expression);
  if (!isMethodCall(birth)) return undefined;
  const gives = (library: LibraryTransform): boolean =>
    [...(library.saving?.loaders ?? []), ...makersOf(library)].includes(birth.expression.name.text);
  const reference = model.presentLibraries.some(gives) ? classMeantBy(model, birth.expression.expression) : undefined;
  return reference && librariesOfClass(reference.owner).some(gives) ? reference : undefined;
}

/** `this` in `Class.prototype.name = function () { … }`. */
function classOfPrototypeMethod(model: Model, self: Node): ClassReference | undefined {
  const assignment = thisOwner(self)?.parent;
  const method = assignment && ts.isBinaryExpression(assignment) ? assignment.left : undefined;
  const prototype = method && isAccess(method) ? method.expression : undefined;
  return prototype && isAccess(prototype) && accessedKey(prototype) === "prototype" ? classMeantBy(model, prototype.expression) : undefined;
}

/** The class of an instance by where it comes from, for code whose types do not tell. */
export function classAtBirth(model: Model, expression: Node): ClassReference | undefined {
  const [first, ...others] = birthsOf(expression).map((birth) =>
    birth.kind === ts.SyntaxKind.ThisKeyword ? classOfPrototypeMethod(model, birth) : classOfBirth(model, birth),
  );
  return others.every((other) => other?.owner.node === first?.owner.node) ? first : undefined;
}

/** A call of one of some methods of a library, by its type or by the class that it is made on. */
export function isCallOf(model: Model, node: Node, names: readonly string[]): node is MethodCall {
  if (!isMethodCall(node) || !names.includes(node.expression.name.text)) return false;
  return isLibraryMethod(model, node, names) || (mayBeLibraryMethod(model, node) && classOfBirth(model, node) !== undefined);
}

/** The options that a call may be given, among some names. */
export function optionsOfCall(model: Model, call: ts.CallExpression, names: readonly OwnFact[] = []): Facts {
  const values = argumentsOf(call).map((argument) => model.linker.valueOf(argument));
  return optionFacts(optionArguments(model, values, call.expression.parent, names));
}

export function isLoadedWhole(model: Model, { saving }: LibraryTransform, birth: Node): boolean {
  if (!saving || !isCallOf(model, birth, saving.loaders)) return false;
  return !saving.partialWith || !mayHaveAny(optionsOfCall(model, birth, saving.partialWith), saving.partialWith);
}

/** Whether a chain of calls, such as `find().lean().exec()`, has one that gives plain objects in place of instances. */
export function isMadePlain(library: LibraryTransform, birth: Node, links = 0): boolean {
  if (!isMethodCall(birth) || links > MOST_LINKS) return false;
  const { name, expression } = birth.expression;
  return library.saving?.plainFrom?.includes(name.text) || isMadePlain(library, birthOf(expression), links + 1);
}

/** Whether a save or a check may be given options under which it looks at fewer fields. */
export function isNarrowed(model: Model, { saving }: LibraryTransform, call: ts.CallExpression): boolean {
  return saving?.narrowedBy !== undefined && mayHaveAny(optionsOfCall(model, call, saving.narrowedBy), saving.narrowedBy);
}

/** Whether an expression is a row that the library loaded, or that has surely been saved by then. */
export function isStored(cls: ClassLike, library: LibraryTransform, use: Node): boolean {
  const birth = birthOf(use);
  if (isLoadedWhole(cls.model, library, birth)) return true;
  const isHeld = birth === originOf(use) && isCall(birth);
  return isHeld && lifeOf(cls, birth, library).some(({ kind, node }) => kind === "save" && comesBefore(node, use));
}

/** The value that the call which made an instance gave to a key. */
export function valueAtBirth({ model }: ClassLike, library: LibraryTransform, use: Node, key: string): Forced | undefined {
  const origin = originOf(use);
  const isMade = ts.isNewExpression(origin) || isCallOf(model, origin, makersOf(library));
  const value = isMade ? givenKeys(model, argumentsOf(origin)[0]).keys.get(key)?.expression : undefined;
  return value && model.linker.valueOf(value);
}
