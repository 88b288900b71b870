// Whether `tsc` would report a type error at a node, so that fieldlint need not.
import type { Node } from "typescript/ast";
import { isJavaScript } from "../workspace/sources.js";
import { commentsBetween } from "./comments.js";
import type { Project } from "./project.js";
import { fileContaining } from "./syntax.js";

function hasPragma(before: Node, pragma: RegExp): boolean {
  const { text } = before.getSourceFile();
  return commentsBetween(text, before.pos, before.getStart()).some(({ start, end }) => pragma.test(text.slice(start, end)));
}

export function isTypeChecked(project: Project, node: Node): boolean {
  const [first] = node.getSourceFile().statements;
  if (hasPragma(first, /^\/\/\/?\s*@ts-nocheck\b/)) return false;
  return !isJavaScript(fileContaining(node)) || project.options.checkJs === true || hasPragma(first, /^\/\/\/?\s*@ts-check\b/);
}
