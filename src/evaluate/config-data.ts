// Turns what a tool's config file exports into data, without running it.
import path from "node:path";
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { nodesOfKind } from "../program/node-scan.js";
import type { Project } from "../program/project.js";
import { isGlobalMember, isWritten, referencesTo } from "../program/scope.js";
import {
  accessedKey,
  bodyOf,
  calleeName,
  enclosing,
  fileContaining,
  type FunctionNode,
  isAccess,
  isCall,
  isFunction,
  nameOf,
  unwrap,
  wrapped,
} from "../program/syntax.js";
import { type Data, type DataRecord, isKind, OPAQUE } from "../toolchains/config.js";
import { type Landmarks, Linker } from "./linker.js";
import { type ArrayValue, type CallValue, force, type Forced, type ObjectValue, textOf, type Value } from "./values.js";

const NO_LANDMARKS: Landmarks = {
  isLibrary: () => false,
  isLibraryExport: () => false,
  isPinned: () => false,
  helperIn: () => undefined,
  hasHelpers: () => false,
};
const RETURNS_ITS_ARGUMENT = new Set(["defineConfig", "defineProject", "defineWorkspace"]);
const CHANGES_A_LIST = new Set(["push", "unshift", "splice", "pop", "shift", "reverse", "sort"]);
const MOST_NESTED_LISTS = 8;

const isModuleExports = (node: Node): boolean => isGlobalMember(node, "module", "exports");

function moduleExportsIn(tree: Node): Node[] {
  return nodesOfKind(tree, SyntaxKind.PropertyAccessExpression).filter(isModuleExports);
}

/** The expressions that name the variable or export in which a literal lies, and the keys that lead from there to it. */
function holdersOf(literal: Node): { holders: Node[]; keys: string[] } {
  const keys: string[] = [];
  let node = wrapped(literal);
  for (; ts.isPropertyAssignment(node.parent); node = wrapped(node.parent.parent)) keys.unshift(nameOf(node.parent) ?? "");
  const { parent } = node;
  if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)) return { holders: referencesTo(parent), keys };
  return { holders: ts.isBinaryExpression(parent) && isModuleExports(parent.left) ? moduleExportsIn(node.getSourceFile()) : [], keys };
}

/** Every expression in the file that stands for a literal, or for a part of it, with the keys that lead to that part. */
function usesOf(literal: Node): { use: Node; keys: (string | undefined)[] }[] {
  const { holders, keys: toLiteral } = holdersOf(literal);
  return holders.flatMap((holder) => {
    const keys: (string | undefined)[] = [];
    let use = wrapped(holder);
    for (; isAccess(use.parent) && use.parent.expression === use; use = wrapped(use.parent)) keys.push(accessedKey(use.parent));
    return toLiteral.every((key, index) => keys[index] === key) ? [{ use, keys: keys.slice(toLiteral.length) }] : [];
  });
}

/** The keys of a literal under which later statements change something. An absent key stands for any. */
function changedKeys(literal: Node | undefined): (string | undefined)[] {
  return (literal ? usesOf(literal) : []).flatMap(({ use, keys }) => {
    const isAssignedTo =
      isCall(use.parent) && isGlobalMember(use.parent.expression, "Object", "assign") && use.parent.arguments?.[0] === use;
    return isAssignedTo || (keys.length > 0 && (isWritten(use) || CHANGES_A_LIST.has(keys.at(-1) ?? ""))) ? [keys[0]] : [];
  });
}

function moduleOf(value: Forced): string | undefined {
  if (value.kind === "call") return moduleOf(value.callee);
  return value.kind === "named" ? (value.importedFrom ?? (value.parent && moduleOf(value.parent))) : undefined;
}

