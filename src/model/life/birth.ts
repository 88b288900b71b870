// Finds where the instance in an expression began its life.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import type { Forced } from "../../evaluate/values.js";
import { isReassigned, lookUp } from "../../program/scope.js";
import { argumentsOf, contains, enclosing, isCall } from "../../program/syntax.js";
import { type Facts, mayHaveAny, optionFacts } from "../../transforms/facts.js";
import type { OwnFact } from "../../transforms/record/vocabulary.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { optionArguments } from "../declared/options.js";
import { isLibraryMethod } from "../library/exports.js";
import type { Model } from "../model.js";
import { givenKeys } from "../uses/given-keys.js";
import { originOf } from "../uses/receivers.js";
import { lifeOf } from "./walk.js";

/** The expression that makes or loads an instance, or the list that it is an item of. */
export function birthOf(expression: Node): Node {
  const origin = originOf(expression);
  if (ts.isElementAccessExpression(origin)) return originOf(origin.expression);
  const [declaration] = ts.isIdentifier(origin) ? lookUp(origin.text, origin) : [];
  if (!declaration || isReassigned(declaration)) return origin;
  const isItem = ts.isBindingElement(declaration) && ts.isArrayBindingPattern(declaration.parent);
  const variable = isItem ? declaration.parent.parent : declaration;
  if (!ts.isVariableDeclaration(variable)) return origin;
  const holder = variable.parent.parent;
  const list = ts.isForOfStatement(holder) ? holder.expression : variable.initializer;
  return list ? originOf(list) : origin;
}

/** The options that a call may be given, among some names. */
export function optionsOfCall(model: Model, call: ts.CallExpression, names: readonly OwnFact[] = []): Facts {
  const values = argumentsOf(call).map((argument) => model.linker.valueOf(argument));
  return optionFacts(optionArguments(model, values, call.expression.parent, names));
}

export function isLoadedWhole(model: Model, { saving }: LibraryTransform, birth: Node): boolean {
  if (!saving || !isLibraryMethod(model, birth, saving.loaders)) return false;
  return !saving.partialWith || !mayHaveAny(optionsOfCall(model, birth, saving.partialWith), saving.partialWith);
}

/** Whether a statement that holds `earlier` has surely run when `later` does. */
function comesBefore(earlier: Node, later: Node): boolean {
  const statement = enclosing(earlier, ts.isExpressionStatement);
  return statement !== undefined && contains(statement.parent, later) && earlier.end < later.end;
}

/** Whether an expression is a row that the library loaded, or that has surely been saved by then. */
export function isStored(cls: ClassInfo, library: LibraryTransform, use: Node): boolean {
  const birth = birthOf(use);
  if (isLoadedWhole(cls.model, library, birth)) return true;
  const isHeld = birth === originOf(use) && isCall(birth);
  return isHeld && lifeOf(cls, birth, library).some(({ kind, node }) => kind === "save" && comesBefore(node, use));
}

/** The value that the call which made an instance gave to a key. */
export function valueAtBirth({ model }: ClassInfo, library: LibraryTransform, use: Node, key: string): Forced | undefined {
  const origin = originOf(use);
  const makers = library.calls.filter(({ requires }) => requires === "when-saved").flatMap(({ names }) => names);
  const isMade = ts.isNewExpression(origin) || isLibraryMethod(model, origin, makers);
  const value = isMade ? givenKeys(model, argumentsOf(origin)[0]).keys.get(key)?.expression : undefined;
  return value && model.linker.valueOf(value);
}
