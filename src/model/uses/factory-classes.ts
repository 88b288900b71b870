// Classes that a library's factory makes from an object of keys, such as `const Todo = Record({ done: false })`.
import * as ts from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { force, type Forced } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { nameOf, wrapped } from "../../program/syntax.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { libraryBase } from "../class-info.js";
import { callsOfExport } from "../library/exports.js";
import { listFactoryArgument } from "../library/key-sources.js";
import { fieldOfKey } from "../library/shape.js";
import type { Model } from "../model.js";
import type { LibraryTarget } from "./library-target.js";

export const makesClassesFromKeys = ({ fields }: LibraryTransform): boolean =>
  fields.sources?.some((source) => source.in === "factory-argument") ?? false;

export function factoryClassOf(model: Model, value: Forced): LibraryTarget | undefined {
  const library = value.kind === "call" && value.callee.kind === "named" ? libraryBase(model, value) : undefined;
  if (value.kind !== "call" || !library || !makesClassesFromKeys(library)) return undefined;
  const { parent } = wrapped(value.node);
  const name = nameOf(ts.isHeritageClause(parent) ? parent.parent : parent) ?? "the record";
  const { keys, open } = listFactoryArgument(model, value, name);
  return { name, library, open, fields: keys.map((key) => fieldOfKey(key)) };
}

/** The factory class that made an instance, through any copies of it. */
export function factoryClassOfInstance(model: Model, value: Forced): LibraryTarget | undefined {
  if (value.kind !== "call") return undefined;
  const { callee } = value;
  const original = callee.kind === "named" && callee.parent ? factoryClassOfInstance(model, force(callee.parent)) : undefined;
  const isCopy =
    callee.kind === "named" && original?.library.calls.some(({ names, role }) => role === "copier" && names.includes(callee.name));
  return isCopy ? original : factoryClassOf(model, callee);
}

export function factoryClassesIn(model: Model, tree: ts.SourceFile): LibraryTarget[] {
  if (!model.presentLibraries.some(makesClassesFromKeys)) return [];
  const calls = nodesOfKind<ts.CallExpression>(tree, SyntaxKind.CallExpression).filter((call) => {
    const { parent } = wrapped(call);
    return call.arguments.length > 0 && (ts.isHeritageClause(parent) || ts.isVariableDeclaration(parent) || ts.isExportAssignment(parent));
  });
  return calls.flatMap((call) =>
    model.linker.valueOf(call.expression).kind === "named" ? (factoryClassOf(model, model.linker.valueOf(call)) ?? []) : [],
  );
}

export function allFactoryClasses(model: Model): LibraryTarget[] {
  const factories = model.presentLibraries.filter(makesClassesFromKeys).flatMap((library) => library.model.recognise.bases ?? []);
  return factories.flatMap((name) => callsOfExport(model, name)).flatMap((call) => factoryClassOf(model, model.linker.valueOf(call)) ?? []);
}
