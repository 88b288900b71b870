// Which code can find something tracked once it is stored outside the calls in progress.
import * as ts from "typescript/ast";
import { ModifierFlags, type Node, NodeFlags } from "typescript/ast";
import { isWritten, lookUp, referencesTo } from "../program/scope.js";
import { enclosing, hasModifier, isAccess, isCall, isFunction, unwrap } from "../program/syntax.js";
import { isCollection } from "./collections.js";
import type { Run } from "./run.js";
import { glance, type Value } from "./values.js";

/** The code that can find it: that of one module, or any. */
export type Leak = "module" | "anywhere";

function isOnlyCalledHere(fn: Node | undefined): boolean {
  if (!fn || !ts.isFunctionDeclaration(fn) || hasModifier(fn, ModifierFlags.Export)) return false;
  return referencesTo(fn).every((reference) => isCall(reference.parent) && reference.parent.expression === reference);
}

/** A variable stays in its module if only the module's private functions read it. */
export function leakThrough(variable: Node): Leak {
  const isPrivate = ts.isVariableDeclaration(variable) && !hasModifier(variable.parent.parent, ModifierFlags.Export);
  const staysHere = (reference: Node): boolean => isWritten(reference) || isOnlyCalledHere(enclosing(reference, isFunction));
  return isPrivate && referencesTo(variable).every(staysHere) ? "module" : "anywhere";
}

function isFromAnotherFile(callee: Node): boolean {
  let root = unwrap(callee);
  while (isAccess(root)) root = unwrap(root.expression);
  if (!ts.isIdentifier(root)) return false;
  const [declaration] = lookUp(root.text, root);
  return !declaration || (declaration.flags & NodeFlags.Ambient) !== 0 || enclosing(declaration, ts.isImportDeclaration) !== undefined;
}

/** Whether a call that is not followed may get at what has leaked. `target` is its receiver, or else its callee. */
export function mayReachLeak({ leaked }: Run, callee: Node, target: Value): boolean {
  if (!leaked || target.kind === "global" || (leaked === "module" && isFromAnotherFile(callee))) return false;
  return !isCollection(glance(target));
}
