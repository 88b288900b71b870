// Methods that a library calls with the values of a call, before it checks them against a schema.
import * as ts from "typescript/ast";
import { inheritedMethod } from "../../evaluate/prototypes.js";
import { UNKNOWN, type Value } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { referencesTo } from "../../program/scope.js";
import { enclosing, type FunctionNode, isFunction, parametersOf, unwrap } from "../../program/syntax.js";
import type { ClassInfo } from "../class-info.js";

const callsSuper = (node: ts.Node): boolean =>
  ts.isCallExpression(node) &&
  ts.isPropertyAccessExpression(node.expression) &&
  node.expression.expression.kind === ts.SyntaxKind.SuperKeyword;

/** The method only hands back its first parameter, the schema. Otherwise it may change what is demanded. */
function leavesSchemaAlone(method: FunctionNode): boolean {
  const [schema] = parametersOf(method);
  const uses: ts.Node[] = schema ? referencesTo(schema) : [];
  const results = nodesOfKind<ts.ReturnStatement>(method, ts.SyntaxKind.ReturnStatement)
    .filter((exit) => enclosing(exit, isFunction) === method)
    .flatMap(({ expression }) => (expression ? unwrap(expression) : []));
  return (
    uses.every((use) => results.includes(use) || callsSuper(use.parent)) && results.every((one) => uses.includes(one) || callsSuper(one))
  );
}

/** The code of such a method; something unknown if it may change the schema. */
export function valueHook(cls: ClassInfo, name: string): Value | undefined {
  const method = inheritedMethod(cls.model.linker, cls.value, name);
  if (!method) return cls.find(name, () => true) && UNKNOWN;
  return leavesSchemaAlone(method.node) ? method : UNKNOWN;
}
