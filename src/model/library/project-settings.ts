// Finds what a project tells a library once, for all of its classes.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { type Forced, primitive, UNDEFINED, UNKNOWN } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { isExportedByName, isWritten, referencesTo } from "../../program/scope.js";
import {
  argumentsOf,
  calleeName,
  enclosing,
  fileContaining,
  hasModifier,
  isAccess,
  isCall,
  isFunction,
  wrapped,
} from "../../program/syntax.js";
import { type Facts, isAbsent, optionFacts, prefixed } from "../../transforms/facts.js";
import type { Setting } from "../../transforms/record/settings.js";
import type { OwnFact } from "../../transforms/record/vocabulary.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { Model } from "../model.js";
import { callsOfExport } from "./exports.js";

function outermostLiteral(entry: Node): Node {
  let node = wrapped(entry.parent);
  while (ts.isPropertyAssignment(node.parent) || ts.isObjectLiteralExpression(node.parent) || ts.isArrayLiteralExpression(node.parent))
    node = wrapped(node.parent);
  return node;
}

/** A statement that stores into an object, as `a.b = c` or `a.b.push(c)`, hands nothing of it on. */
function isOnlyFilled(reference: Node): boolean {
  let node = wrapped(reference);
  while (isAccess(node.parent) && node.parent.expression === node) node = wrapped(node.parent);
  const { parent } = node;
  const isStore = isWritten(node) || (isCall(parent) && parent.expression === node && calleeName(parent) === "push");
  return isStore && ts.isExpressionStatement(wrapped(parent).parent);
}

/** An object in a variable that nothing reads reaches no library. */
export function goesSomewhere({ project }: Model, entry: Node): boolean {
  const { parent } = outermostLiteral(entry);
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return !ts.isExpressionStatement(parent);
  const references = referencesTo(parent);
  // The object's own setter, or its own `push`, could pass it on.
  const mayPassItself = (): boolean => nodesOfKind(parent, ts.SyntaxKind.ThisKeyword).length > 0;
  if (references.length > 0 && (!references.every(isOnlyFilled) || mayPassItself())) return true;
  if (isExportedByName(parent)) return true;
  const isExported = hasModifier(parent.parent.parent, ts.ModifierFlags.Export);
  return isExported && project.index.mentions(parent.name.text, { seeing: fileContaining(parent) }).length > 1;
}

/** It is written in the arguments of a dependency's function, such as a framework's, which may pass it on. */
function isGivenToDependency({ linker }: Model, entry: Node): boolean {
  const call = enclosing(entry, isCall);
  const callee = call && linker.valueOf(call.expression);
  return callee?.kind === "named" && !callee.library;
}

export function valueOfEntry({ linker }: Model, entry: Node): Forced {
  if (isFunction(entry)) return { kind: "function", node: entry };
  return linker.valueOf(ts.isPropertyAssignment(entry) ? entry.initializer : (entry as ts.ShorthandPropertyAssignment).name);
}

/** A value that may or may not reach the library. Of an object, only the keys that it has are in doubt. */
const inDoubt = (value: Forced): Forced =>
  value.kind === "object" ? { ...value, entries: value.entries.map((entry) => ({ ...entry, uncertain: true })) } : UNKNOWN;

function readSetting(model: Model, name: OwnFact, setting: Setting): Forced[] {
  if ("shownBy" in setting) return callsOfExport(model, setting.shownBy).length > 0 ? [primitive(true)] : [];
  const { index } = model.project;
  if ("turnsOff" in setting) {
    const values = index.entries(setting.turnsOff).map((entry) => valueOfEntry(model, entry));
    const isOff = values.length > 0 && values.every((value) => isSame(value, primitive(false)));
    return isOff && setting.without.every((other) => index.mentions(other).length === 0) ? [primitive(true)] : [];
  }
  if (!setting.expected && index.mentions(name).length === 0) return [];
  const calls = setting.givenTo.flatMap((receiver) => callsOfExport(model, receiver));
  const given = calls.map((call) =>
    optionFacts(
      argumentsOf(call)
        .slice(-1)
        .map((options) => model.linker.valueOf(options)),
    )(name),
  );
  if (setting.expected) return given.length > 0 ? given : [UNKNOWN];

  const hasUnreadOptions = given.includes(UNKNOWN) || (setting.indirectly === true && calls.length === 0);
  const mayArrive = (entry: Node): boolean =>
    hasUnreadOptions ? goesSomewhere(model, entry) : setting.indirectly === true && isGivenToDependency(model, entry);
  const written = hasUnreadOptions ? index.writes(name).map((): Forced => UNKNOWN) : [];
  const possible = index
    .entries(name)
    .filter(mayArrive)
    .map((entry) => inDoubt(valueOfEntry(model, entry)));
  return [...given.filter((value) => value !== UNKNOWN && !isAbsent(value)), ...written, ...possible];
}

const known = memoize((_model: Model) => new Map<Setting, Forced[]>());

/** Each value that the project gives to a setting. A project may open several connections. */
export function settingValues(model: Model, { settings }: LibraryTransform, name: OwnFact | undefined): Forced[] {
  const setting = name && settings[name];
  return setting ? cached(known(model), setting, () => readSetting(model, name, setting)) : [];
}

const isSame = (a: Forced, b: Forced): boolean => a.kind === "primitive" && b.kind === "primitive" && a.value === b.value;

/** The fact `setting.NAME`. */
export function settingOf(model: Model, library: LibraryTransform, name: OwnFact): Forced {
  const [first = UNDEFINED, ...others] = settingValues(model, library, name);
  return others.every((other) => isSame(first, other)) ? first : UNKNOWN;
}

export const settingFacts = (model: Model, library: LibraryTransform): Facts =>
  prefixed("setting", (name) => settingOf(model, library, name));
