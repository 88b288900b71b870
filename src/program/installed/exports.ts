// What a JavaScript module exports, in ES syntax or in the forms that people and compilers write for CommonJS.
import * as ts from "typescript/ast";
import { ModifierFlags, type Node } from "typescript/ast";
import { memoize } from "../../workspace/memo.js";
import { identifiersNamed } from "../node-scan.js";
import { constantNamed, isGlobalMember, lookUp } from "../scope.js";
import { accessedKey, argumentsOf, bodyOf, calleeName, hasModifier, isAccess, isFunction, keyText, nameOf, unwrap } from "../syntax.js";
import { helperOf } from "./compiler-helpers.js";
import { assignedValue, blockRunning, dottedName, isAssignment } from "./es5-classes.js";

/** An expression or a declaration, another module's export, or one that depends on what happens at run time. */
export type Export = { node: Node } | { from: string; name: string } | "varies";

export interface Exports {
  named: Map<string, Export>;
  /** What `module.exports` is given. */
  whole?: { node: Node } | "varies";
  /** The modules whose exports it hands on. */
  stars: string[];
}

function addEsExports({ named, stars }: Exports, statement: Node): void {
  if (ts.isExportAssignment(statement)) named.set("default", { node: statement.expression });
  else if (ts.isExportDeclaration(statement)) {
    const [from, clause] = [keyText(statement.moduleSpecifier), statement.exportClause];
    if (!clause) stars.push(from ?? "");
    else if (ts.isNamespaceExport(clause)) named.set(clause.name.text, { from: from ?? "", name: "*" });
    else
      for (const { name, propertyName: local = name } of clause.elements)
        named.set(name.text, from === undefined ? { node: local } : { from, name: local.text });
  } else if (hasModifier(statement, ModifierFlags.Default)) named.set("default", { node: statement });
  else if (hasModifier(statement, ModifierFlags.Export)) {
    for (const declaration of ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement])
      named.set(nameOf(declaration) ?? "", { node: declaration });
  }
}

/** `x` in `require("x")`, also through a variable. */
function requiredBy(expression: Node | undefined): string | undefined {
  const node = expression && unwrap(constantNamed(expression)?.initializer ?? expression);
  return node && ts.isCallExpression(node) && keyText(node.expression) === "require" ? keyText(node.arguments[0]) : undefined;
}

/** What a getter, or a function that stands for one, gives. */
function gottenBy(property: Node): Export {
  const fn = ts.isPropertyAssignment(property) ? property.initializer : property;
  const body = isFunction(fn) ? bodyOf(fn) : undefined;
  const first = body && ts.isBlock(body) ? body.statements[0] : undefined;
  const node = first && ts.isReturnStatement(first) ? first.expression : body;
  return node && !ts.isBlock(node) ? { node } : "varies";
}

const propertiesOf = (literal: Node | undefined): Node[] =>
  literal && ts.isObjectLiteralExpression(literal) ? [...literal.properties] : [];

function addExportingCall({ named, stars }: Exports, call: ts.CallExpression): void {
  const [first, second, third] = argumentsOf(call);
  const helper = helperOf(call);
  if (helper === "export" || helper === "exportstar" || helper === "reexport") {
    stars.push(...[first, second].flatMap((argument) => requiredBy(argument) ?? []));
    // A bundle also lists the exports of its inner modules.
    if (dottedName(first) === "exports" || isGivenToModule(first))
      for (const property of propertiesOf(second)) named.set(nameOf(property) ?? "", gottenBy(property));
  } else if (isGlobalMember(call.expression, "Object", "defineProperty") && first && dottedName(first) === "exports") {
    const getter = propertiesOf(third).find((property) => nameOf(property) === "get");
    if (getter) named.set(keyText(second) ?? "", gottenBy(getter));
  } else if (calleeName(call) === "forEach" && isAccess(call.expression)) {
    // Babel and Rollup: `Object.keys(other).forEach(function (key) { … exports[key] … })`
    const keys = call.expression.expression;
    const from = ts.isCallExpression(keys) && isGlobalMember(keys.expression, "Object", "keys") ? requiredBy(keys.arguments[0]) : undefined;
    if (from !== undefined && identifiersNamed(call, "exports").length > 0) stars.push(from);
  }
}

/** esbuild: `module.exports = __toCommonJS(name)`. */
const isGivenToModule = (name: Node): boolean =>
  identifiersNamed(name.getSourceFile(), keyText(name) ?? "").some(
    ({ parent }) => helperOf(parent) === "tocommonjs" && isAssignment(parent.parent) && dottedName(parent.parent.left) === "module.exports",
  );

function addAssignment(exports: Exports, mention: ts.Identifier): void {
  const isOfModule = dottedName(mention.parent) === "module.exports";
  if (lookUp(isOfModule ? "module" : "exports", mention).length > 0) return;
  const object = isOfModule ? mention.parent : mention;
  const member = isAccess(object.parent) && object.parent.expression === object ? object.parent : undefined;
  const { parent: assignment } = member ?? object;
  if (!isAssignment(assignment) || assignment.left !== (member ?? object)) return;
  const node = assignedValue(assignment);
  if (ts.isVoidExpression(node) || helperOf(node) === "tocommonjs") return;
  const isCertain = blockRunning(assignment) === mention.getSourceFile();
  if (member) {
    const name = accessedKey(member) ?? "";
    exports.named.set(name, isCertain && exports.named.get(name) !== "varies" ? { node } : "varies");
  } else if (isOfModule && !isUnderZero(assignment)) exports.whole = isCertain && exports.whole !== "varies" ? { node } : "varies";
}

/** `0 && (module.exports = { … })` only tells Node the names. */
function isUnderZero({ parent }: Node): boolean {
  return ts.isParenthesizedExpression(parent) && ts.isBinaryExpression(parent.parent) && ts.isNumericLiteral(parent.parent.left);
}

/** `module.exports = main` also exports what `main.Other = Other` adds. */
function addMembersOfWhole({ named, whole }: Exports, tree: ts.SourceFile): void {
  const main = whole && whole !== "varies" && ts.isIdentifier(whole.node) ? whole.node.text : undefined;
  for (const { parent: target } of main === undefined ? [] : identifiersNamed(tree, main)) {
    const { parent } = target;
    const isAdded = isAccess(target) && keyText(target.expression) === main && isAssignment(parent) && parent.left === target;
    if (isAdded && blockRunning(parent) === tree) named.set(accessedKey(target) ?? "", { node: assignedValue(parent) });
  }
}

export const exportsOf = memoize((tree: ts.SourceFile): Exports => {
  const exports: Exports = { named: new Map(), stars: [] };
  for (const statement of tree.statements) {
    const call = ts.isExpressionStatement(statement) && ts.isCallExpression(statement.expression) ? statement.expression : undefined;
    if (!call) addEsExports(exports, statement);
    else if (call.arguments.length > 0) addExportingCall(exports, call);
  }
  for (const mention of identifiersNamed(tree, "exports")) addAssignment(exports, mention);
  addMembersOfWhole(exports, tree);
  return exports;
});
