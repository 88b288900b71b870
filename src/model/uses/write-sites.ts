import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { type FileIndex, UNNAMED } from "../../program/index/file-index.js";
import { constantNamed, lookUp } from "../../program/scope.js";
import { accessedKey, type AccessNode, argumentsOf, enclosing, isFunction, keyText, unwrap, wrapped } from "../../program/syntax.js";
import type { Model } from "../model.js";
import { givenKeys } from "./given-keys.js";

export interface WriteSite {
  /** Where a finding points. */
  node: Node;
  /** The expression that does the writing. */
  write: Node;
  receiver: Node;
  key: string;
  deletes: boolean;
  /** Only the type of what is copied names the key, and allows it to be absent. */
  onlyAllowed?: boolean;
}

function ofBuiltin(model: Model, call: ts.CallExpression): WriteSite[] {
  const callee = call.expression;
  if (!ts.isPropertyAccessExpression(callee) || !ts.isIdentifier(callee.expression) || !/^(Object|Reflect)$/.test(callee.expression.text))
    return [];
  const [receiver, ...rest] = argumentsOf(call);
  if (!receiver || ts.isObjectLiteralExpression(unwrap(receiver)) || lookUp(callee.expression.text, call).length > 0) return [];
  const method = callee.name.text;
  const site = (node: Node, key: string): WriteSite => ({ node, write: call, receiver, key, deletes: method === "deleteProperty" });
  if (/^(set|defineProperty|deleteProperty)$/.test(method)) {
    const key = rest[0] && ts.isStringLiteral(rest[0]) ? keyText(rest[0]) : undefined;
    return key === undefined ? [] : [site(rest[0], key)];
  }
  const isConstructing = enclosing(call, isFunction)?.kind === SyntaxKind.Constructor;
  const sources = /^(assign|defineProperties)$/.test(method)
    ? rest.filter((source) => !isConstructing || ts.isObjectLiteralExpression(unwrap(source)))
    : [];
  return sources.flatMap((source) =>
    [...givenKeys(model, source).keys].map(([key, { node, certain, written }]) => ({
      ...site(node, key),
      onlyAllowed: !certain && !written,
    })),
  );
}

function constantKey(access: AccessNode): string | undefined {
  const initializer = ts.isElementAccessExpression(access) ? constantNamed(unwrap(access.argumentExpression))?.initializer : undefined;
  return initializer && ts.isStringLiteral(unwrap(initializer)) ? keyText(unwrap(initializer)) : undefined;
}

const WRITING_BUILTINS = new Set(["assign", "set", "defineProperty", "defineProperties", "deleteProperty"]);

/** Every write or `delete` in a file whose key is wanted. */
export function writeSitesIn(model: Model, index: FileIndex, isWanted: (key: string) => boolean): WriteSite[] {
  const direct = index
    .writes((key) => key === UNNAMED || isWanted(key))
    .flatMap((node): WriteSite[] => {
      const key = accessedKey(node) ?? constantKey(node);
      const deletes = ts.isDeleteExpression(wrapped(node).parent);
      return key === undefined || key.startsWith("#") ? [] : [{ node, write: node, receiver: node.expression, key, deletes }];
    });
  const byBuiltins = index.calls((name) => WRITING_BUILTINS.has(name)).flatMap((call) => ofBuiltin(model, call));
  return [...direct, ...byBuiltins].filter(({ key }) => isWanted(key));
}
