// Tells whether a field that a call leaves out can still get a value.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { nodesOfKind } from "../../program/node-scan.js";
import { isWritten, referencesTo } from "../../program/scope.js";
import { accessedKey, type AccessNode, contains, escapeRegExp, isAccess, isCall, wrapped } from "../../program/syntax.js";
import type { ClassInfo } from "../class-info.js";
import type { Timeline } from "../construction/steps.js";

export const accessesIn = (root: Node): AccessNode[] =>
  nodesOfKind<AccessNode>(root, SyntaxKind.PropertyAccessExpression, SyntaxKind.ElementAccessExpression);

/** Whether any code of the project writes the property on what may be an instance of the class. */
export function isAssignedAnywhere(cls: ClassInfo, name: string): boolean {
  const { model } = cls;
  const { project, types } = model;
  const written = new RegExp(`[.'"]${escapeRegExp(name)}\\b['"]?\\]?!?\\s*(?:(?:\\?\\?|\\|\\|)?=(?![=>])|[,}\\]][^;=]*[}\\]]\\s*=[^=>])`);
  const files = new Set([...cls.lineage.map(({ file }) => file), ...project.dependentsMatching(cls.file, written)]);
  return project.treesOf([...files]).some((tree) =>
    accessesIn(tree).some((access) => {
      if (accessedKey(access) !== name || !isWritten(access)) return false;
      const receiver = model.classOfType(types.at(access.expression));
      return !receiver || receiver.inherits(cls) || cls.inherits(receiver);
    }),
  );
}

/** A method that the construction does not run copies keys onto the instance. */
export function hasLoadingMethod(cls: ClassInfo, { followed }: Timeline): boolean {
  const copies = /\(\s*this\s*,|\bthis\b[^;\n[]*\[[^\]'"\n]+\]\s*=(?!=)/;
  return cls.lineage.some(({ members }) =>
    members.some(({ node, form }) => form !== "parameter" && !followed.has(node) && copies.test(node.getText())),
  );
}

/** The expression whose value is a call's result, past `await`. */
export function resultOf(call: Node): Node {
  const node = wrapped(call);
  return ts.isAwaitExpression(node.parent) ? resultOf(node.parent) : node;
}

/** The later uses of a call's result, if it goes straight into a variable. */
export function laterUses(call: Node): Node[] | undefined {
  const { parent } = resultOf(call);
  const isVariable = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name);
  return isVariable
    ? referencesTo(parent)
        .filter((reference) => !contains(parent, reference))
        .map(wrapped)
    : undefined;
}

/** The result is handed to a function that may fill it, or is written under a computed key. */
export function isFilledAfter(cls: ClassInfo, call: Node): boolean {
  return (laterUses(call) ?? [resultOf(call)]).some((use) => {
    const { parent } = use;
    if (isAccess(parent)) return accessedKey(parent) === undefined && isWritten(parent);
    if (!isCall(parent) || parent.expression === use) return false;
    const callee = cls.model.linker.valueOf(parent.expression);
    if (callee.kind === "global") return /^(Object|Reflect)\.(assign|define|set)/.test(callee.path);
    return callee.kind !== "function" || /\.assign\(|\]\s*=(?!=)/.test(callee.node.getText());
  });
}
