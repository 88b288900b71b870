import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { isModified, isReassigned } from "../program/scope.js";
import { enclosing, isClass, isFunction, keyText, nameOf } from "../program/syntax.js";
import type { Linker } from "./linker.js";
import { asShared, readProperty } from "./objects.js";
import { force, type Forced, type Frame, type Named, primitive, UNKNOWN, type Value } from "./values.js";

function importedValue(linker: Linker, declaration: Node): Value | undefined {
  const { name } = declaration as { name?: Node };
  if (ts.isImportEqualsDeclaration(declaration))
    return linker.symbolValue(linker.project.types.checker.getSymbolAtLocation(declaration.name));
  if (!name || !(ts.isImportSpecifier(declaration) || ts.isImportClause(declaration) || ts.isNamespaceImport(declaration)))
    return undefined;
  const specifier = keyText(enclosing(declaration, ts.isImportDeclaration)?.moduleSpecifier) ?? "";
  if (ts.isImportSpecifier(declaration)) return linker.imported(name, specifier, keyText(declaration.propertyName ?? name) ?? "");
  return linker.imported(name, specifier, ts.isImportClause(declaration) ? "default" : "*");
}

/** An object or list that its own file changes later has contents that cannot be listed. */
function withUnknownContents(value: Forced): Forced {
  if (value.kind === "object")
    return { ...value, entries: [{ key: UNKNOWN, value: UNKNOWN }, ...value.entries.map((entry) => ({ ...entry, uncertain: true }))] };
  return value.kind === "array" ? { ...value, open: true } : value;
}

function variableValue(linker: Linker, declaration: ts.VariableDeclaration, frame: Frame): Value {
  const { initializer, type } = declaration;
  // `const alias = original` is compiled to `declare const alias: typeof original`.
  if (!initializer) return type && ts.isTypeQueryNode(type) ? linker.valueOf(type.exprName) : UNKNOWN;
  if (isReassigned(declaration)) return UNKNOWN;
  const value = linker.valueOf(initializer, frame);
  const holdsData = (value.kind === "object" || value.kind === "array") && !value.frozen;
  const current = holdsData && ts.isIdentifier(declaration.name) && isModified(declaration) ? withUnknownContents(value) : value;
  return enclosing(declaration, isFunction) ? current : asShared(current, "directly");
}

function destructuredValue(linker: Linker, element: ts.BindingElement, frame: Frame): Value {
  const { parent: pattern } = element;
  const key = keyText(element.propertyName ?? element.name);
  if (!ts.isObjectBindingPattern(pattern) || key === undefined || element.dotDotDotToken || element.initializer || isReassigned(element))
    return UNKNOWN;
  const holder = pattern.parent;
  let whole: Value = UNKNOWN;
  if (ts.isBindingElement(holder)) whole = destructuredValue(linker, holder, frame);
  else if (ts.isVariableDeclaration(holder) && holder.initializer) whole = linker.valueOf(holder.initializer, frame);
  return readProperty(linker.pureRun(), whole, primitive(key), element);
}

function definedValue(linker: Linker, declarations: readonly Node[], frame: Frame): Value {
  const [first] = declarations;
  const body = declarations.filter(isFunction).find((one) => one.body);
  if (body) return ts.isGetAccessorDeclaration(body) ? UNKNOWN : { kind: "function", node: body, frame };
  if (ts.isVariableDeclaration(first)) return variableValue(linker, first, frame);
  if (ts.isBindingElement(first)) return destructuredValue(linker, first, frame);
  if (ts.isExportAssignment(first)) return asShared(linker.valueOf(first.expression), "directly");
  if (ts.isPropertyAssignment(first)) return linker.valueOf(first.initializer);
  if (ts.isShorthandPropertyAssignment(first)) return linker.valueOf(first.name);
  if (ts.isModuleDeclaration(first)) return linker.symbolValue(linker.project.types.checker.getSymbolAtLocation(first.name));
  // CommonJS exports are declared by the assignment or by its left side.
  const assignment = ts.isBinaryExpression(first) ? first : first.parent;
  return declarations.length === 1 && ts.isBinaryExpression(assignment) ? asShared(linker.valueOf(assignment.right), "directly") : UNKNOWN;
}

export function valueOfDeclarations(linker: Linker, declarations: readonly Node[], frame: Frame): Value {
  const imported = importedValue(linker, declarations[0]);
  if (imported) return imported;
  const classNode = declarations.find(isClass);
  if (classNode) return linker.classValue(classNode, frame);
  const pinned = linker.pinned(declarations);
  if (pinned) return pinned;
  if (ts.isParameterDeclaration(declarations[0])) return UNKNOWN;
  const value = force(definedValue(linker, declarations, frame));
  const id = linker.idOf(declarations[0]);
  if (value.kind === "unknown") return { kind: "named", name: nameOf(declarations[0]) ?? "default", declarations, id } satisfies Named;
  return (value.kind === "function" || value.kind === "call") && !value.id ? { ...value, id } : value;
}
