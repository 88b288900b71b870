import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { LIMITS } from "../workspace/limits.js";
import { cached, memoize } from "../workspace/memo.js";
import { type ClassNode, isFunction, isStatic, nameOf } from "../program/syntax.js";
import type { Linker } from "./linker.js";
import type { ClassValue, Forced, FunctionValue } from "./values.js";

/** A class's own methods, getters, setters and `accessor` fields, by name. */
export const prototypeMembers = memoize((node: ClassNode): Map<string, Node[]> => {
  const members = new Map<string, Node[]>();
  for (const member of node.members) {
    const onPrototype =
      isFunction(member) || (ts.isPropertyDeclaration(member) && (member.modifierFlags & ts.ModifierFlags.Accessor) !== 0);
    const name = onPrototype && !isStatic(member) ? nameOf(member) : undefined;
    if (name !== undefined) cached(members, name, () => []).push(member);
  }
  return members;
});

export interface Inherited {
  owner: ClassValue;
  members: Node[];
}

/** What the prototype chain has under a name, starting from a class. */
export function inherited(linker: Linker, start: Forced, name: string): Inherited | undefined {
  let owner: Forced | undefined = start;
  for (let depth = 0; owner?.kind === "class" && depth < LIMITS.ancestors; depth++) {
    const members = prototypeMembers(owner.node).get(name);
    if (members) return { owner, members };
    owner = linker.runningBaseOf(owner);
  }
  return undefined;
}

export function implementation({ owner, members }: Inherited, is: (member: Node) => boolean): FunctionValue | undefined {
  const node = members.filter(isFunction).find((member) => is(member) && member.body);
  return node && { kind: "function", node, frame: owner.frame, home: owner };
}

export function inheritedMethod(linker: Linker, start: Forced, name: string): FunctionValue | undefined {
  const found = inherited(linker, start, name);
  return found && implementation(found, ts.isMethodDeclaration);
}
