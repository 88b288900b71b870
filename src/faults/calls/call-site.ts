import * as ts from "typescript/ast";
import type { CallModel } from "../../model/types.js";
import { type CallNode, locate } from "../../program/syntax.js";

/** A call with nothing found in it yet. */
export function newCall(node: CallNode, className: string): CallModel {
  const written = node.expression.getText().replace(/\s+/g, "");
  const callee = written.length <= 40 ? written : `${className}${written.slice(written.lastIndexOf("."))}`.slice(0, 60);
  return {
    location: locate(node),
    callee: ts.isNewExpression(node) ? `new ${callee}` : callee,
    className,
    unknownKeys: [],
    mismatches: [],
    objections: [],
  };
}
