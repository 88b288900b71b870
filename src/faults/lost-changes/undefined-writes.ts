// `undefined` written to a stored row, by a library that takes it to mean "no change".
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { counterpartsOf, isRelation } from "../../model/library/relation-keys.js";
import { outlineOf } from "../../model/library/shape.js";
import { type Instance, type Life, livesAround, storedInstance } from "../../model/life/around.js";
import { storesRow } from "../../model/life/events.js";
import { comesBefore, mayLeadTo } from "../../model/life/order.js";
import type { Model } from "../../model/model.js";
import { causeAt } from "../../model/places.js";
import { type FieldInfo, fieldNamed } from "../../model/shape.js";
import type { Objection } from "../../model/types.js";
import { type Given, isUndefinedLiteral } from "../../model/uses/given-keys.js";
import type { LibraryTarget } from "../../model/uses/library-target.js";
import { receiverOf } from "../../model/uses/receivers.js";
import type { FileIndex } from "../../program/index/file-index.js";
import { identifiersNamed, nodesOfKind } from "../../program/node-scan.js";
import { isGlobalMember } from "../../program/scope.js";
import { accessedKey, argumentsOf, calleeName, isAccess, locate, nameOf, unwrap, wrapped } from "../../program/syntax.js";
import { holds, matches } from "../../transforms/facts.js";
import type { Wording } from "../../transforms/record/refusals.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { memoize, memoizePair } from "../../workspace/memo.js";

const keptValue = ({ name: library }: LibraryTransform, name: string): Wording => ({
  message: `This does not clear '${name}': ${library} skips undefined, so the stored value stays.`,
  help: "Set it to null.",
  likely: true,
});

interface Site {
  value: Node;
  /** Where a finding points. */
  node: Node;
  key: string;
  receiver: Node;
  /** The call that is given the value, unless it is assigned. */
  call?: ts.CallExpression;
}

/** In `{ ...input, key: undefined }`, and after another source of a merge, `undefined` is there to keep a key out. */
function ofEntry(value: Node, entry: ts.PropertyAssignment): Site | undefined {
  const literal = wrapped(entry.parent);
  const { parent: call } = literal;
  const key = nameOf(entry);
  if (
    key === undefined ||
    !ts.isCallExpression(call) ||
    [...(entry.parent as ts.ObjectLiteralExpression).properties].some(ts.isSpreadAssignment)
  )
    return undefined;
  const callee = unwrap(call.expression);
  const position = argumentsOf(call).indexOf(literal);
  const receiver = position > 0 ? call.arguments[position - 1] : isAccess(callee) ? callee.expression : undefined;
  return receiver && { value, node: entry.name, key, receiver, call };
}

function siteOf(value: Node): Site | undefined {
  const { parent } = wrapped(value);
  if (ts.isPropertyAssignment(parent)) return parent.initializer === wrapped(value) ? ofEntry(value, parent) : undefined;
  if (ts.isCallExpression(parent) && isAccess(parent.expression) && parent.arguments[1] === wrapped(value)) {
    const [key] = parent.arguments;
    return ts.isStringLiteral(key) ? { value, node: key, key: key.text, receiver: parent.expression.expression, call: parent } : undefined;
  }
  const target = ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.EqualsToken ? unwrap(parent.left) : undefined;
  const key = target && isAccess(target) ? accessedKey(target) : undefined;
  return target && isAccess(target) && key !== undefined ? { value, node: target, key, receiver: target.expression } : undefined;
}

function ofDeletion(deletion: ts.DeleteExpression): Site | undefined {
  const target = unwrap(deletion.expression);
  const key = isAccess(target) ? accessedKey(target) : undefined;
  return isAccess(target) && key !== undefined ? { value: deletion, node: target, key, receiver: target.expression } : undefined;
}

