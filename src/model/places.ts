import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { contains, fileContaining, heritageOf, isClass, locate, locateName } from "../program/syntax.js";
import type { Location } from "../workspace/location.js";
import type { ClassInfo } from "./class-info.js";
import type { Step } from "./construction/steps.js";
import type { Cause } from "./types.js";

const isNamedDeclaration = (node: Node): boolean =>
  isClass(node) ||
  ts.isClassElement(node) ||
  ts.isParameterDeclaration(node) ||
  ts.isPropertyAssignment(node) ||
  ts.isShorthandPropertyAssignment(node);

/** A declaration's name, or the whole of any other node. */
export const pointAt = (node: Node): Location => (isNamedDeclaration(node) ? locateName(node) : locate(node));

export const causeAt = (node: Node, label: string): Cause => ({ location: pointAt(node), label });

/** A finding stays in the file of the class that causes it, so that checking one file finds all of that file's. */
export function placeIn(cls: ClassInfo, node: Node): Location {
  return fileContaining(node) === cls.file ? pointAt(node) : pointAt(heritageOf(cls.node) ?? cls.node);
}

/** The innermost part of a step that is written in the class. */
export function partIn(cls: ClassInfo, { node, calls }: Pick<Step, "node" | "calls">): Node | undefined {
  return [node, ...calls.map(({ site }) => site).reverse()].find((part) => part !== cls.node && contains(cls.node, part));
}