/** Vite's `mergeConfig`: records are merged, lists are joined, and otherwise the second wins. */
function merged(base: Data, over: Data): Data {
  if (over === undefined || base === undefined) return over ?? base;
  if (isKind(base, "list") && isKind(over, "list")) return { kind: "list", items: [...base.items, ...over.items] };
  if (!isKind(base, "record") || !isKind(over, "record")) return typeof over === "object" ? OPAQUE : over;
  const read = ({ entries, open }: DataRecord, key: string): Data => (entries.has(key) || !open ? entries.get(key)?.() : OPAQUE);
  const keys = new Set([...base.entries.keys(), ...over.entries.keys()]);
  return {
    kind: "record",
    entries: new Map([...keys].map((key) => [key, () => merged(read(base, key), read(over, key))])),
    open: base.open || over.open,
  };
}

function regExpOf(node: Node | undefined): RegExp | undefined {
  if (!node || !ts.isRegularExpressionLiteral(node)) return undefined;
  const end = node.text.lastIndexOf("/");
  try {
    return new RegExp(node.text.slice(1, end), node.text.slice(end + 1).replace(/[gy]/g, ""));
  } catch {
    return undefined;
  }
}

class ConfigReader {
  private depth = 0;

  constructor(private readonly linker: Linker) {}

  exported(tree: ts.SourceFile): Data {
    const { statements } = tree;
    const assignments = moduleExportsIn(tree).flatMap((left) => (isWritten(left) ? [left.parent as ts.BinaryExpression] : []));
    const exported = [
      ...[...statements].filter(ts.isExportAssignment).map(({ expression }) => expression),
      ...[...statements].filter((one) => isFunction(one) && one.modifiers?.some(({ kind }) => kind === SyntaxKind.DefaultKeyword)),
      ...assignments.map(({ right }) => right),
    ];
    return exported.length === 1 ? this.asConfig(this.linker.valueOf(exported[0])) : OPAQUE;
  }

  /** A whole config may be given as a function that returns it. */
  private asConfig(value: Value | undefined): Data {
    const known = value && force(value);
    if (known?.kind === "function") return this.returnedBy(known.node);
    return known && this.dataOf(known);
  }

  private returnedBy(fn: FunctionNode): Data {
    const body = bodyOf(fn);
    if (!body) return OPAQUE;
    const returns = nodesOfKind<ts.ReturnStatement>(body, SyntaxKind.ReturnStatement).filter((one) => enclosing(one, isFunction) === fn);
    const [only, ...others] = ts.isBlock(body) ? returns.map(({ expression }) => expression) : [body];
    return only && others.length === 0 ? this.dataAt(only) : OPAQUE;
  }

  private dataAt(node: Node): Data {
    return regExpOf(unwrap(node)) ?? this.dataOf(this.linker.valueOf(node));
  }

  private dataOf(given: Value): Data {
    const value = force(given);
    if (value.kind === "primitive") return value.value;
    if (value.kind === "object") return this.recordOf(value);
    if (value.kind === "array") return this.listOf(value);
    return value.kind === "call" ? this.resultOf(value) : { kind: "opaque", module: moduleOf(value) };
  }

  private recordOf({ entries, node: literal }: ObjectValue): DataRecord {
    const record: DataRecord = { kind: "record", entries: new Map() };
    for (const { key, value, node, uncertain } of entries) {
      const name = textOf(key);
      const initializer = node && ts.isPropertyAssignment(node) ? unwrap(node.initializer) : undefined;
      if (name !== undefined) record.entries.set(name, () => (uncertain ? OPAQUE : (regExpOf(initializer) ?? this.dataOf(value))));
      else Object.assign(record, { entries: new Map(), open: true });
    }
    for (const key of changedKeys(literal)) {
      if (key === undefined) return { kind: "record", entries: new Map(), open: true };
      record.entries.set(key, () => OPAQUE);
    }
    return record;
  }

