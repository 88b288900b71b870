// What a project does to a class's fields after it has listed them.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { rootOf, textOf } from "../../evaluate/values.js";
import { indexOfTree } from "../../program/index/file-index.js";
import { fileContaining, nameOf, wrapped } from "../../program/syntax.js";
import { isFromLibrary } from "../../transforms/facts.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { Model } from "../model.js";
import { classMeantBy } from "./class-references.js";
import { type ClassLike, declaredClass, isOrInherits } from "./defined-classes.js";
import { mayBeLibraryMethod, type MethodCall, methodCalls } from "./exports.js";

/** Whether a call of a library's static method is made on a class, or may be. */
export function mayBeCalledOn(owner: ClassLike, call: MethodCall): boolean {
  const receiver = classMeantBy(owner.model, call.expression.expression);
  return receiver ? isOrInherits(owner, receiver.owner) : mayBeLibraryMethod(owner.model, call);
}

const known = memoize((_model: Model) => new Map<readonly string[], MethodCall[]>());

const callsNamed = (model: Model, names: readonly string[]): MethodCall[] => cached(known(model), names, () => methodCalls(model, names));

/** The keys that are taken out again. */
export function removedKeys(owner: ClassLike, { fields: { changes } }: LibraryTransform): string[] {
  const { model } = owner;
  const isOnOwner = ({ expression }: MethodCall): boolean => {
    const receiver = classMeantBy(model, expression.expression);
    return receiver !== undefined && isOrInherits(owner, receiver.owner);
  };
  return (changes ? callsNamed(model, changes.removers) : [])
    .filter((call) => call.arguments.length === 1 && isOnOwner(call))
    .flatMap((call) => textOf(model.linker.valueOf(call.arguments[0])) ?? []);
}

/** A statement beside the class hands it to a dependency's function. */
function isGivenToPlugin({ model, node }: ClassLike): boolean {
  const name = nameOf(ts.isCallExpression(node) ? wrapped(node).parent : node);
  const isPlugin = (callee: Node): boolean => {
    const value = rootOf(model.linker.valueOf(callee));
    return value.kind === "function" ? !model.project.isOwn(fileContaining(value.node)) : value.kind === "named" && !isFromLibrary(value);
  };
  const calls = name === undefined ? [] : indexOfTree(node.getSourceFile()).callsGiven(name);
  return calls.some((call) => {
    const callee = call.expression;
    const isOwnMethod = ts.isPropertyAccessExpression(callee) && classMeantBy(model, callee.expression) !== undefined;
    return ts.isExpressionStatement(call.parent) && !isOwnMethod && isPlugin(callee);
  });
}

const overridesAny = (owner: ClassLike, names: readonly string[]): boolean =>
  declaredClass(owner)?.lineage.some(({ node }) =>
    [...node.members].some((member) => ts.isMethodDeclaration(member) && names.includes(nameOf(member) ?? "")),
  ) ?? false;

/** Whether code that is not followed may add fields, or change their options. */
export function mayBeRedefined(owner: ClassLike, { fields: { changes } }: LibraryTransform): boolean {
  if (!changes) return false;
  const { model } = owner;
  return (
    changes.events.some((event) => model.project.index.mentions(event).length > 0) ||
    callsNamed(model, changes.refreshers).some((call) => mayBeCalledOn(owner, call)) ||
    overridesAny(owner, changes.gateways) ||
    isGivenToPlugin(owner)
  );
}
