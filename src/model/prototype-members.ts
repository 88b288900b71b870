import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { prototypeMembers } from "../evaluate/prototypes.js";
import { accessedKey, decoratorsOf, isAccess, isFunction, wrapped } from "../program/syntax.js";
import { memoize } from "../workspace/memo.js";
import type { ClassInfo } from "./class-info.js";
import { prototypeUses } from "./uses/field-uses.js";

export interface PrototypeMember {
  name: string;
  node: Node;
  owner: ClassInfo;
  /** `setter` stands for any accessor that has one. */
  kind: "method" | "getter" | "setter" | "value";
}

function written(owner: ClassInfo): PrototypeMember[] {
  return [...prototypeMembers(owner.node)].flatMap(([name, declarations]): PrototypeMember[] => {
    const present = declarations.filter((node) => !isFunction(node) || node.body);
    // A decorator may put anything in a member's place.
    if (present.length === 0 || name.startsWith("#") || declarations.some((node) => decoratorsOf(node).length > 0)) return [];
    const kind = present.some(ts.isMethodDeclaration) ? "method" : present.every(ts.isGetAccessorDeclaration) ? "getter" : "setter";
    return [{ name, node: present[0], owner, kind }];
  });
}

/** `Class.prototype.name = value`, as a statement beside the class. */
function assigned(owner: ClassInfo): PrototypeMember[] {
  return prototypeUses(owner).flatMap((prototype): PrototypeMember[] => {
    const node = wrapped(prototype).parent;
    const { parent: assignment } = node;
    const isStatement = ts.isBinaryExpression(assignment) && assignment.left === node && assignment.parent.parent === owner.node.parent;
    const name = isStatement && assignment.operatorToken.kind === SyntaxKind.EqualsToken && isAccess(node) ? accessedKey(node) : undefined;
    return name === undefined ? [] : [{ name, node, owner, kind: "value" }];
  });
}

const NONE: ReadonlyMap<string, PrototypeMember> = new Map();

/** What a class's own source puts on its prototype, by name. */
export const prototypeOf = memoize((cls: ClassInfo): ReadonlyMap<string, PrototypeMember> => {
  const members = cls.ambient ? [] : [...written(cls), ...assigned(cls)];
  return members.length === 0 ? NONE : new Map(members.map((one) => [one.name, one]));
});