  private listOf({ items, open, node }: ArrayValue): Data {
    if (this.depth >= MOST_NESTED_LISTS) return OPAQUE;
    this.depth++;
    const data = items.map((item) => this.dataOf(item));
    const literal = node && ts.isArrayLiteralExpression(node) ? node : undefined;
    const isVague = open || items.some((item) => force(item).kind === "unknown");
    const listed = isVague && literal ? [...literal.elements].flatMap((element) => this.itemsAt(element)) : data;
    const added = this.itemsAddedTo(literal);
    this.depth--;
    return { kind: "list", items: [...listed, ...added, ...(open && !literal ? [OPAQUE] : [])] };
  }

  /** What `plugins.push(…)` and its kin may put into a list. */
  private itemsAddedTo(literal: Node | undefined): Data[] {
    return (literal ? usesOf(literal) : []).flatMap(({ use, keys }): Data[] => {
      const [method = ""] = keys;
      if (!CHANGES_A_LIST.has(method)) return keys.length > 0 && isWritten(use) ? [OPAQUE] : [];
      const call = use.parent;
      if (!ts.isCallExpression(call) || (method !== "push" && method !== "unshift")) return [OPAQUE];
      return [{ kind: "opaque", possibly: [...call.arguments].flatMap((argument) => this.itemsAt(argument)) }];
    });
  }

  /** The items that an element of a list stands for. `isDev && "plugin"` is unknown, but can be nothing else than that plugin. */
  private itemsAt(element: Node, isSpread = false): Data[] {
    const node = unwrap(element);
    if (ts.isSpreadElement(node)) return this.itemsAt(node.expression, true);
    const isConjunction = ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken;
    const sides = ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse] : isConjunction ? [node.right] : undefined;
    if (sides && this.linker.valueOf(node).kind === "unknown")
      return [{ kind: "opaque", possibly: sides.flatMap((side) => this.itemsAt(side, isSpread)) }];
    const data = this.dataAt(node);
    if (!isSpread) return [data];
    return isKind(data, "list") ? data.items : [{ kind: "opaque", module: isKind(data, "opaque") ? data.module : undefined }];
  }

  private resultOf(call: CallValue): Data {
    const { callee, args, receiver, node } = call;
    const module = moduleOf(callee);
    const name = callee.kind === "named" ? callee.name : undefined;
    if (callee.kind === "global" && callee.path === "require.resolve") return textOf(args[0]) ?? OPAQUE;
    if (module !== undefined && RETURNS_ITS_ARGUMENT.has(name ?? "")) return this.asConfig(args[0]);
    if (module !== undefined && name === "mergeConfig") return merged(this.asConfig(args[0]), this.asConfig(args[1]));
    if ((module === "path" || module === "node:path") && (name === "resolve" || name === "join")) return this.pathOf(call);
    if (receiver && ts.isCallExpression(node) && calleeName(node) === "filter" && isBoolean(args[0])) return this.dataOf(receiver);
    return { kind: "opaque", module, args: module === undefined ? undefined : args.slice(0, 1).map((arg) => this.asConfig(arg)) };
  }

  /** `path.resolve(__dirname, "src")`. */
  private pathOf({ args, node }: CallValue): Data {
    const written = ts.isCallExpression(node) ? node.arguments[0] : undefined;
    const isOwnFolder = written && (nameOf(written) === "dirname" || (ts.isIdentifier(written) && written.text === "__dirname"));
    const parts = args.map((arg, index) => (index === 0 && isOwnFolder ? path.dirname(fileContaining(node)) : textOf(arg)));
    return parts.every((part) => part !== undefined) ? path.posix.join(...parts) : OPAQUE;
  }
}

function isBoolean(value: Value | undefined): boolean {
  const known = value && force(value);
  return known?.kind === "global" && known.path === "Boolean";
}

/** What a file exports. The project holds the file and its relative imports, and no package. */
export function readConfigData(project: Project, file: string): Data {
  const tree = project.syntaxErrors().length === 0 ? project.tree(file) : undefined;
  return tree ? new ConfigReader(new Linker(project, NO_LANDMARKS)).exported(tree) : OPAQUE;
}
