import * as ts from "typescript/ast";
import { ModifierFlags, type Node } from "typescript/ast";
import { LIMITS } from "../workspace/limits.js";
import { memoize } from "../workspace/memo.js";
import { type ClassNode, hasModifier, isFunction, isStatic, nameOf } from "../program/syntax.js";
import { callFunction } from "./calls.js";
import { evaluate } from "./expressions.js";
import { asShared } from "./objects.js";
import type { Run } from "./run.js";
import { type ClassValue, force, type Forced, lazy, primitive, UNKNOWN, type Value } from "./values.js";

export const staticsOf = memoize((node: ClassNode): Node[] => [...node.members].filter(isStatic));

function ownStatic(run: Run, owner: ClassValue, receiver: ClassValue, declarations: Node[], site: Node): Value {
  const pinned = run.linker.pinned(declarations);
  if (pinned) return pinned;
  const member = declarations.find((one) => !ts.isSetAccessorDeclaration(one) && (!isFunction(one) || one.body)) ?? declarations[0];
  const id = run.linker.idOf(declarations[0]);
  if (isFunction(member) && member.body) {
    const fn = { kind: "function", node: member, frame: owner.frame, home: owner, id } as const;
    return ts.isGetAccessorDeclaration(member) ? callFunction(run, fn, receiver, [], site) : fn;
  }
  if (!ts.isPropertyDeclaration(member) || !member.initializer)
    return { kind: "named", name: nameOf(member) ?? "", declarations, id, parent: receiver };
  const { initializer } = member;
  return lazy(() => {
    const value = force(
      evaluate(run.linker.pureRun(), initializer, { variables: new Map(), outer: owner.frame, self: owner, home: owner, live: false }),
    );
    // A counter or flag may have changed since the class was defined.
    return value.kind === "primitive" && !hasModifier(member, ModifierFlags.Readonly) ? UNKNOWN : asShared(value, "directly");
  });
}

export function staticMember(run: Run, receiver: ClassValue, name: string, site: Node, start: Forced | undefined = receiver): Value {
  if (name === "prototype") return receiver.undecorated?.prototype ?? { kind: "prototype", of: receiver };
  let owner: Forced | undefined = start;
  for (let depth = 0; owner?.kind === "class" && depth < LIMITS.ancestors; depth++) {
    const declarations = staticsOf(owner.node).filter((member) => nameOf(member) === name);
    if (declarations.length > 0) return ownStatic(run, owner, receiver, declarations, site);
    if (name === "name" && receiver.node.name) return primitive(receiver.node.name.text);
    owner = run.linker.baseOf(owner);
  }
  return { kind: "named", name, parent: receiver };
}
