// The functions that tsc, Babel, SWC, esbuild and Rollup call in place of newer syntax.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { accessedKey, argumentsOf, isAccess, keyText, unwrap } from "../syntax.js";
import { joined, type Piece, type Rewrite } from "./rewrite.js";

/** The function of a call, also in `(0, module.name)(…)`. */
export function calleeOf(call: ts.CallExpression): Node {
  const callee = unwrap(call.expression);
  return ts.isBinaryExpression(callee) && callee.operatorToken.kind === SyntaxKind.CommaToken ? unwrap(callee.right) : callee;
}

function writtenName(callee: Node): string | undefined {
  if (!isAccess(callee)) return keyText(callee);
  const [owner = "", key = ""] = [keyText(callee.expression), accessedKey(callee)];
  if (key === "default" || key === "_") return owner;
  if (/helpers/i.test(owner)) return `_${key}`;
  return key.startsWith("__") && owner !== "" ? key : undefined;
}

/** The helper that a call uses, in one spelling: `createclass` for `_createClass2.default`, `_create_class` and `_createClass$1`. */
export function helperOf(node: Node): string | undefined {
  const name = ts.isCallExpression(node) ? writtenName(calleeOf(node)) : undefined;
  if (!name?.startsWith("_")) return undefined;
  // Babel's `_extends` is `Object.assign`.
  if (name.startsWith("__extends")) return "inherits";
  return name
    .replace(/(?:__default)?[$\d]*$/, "")
    .replaceAll("_", "")
    .toLowerCase();
}

type Restoration = (args: Node[]) => Piece[] | undefined;

const itself: Restoration = ([value]) => ["(", value, ")"];
const nothing: Restoration = () => ["void 0"];
const assignment: Restoration = (args) => ["Object.assign(", ...joined(args), ")"];
const spreadOf = (lists: Node[]): Piece[] => ["[", ...joined(lists.map((list) => ["...", list])), "]"];

const field: Restoration = ([target, key, value]) =>
  key && ["Object.defineProperty(", target, ", ", key, ", { value: ", value ?? "void 0", ", writable: true, enumerable: true })"];

const rest: Restoration = ([source, keys]) => {
  if (!keys || !ts.isArrayLiteralExpression(keys) || ![...keys.elements].every(ts.isStringLiteral)) return undefined;
  return ["(({ ", ...[...keys.elements].flatMap((key, index) => [key, `: taken${index}, `]), "...rest }) => rest)(", source, ")"];
};

const RESTORATIONS: Record<string, Restoration> = {
  assertthisinitialized: itself,
  wrapnativesuper: itself,
  name: itself,
  read: itself,
  slicedtoarray: itself,
  importdefault: itself,
  importstar: itself,
  toesm: itself,
  interoprequiredefault: itself,
  interoprequirewildcard: itself,
  interopdefault: itself,
  interopdefaultcompat: itself,
  interopdefaultlegacy: itself,
  interopnamespace: itself,
  interopnamespacedefault: itself,
  classcallcheck: nothing,
  possibleconstructorreturn: ([self, result]) => ["(", result ?? "0", ", ", self, ")"],
  typeof: ([value]) => ["(typeof (", value, "))"],
  defineproperty: field,
  publicfield: field,
  assign: assignment,
  extends: assignment,
  objectspread: assignment,
  objectspreadprops: assignment,
  spreadvalues: assignment,
  spreadprops: assignment,
  rest,
  objrest: rest,
  objectwithoutproperties: rest,
  objectwithoutpropertiesloose: rest,
  toconsumablearray: spreadOf,
  spread: spreadOf,
  spreadarrays: spreadOf,
  spreadarray: (args) => spreadOf(args.slice(0, 2)),
};

/** These are also names that people give to functions of their own, so only tsc's and esbuild's two underscores count. */
const COMMON_WORDS = new Set(["name", "read", "rest", "spread", "assign"]);

/** Writes a helper's call as what it stands for. */
export function restoreHelperCall(rewrite: Rewrite, call: ts.CallExpression): void {
  const helper = helperOf(call);
  if (helper === undefined || !Object.hasOwn(RESTORATIONS, helper)) return;
  if (COMMON_WORDS.has(helper) && !writtenName(calleeOf(call))?.startsWith("__")) return;
  const args = argumentsOf(call);
  const pieces = args.length > 0 && !args.some(ts.isSpreadElement) ? RESTORATIONS[helper](args) : undefined;
  // A statement that starts with a bracket could continue the one before it.
  if (pieces) rewrite.replace(call, ts.isExpressionStatement(call.parent) ? "0, " : "", ...pieces);
}

const isArguments = (node: Node): boolean => ts.isIdentifier(node) && node.text === "arguments";

/** Writes `for (var i = 1; …) rest[i - 1] = arguments[i]` as the rest parameter that it stands for. */
export function restoreRestParameter(rewrite: Rewrite, loop: ts.ForStatement): void {
  const [only, ...others] = ts.isBlock(loop.statement) ? loop.statement.statements : [loop.statement];
  const copy = only && others.length === 0 && ts.isExpressionStatement(only) ? only.expression : undefined;
  if (!copy || !ts.isBinaryExpression(copy) || !ts.isElementAccessExpression(copy.left) || !ts.isElementAccessExpression(copy.right))
    return;
  if (!isArguments(copy.right.expression) || !loop.initializer || !ts.isVariableDeclarationList(loop.initializer)) return;
  const declarations = [...loop.initializer.declarations];
  const named = (node: Node): ts.VariableDeclaration | undefined => declarations.find(({ name }) => keyText(name) === keyText(node));
  const start = named(copy.right.argumentExpression)?.initializer;
  if (!start || !ts.isNumericLiteral(start) || Number(start.text) > 20) return;
  const skipped = Array.from({ length: Number(start.text) }, (_, index) => `skipped${index}, `).join("");
  const list = copy.left.expression;
  rewrite.replace(loop, named(list) ? "var " : "", list, ` = ((${skipped}...rest) => rest)(...arguments);`);
}
