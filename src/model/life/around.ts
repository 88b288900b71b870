// The life of an instance that is met in the middle of it, in a variable, a parameter or `this`.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { lookUp } from "../../program/scope.js";
import { argumentsOf, isAccess, isFunction, nameOf, parametersOf, thisOwner, unwrap } from "../../program/syntax.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { ClassLike } from "../library/defined-classes.js";
import { librariesOfClass } from "../library/shape.js";
import type { Model } from "../model.js";
import { originOf, receiverOf } from "../uses/receivers.js";
import { birthsOf, classAtBirth, isCallOf, makersOf } from "./birth.js";
import { functionCalled } from "./callees.js";
import type { LifeEvent } from "./events.js";
import { lifeOfHolder } from "./walk.js";

export interface Instance {
  owner: ClassLike;
  library: LibraryTransform;
}

/** The class of an expression's value, if a library stores its instances. */
export function storedInstance(model: Model, expression: Node): Instance | undefined {
  const owner = receiverOf(model, expression)?.cls ?? classAtBirth(model, expression)?.owner;
  const library = owner && librariesOfClass(owner).find(({ saving }) => saving);
  return owner && library && { owner, library };
}

/** What each call of a function gives it as a parameter, or as `this`. */
function passedByCallers(model: Model, holder: Node): Node[] {
  const [parameter] = ts.isIdentifier(holder) ? lookUp(holder.text, holder) : [];
  const isSelf = holder.kind === SyntaxKind.ThisKeyword;
  const fn = isSelf ? thisOwner(holder) : parameter && ts.isParameterDeclaration(parameter) ? parameter.parent : undefined;
  const name = fn && (nameOf(fn) ?? nameOf(fn.parent));
  if (!fn || !isFunction(fn) || name === undefined) return [];
  const position = parametersOf(fn).findIndex((one) => one === parameter);
  return model.project.index
    .calls(name)
    .filter((call) => functionCalled(model, call) === fn)
    .flatMap((call) => {
      const callee = unwrap(call.expression);
      return (isSelf ? (isAccess(callee) ? callee.expression : undefined) : argumentsOf(call)[position]) ?? [];
    });
}

export interface Life {
  events: LifeEvent[];
  /** It begins with an instance that is not stored yet. */
  startsNew: boolean;
}

function lifeAt({ owner, library }: Instance, use: Node): Life {
  const isMade = (birth: Node): boolean => ts.isNewExpression(birth) || isCallOf(owner.model, birth, makersOf(library));
  return { events: lifeOfHolder(owner, use, library), startsNew: birthsOf(use).every(isMade) };
}

/** The life in the function at hand and, where that saves nothing, in each function that hands it the instance. */
export function livesAround(instance: Instance, use: Node): Life[] {
  const own = lifeAt(instance, use);
  if (own.events.some(({ kind }) => kind === "save")) return [own];
  return [own, ...passedByCallers(instance.owner.model, originOf(use)).map((passed) => lifeAt(instance, passed))];
}
