// A package's JavaScript is put back into class syntax before it is followed, so that nothing else has to know ES5.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { nodesOfKind } from "../node-scan.js";
import { hasModifier, keyText, nameOf, thisOwner } from "../syntax.js";
import { helperOf, restoreHelperCall, restoreRestParameter } from "./compiler-helpers.js";
import { type Es5Class, es5ClassesOf, type Es5Member, isAssignment } from "./es5-classes.js";
import { joined, type Piece, Rewrite } from "./rewrite.js";
import { restoreSuperCalls } from "./super-calls.js";

const parametersAndBody = ({ parameters, body }: Es5Member["fn"]): Piece[] => ["(", ...joined([...parameters]), ") ", body ?? "{}", "\n"];

function memberText({ name, kind, isStatic, fn }: Es5Member): Piece[] {
  const modifiers = [
    isStatic ? "static " : "",
    hasModifier(fn, ts.ModifierFlags.Async) ? "async " : "",
    "asteriskToken" in fn && fn.asteriskToken ? "*" : "",
    kind === "method" ? "" : `${kind} `,
  ];
  return [...modifiers, JSON.stringify(name), ...parametersAndBody(fn)];
}

/** A later assignment replaces an earlier one. */
const lastOfEach = (members: readonly Es5Member[]): Es5Member[] => [
  ...new Map(members.map((member) => [`${member.isStatic} ${member.kind} ${member.name}`, member])).values(),
];

/** `if (!(this instanceof Name)) return new Name(…)` only serves callers that leave out `new`. */
function settleNewTests(rewrite: Rewrite, fn: Node): void {
  const name = nameOf(fn) ?? nameOf(fn.parent);
  for (const { parent } of nodesOfKind(fn, SyntaxKind.InstanceOfKeyword)) {
    const { left, right } = parent as ts.BinaryExpression;
    if (left.kind === SyntaxKind.ThisKeyword && keyText(right) === name && thisOwner(left) === fn) rewrite.replace(parent, "true");
  }
}

function restoreClass(rewrite: Rewrite, { fn, base, members, absorbed }: Es5Class): void {
  const exported = [...(fn.modifiers ?? [])].flatMap((modifier) => [modifier, " "]);
  const heritage = base ? [" extends (", base, ")"] : [];
  const body = ["constructor", ...parametersAndBody(fn), ...lastOfEach(members).flatMap(memberText)];
  rewrite.replace(fn, ...exported, "class ", fn.name ?? "", ...heritage, " {\n", ...body, "}");
  for (const [expression, remainder] of absorbed) rewrite.replace(expression, ...remainder);
  settleNewTests(rewrite, fn);
  if (base) for (const one of [fn, ...members.map((member) => member.fn)]) restoreSuperCalls(rewrite, one, base, one === fn);
}

/** tsc writes `Name = __decorate([…], Name)`. A decorator that replaces a class still runs its constructor. */
function dropClassDecoration(rewrite: Rewrite, call: ts.CallExpression): void {
  if (helperOf(call) !== "decorate" || call.arguments.length !== 2) return;
  const name = call.arguments[1];
  for (let { parent } = call; isAssignment(parent); { parent } = parent)
    if (keyText(parent.left) === keyText(name)) rewrite.replace(parent, name);
}

/** The text of a file with its classes and its compiler's helpers in today's syntax, unless it has neither. */
export function modernised(tree: ts.SourceFile): ReturnType<Rewrite["result"]> {
  const rewrite = new Rewrite(tree);
  const calls = nodesOfKind<ts.CallExpression>(tree, SyntaxKind.CallExpression);
  for (const cls of es5ClassesOf(tree, calls)) restoreClass(rewrite, cls);
  for (const call of calls) {
    restoreHelperCall(rewrite, call);
    dropClassDecoration(rewrite, call);
  }
  for (const loop of nodesOfKind<ts.ForStatement>(tree, SyntaxKind.ForStatement)) restoreRestParameter(rewrite, loop);
  return rewrite.result();
}