function saveThatSkips(
  { owner, library }: Instance,
  field: FieldInfo,
  { value, node }: Site,
  { events, startsNew }: Life,
): Node | undefined {
  const writeAt = events.findIndex(
    (event) => event.kind === "write" && (event.node === node || (event.value && unwrap(event.value) === value)),
  );
  const saveAt = events.findIndex((event, index) => index > writeAt && event.kind === "save" && mayLeadTo(value, event.node));
  if (writeAt < 0 || saveAt < 0 || (startsNew && !events.slice(0, writeAt).some(storesRow))) return undefined;
  // A call that also saves is checked as a call.
  if (events.some((event) => storesRow(event) && event.node === events[writeAt].node)) return undefined;
  const save = events[saveAt].node;
  const outline = outlineOf(owner, library);
  // With another primary key, the save makes a new row.
  const keys = outline.fields.filter(({ facts }) => matches(facts, library.saving!.primaryKey));
  const decisive = new Set([...keys, ...counterpartsOf(outline, library, field)].map(({ name }) => name));
  const isOvertaken = events.slice(0, saveAt).some((event, index) => {
    if (event.kind !== "write") return false;
    const isCleared = event.value !== undefined && isUndefinedLiteral(unwrap(event.value));
    if (event.key !== undefined && decisive.has(event.key)) return !isCleared || keys.some(({ name }) => name === event.key);
    return index > writeAt && event.key === field.name && !isCleared && comesBefore(event.node, save);
  });
  return isOvertaken ? undefined : save;
}

function lostClearing(model: Model, site: Site): Objection | undefined {
  const instance = storedInstance(model, site.receiver);
  const kept = instance?.library.saving?.changes?.keptByUndefined;
  const field = instance && kept && fieldNamed(outlineOf(instance.owner, instance.library), site.key);
  if (!instance || !kept || !field || !holds(field.facts, kept)) return undefined;
  // A relation is deleted so that a save leaves it alone.
  if (ts.isDeleteExpression(site.value) && isRelation(instance.library, field)) return undefined;
  const save = livesAround(instance, site.receiver)
    .map((life) => saveThatSkips(instance, field, site, life))
    .find(Boolean);
  return save && { ...keptValue(instance.library, site.key), location: locate(site.node), cause: causeAt(save, "saved here") };
}

const fillersOf = memoize((libraries: readonly LibraryTransform[]): string[] =>
  libraries.flatMap(({ calls, saving }) => [
    ...calls.flatMap(({ names, fillsInstance }) => (fillsInstance ? names : [])),
    ...(saving?.writers ?? []),
  ]),
);

const sitesIn = memoizePair(({ tree }: FileIndex, libraries: readonly LibraryTransform[]): Site[] => {
  const fillers = fillersOf(libraries);
  const mayWrite = ({ call }: Site): boolean =>
    !call || fillers.includes(calleeName(call) ?? "") || isGlobalMember(call.expression, "Object", "assign");
  return [...identifiersNamed(tree, "undefined"), ...nodesOfKind(tree, SyntaxKind.VoidExpression)]
    .flatMap((value) => siteOf(value) ?? [])
    .concat(nodesOfKind<ts.DeleteExpression>(tree, SyntaxKind.DeleteExpression).flatMap((deletion) => ofDeletion(deletion) ?? []))
    .filter(mayWrite);
});

export const clearedReceivers = (index: FileIndex, libraries: readonly LibraryTransform[]): Node[] =>
  sitesIn(index, libraries).map(({ receiver }) => unwrap(receiver));

export function undefinedWrites(model: Model, index: FileIndex, libraries: readonly LibraryTransform[]): Objection[] {
  model.types.prefetch(clearedReceivers(index, libraries));
  return sitesIn(index, libraries).flatMap((site) => lostClearing(model, site) ?? []);
}

/** Among the values of a call that writes them to a stored row. */
export function undefinedInCall({ owner, cls, library, fields }: LibraryTarget, values: Node, given: Given): Objection[] {
  const kept = library.saving?.changes?.keptByUndefined;
  const literal = unwrap(values);
  if (!kept || !owner || !ts.isObjectLiteralExpression(literal)) return [];
  const isCleared = ({ name }: FieldInfo): boolean => {
    const key = given.keys.get(name);
    return key?.written === "in-call" && key.expression !== undefined && isUndefinedLiteral(unwrap(key.expression));
  };
  const cleared = fields.filter((field) => isCleared(field) && holds(field.facts, kept));
  const isRow = ({ expression }: ts.SpreadAssignment): boolean => cls !== undefined && receiverOf(owner.model, expression)?.cls === cls;
  if (cleared.length === 0 || ![...literal.properties].filter(ts.isSpreadAssignment).every(isRow)) return [];
  const isSetOtherwise = (field: FieldInfo): boolean =>
    counterpartsOf(outlineOf(owner, library), library, field).some((other) => given.keys.get(other.name)?.written && !isCleared(other));
  return cleared
    .filter((field) => !isSetOtherwise(field))
    .map(({ name }) => ({ ...keptValue(library, name), location: locate(given.keys.get(name)!.node) }));
}
