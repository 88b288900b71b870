// A loop that does what `Object.assign` does: it stores each entry of one object in another, and tests none.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { isGlobalMember } from "../../program/scope.js";
import { bodyOf, isFunction, keyText, parametersOf, unwrap, wrapped } from "../../program/syntax.js";

export interface KeyLoop {
  store: ts.BinaryExpression;
  target: Node;
}

/** What each turn is given, and what it runs. */
interface Turn {
  item: Node | undefined;
  body: Node | undefined;
}

function turnOfLoop({ initializer, statement }: ts.ForInStatement | ts.ForOfStatement): Turn {
  return { item: ts.isVariableDeclarationList(initializer) ? initializer.declarations[0]?.name : undefined, body: statement };
}

function turnOver(list: Node): Turn | undefined {
  const { parent } = wrapped(list);
  if (ts.isForOfStatement(parent)) return turnOfLoop(parent);
  const call = ts.isPropertyAccessExpression(parent) && ["forEach", "map"].includes(parent.name.text) ? parent.parent : undefined;
  const [callback] = call && ts.isCallExpression(call) ? call.arguments : [];
  return callback && isFunction(callback) ? { item: parametersOf(callback)[0]?.name, body: bodyOf(callback) } : undefined;
}

function onlyExpression(body: Node | undefined): Node | undefined {
  if (body && ts.isBlock(body)) return body.statements.length === 1 ? onlyExpression(body.statements[0]) : undefined;
  return body && unwrap(ts.isExpressionStatement(body) ? body.expression : body);
}

const isSameName = (use: Node, name: Node | undefined): boolean =>
  name !== undefined && ts.isIdentifier(name) && ts.isIdentifier(unwrap(use)) && keyText(unwrap(use)) === name.text;

function copyIn(turn: Turn | undefined, source: Node, givesEntries: boolean): KeyLoop | undefined {
  const store = onlyExpression(turn?.body);
  if (!turn?.item || !store || !ts.isBinaryExpression(store) || store.operatorToken.kind !== SyntaxKind.EqualsToken) return undefined;
  const parts = ts.isArrayBindingPattern(turn.item) ? [...turn.item.elements] : [];
  const [key, value] = givesEntries
    ? parts.map((part) => (ts.isBindingElement(part) && !part.initializer ? part.name : undefined))
    : [turn.item];
  const objectAtKey = (access: Node): Node | undefined =>
    ts.isElementAccessExpression(access) && isSameName(access.argumentExpression, key) ? access.expression : undefined;
  const [target, read] = [objectAtKey(unwrap(store.left)), objectAtKey(unwrap(store.right))];
  const takesValue = isSameName(store.right, value) || (read !== undefined && isSameName(read, unwrap(source)));
  return target && takesValue ? { store, target: unwrap(target) } : undefined;
}

/** The loop that copies an expression's entries. */
export function keyLoopOver(source: Node): KeyLoop | undefined {
  const { parent } = wrapped(source);
  if (ts.isForInStatement(parent)) return copyIn(turnOfLoop(parent), source, false);
  const lister = ts.isCallExpression(parent) && ["keys", "entries"].find((name) => isGlobalMember(parent.expression, "Object", name));
  return lister ? copyIn(turnOver(parent), source, lister === "entries") : undefined;
}
