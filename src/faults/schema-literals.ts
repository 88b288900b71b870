// Defaults that are computed once, in a schema that is written as an object.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import type { Model } from "../model/model.js";
import type { Objection } from "../model/types.js";
import { entryExpression, variationOf } from "../model/varying.js";
import { originalPathOf } from "../program/import-paths.js";
import { indexOfTree } from "../program/index/file-index.js";
import { identifiersNamed, stringsWithText } from "../program/node-scan.js";
import { constantNamed } from "../program/scope.js";
import { argumentsOf, type CallNode, locate, nameOf, unwrap } from "../program/syntax.js";
import { SCHEMA_LITERALS, type SchemaLiteral } from "../transforms/libraries/schema-literals.js";

const MOST_LEVELS = 8;

/** The defaults below a node, each with the name of its field. */
function defaultsIn(record: SchemaLiteral, given: Node | undefined, name: string, level: number): [string, Node][] {
  const node = given && unwrap(constantNamed(unwrap(given))?.initializer ?? given);
  if (!node || level > MOST_LEVELS) return [];
  if (ts.isArrayLiteralExpression(node)) return [...node.elements].flatMap((item) => defaultsIn(record, item, name, level + 1));
  const entries = ts.isObjectLiteralExpression(node) ? [...node.properties] : [];
  const isField = level > 0 && entries.some((entry) => nameOf(entry) === record.typeOption);
  return entries.flatMap((entry): [string, Node][] => {
    const value = ts.isSpreadAssignment(entry) ? entry.expression : entryExpression(entry);
    if (isField && value && nameOf(entry) === record.defaultOption) return [[name, value]];
    return defaultsIn(record, value, isField ? name : (nameOf(entry) ?? name), level + 1);
  });
}

export function staleInSchemaLiterals(model: Model, tree: ts.SourceFile): Objection[] {
  const index = indexOfTree(tree);
  const constructions = index.constructions.filter((call) => call.arguments?.length);
  const mentions = (key: string): boolean => identifiersNamed(tree, key).length > 0 || stringsWithText(tree, key).length > 0;
  return SCHEMA_LITERALS.flatMap((record) => {
    const calls = [...constructions, ...index.callsOf(record.maker)];
    if (calls.length === 0 || !mentions(record.defaultOption)) return [];
    const makesSchema = (call: CallNode): boolean => {
      const path = originalPathOf(model.project, call.expression);
      return record.modules.includes(path?.module ?? "") && path?.steps.join(".") === record.maker;
    };
    // The maker may go by any name. Resolving it is worth a question to the compiler only where there is a default.
    const found = calls.flatMap((call) => {
      const own = defaultsIn(record, argumentsOf(call)[0], "", 0);
      return own.length > 0 && makesSchema(call) ? own : [];
    });
    const defaults = new Map(found.map(([name, value]) => [value, name]));
    return [...defaults].flatMap(([value, name]): Objection[] => {
      const message = `The default of '${name}' is computed once, as the schema is made, so every instance gets the same one.`;
      return variationOf(model, value) ? [{ location: locate(value), message, help: record.help }] : [];
    });
  });
}
