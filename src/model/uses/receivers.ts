import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { constantNamed, isGlobalMember } from "../../program/scope.js";
import { calleeName, isClass, isStatic, thisOwner, unwrap } from "../../program/syntax.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";

const MOST_ALIASES = 10;

/** The expression that a value comes from, through constants. */
export function originOf(expression: Node): Node {
  let node = unwrap(expression);
  for (let hops = 0; hops < MOST_ALIASES; hops++) {
    const next = ts.isAwaitExpression(node) ? node.expression : constantNamed(node)?.initializer;
    if (!next) break;
    node = unwrap(next);
  }
  return node;
}

export interface Receiver {
  cls: ClassInfo;
  /** It is not an instance of a subclass. */
  exact: boolean;
  origin: Node;
}

/** A literal or a clone may have a class's type without its constructor having run. */
function isLookalike(origin: Node): boolean {
  if (!ts.isCallExpression(origin)) return ts.isObjectLiteralExpression(origin);
  const callee = origin.expression;
  return (
    isGlobalMember(callee, "Object", "create", "assign") ||
    isGlobalMember(callee, "JSON", "parse") ||
    calleeName(origin) === "structuredClone"
  );
}

/** The class that an expression is an instance of, if its uses are checked. */
export function receiverOf(model: Model, expression: Node): Receiver | undefined {
  const origin = originOf(expression);
  const found = (cls: ClassInfo | undefined, exact: boolean): Receiver | undefined =>
    cls && model.isChecked(cls) ? { cls, exact, origin } : undefined;
  if (origin.kind === SyntaxKind.ThisKeyword) {
    const member = thisOwner(origin);
    if (member && isClass(member.parent))
      return isStatic(member) || ts.isClassStaticBlockDeclaration(member) ? undefined : found(model.classOfNode(member.parent), false);
  }
  const constructed = ts.isNewExpression(origin) ? model.classOfValue(model.linker.valueOf(origin.expression)) : undefined;
  if (constructed) return found(constructed, true);
  if (isLookalike(origin)) return undefined;
  const inner = unwrap(expression);
  const typed = (node: Node): ClassInfo | undefined => model.classOfType(model.types.at(node));
  const declared = typed(inner) ?? (origin === inner ? undefined : typed(origin));
  // An assertion counts where it tells more than the value's own type does.
  const asserted = inner === expression ? undefined : typed(expression);
  return found(asserted && (!declared || asserted.inherits(declared)) ? asserted : declared, false);
}
