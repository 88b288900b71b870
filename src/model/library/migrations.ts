// Where migrations make the tables, they decide a column's default and whether it needs a value, and the class does not.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { type Forced, textOf } from "../../evaluate/values.js";
import { argumentsOf, calleeName, decoratorsOf, isCall, nameOf } from "../../program/syntax.js";
import { isAbsent, optionFacts, optionOf } from "../../transforms/facts.js";
import type { Migrations } from "../../transforms/record/saving.js";
import type { OwnFact } from "../../transforms/record/vocabulary.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { Model } from "../model.js";
import type { FieldInfo } from "../shape.js";
import { type ClassLike, declaredClass } from "./defined-classes.js";
import { valueOfEntry } from "./project-settings.js";
import { isRelation, plain } from "./relation-keys.js";
import { type ColumnDefinition, columnsInSql, COMPUTED, isComputation } from "./sql-columns.js";

const isExactly = (value: Forced, expected: boolean): boolean => value.kind === "primitive" && value.value === expected;

function textIn(node: Node): string | undefined {
  if (ts.isStringLiteral(node) || ts.isNoSubstitutionTemplateLiteral(node)) return node.text;
  if (ts.isTemplateExpression(node))
    return [node.head, ...[...node.templateSpans].map(({ literal }) => literal)].map(({ text }) => text).join(COMPUTED);
  const isSum = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isSum ? (textIn(node.left) ?? COMPUTED) + (textIn(node.right) ?? COMPUTED) : undefined;
}

function columnInObject(model: Model, { column }: Migrations, node: ts.ObjectLiteralExpression): ColumnDefinition[] {
  const keys = [...node.properties].map(nameOf);
  if (!keys.includes(column.name) || !keys.some((key) => key === undefined || key === column.type)) return [];
  const option = optionFacts([model.linker.valueOf(node)]);
  const isUnset = (key: OwnFact): boolean => isAbsent(option(key));
  const needsValue = isUnset(column.default) && column.excusedBy.every((key) => isUnset(key) || isExactly(option(key), false));
  const computes = isComputation(textOf(option(column.default)) ?? "");
  return [{ column: textOf(option(column.name)), needsValue, computes }];
}

function columnsIn(model: Model, spec: Migrations, file: Node): ColumnDefinition[] {
  const found: ColumnDefinition[] = [];
  const visit = (node: Node): void => {
    if (ts.isMethodDeclaration(node) && nameOf(node) === spec.reverts) return;
    const text = textIn(node);
    if (text !== undefined) return void found.push(...columnsInSql(text));
    if (ts.isObjectLiteralExpression(node)) found.push(...columnInObject(model, spec, node));
    // A column that was fetched and is changed in place may be any.
    const key = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken ? nameOf(node.left) : undefined;
    if ([spec.column.default, ...spec.column.excusedBy].some((option) => option === key)) found.push({ needsValue: false });
    node.forEachChild(visit);
  };
  visit(file);
  return found;
}

/** Nothing if the tables are made from the classes, or nothing shows that they are not. */
function readMigrations(model: Model, spec: Migrations): ColumnDefinition[] | undefined {
  const { index } = model.project;
  const switches = index.entries(spec.replacedBy).map((entry) => valueOfEntry(model, entry));
  if (switches.length > 0 && switches.every((value) => isExactly(value, true))) return undefined;
  const classes = index
    .classes([spec.applies, spec.reverts])
    .filter(({ members }) => [spec.applies, spec.reverts].every((name) => [...members].some((member) => nameOf(member) === name)));
  if (classes.length === 0) return switches.length > 0 && switches.every((value) => isExactly(value, false)) ? [] : undefined;
  return [...new Set(classes.map((node) => node.getSourceFile()))].flatMap((file) => columnsIn(model, spec, file));
}

const known = memoize((_model: Model) => new Map<Migrations, { columns?: ColumnDefinition[] }>());

/** The name that a class's decorators give to its table, or else its own. */
function tableOf(cls: ClassLike, spec: Migrations): string | undefined {
  const node = declaredClass(cls)?.node;
  if (!node) return undefined;
  const given = decoratorsOf(node)
    .flatMap(({ expression }) => (isCall(expression) && calleeName(expression) === spec.tableNamedBy ? argumentsOf(expression) : []))
    .map((argument) => cls.model.linker.valueOf(argument));
  return given.length === 0 ? nameOf(node) : (textOf(given[0]) ?? textOf(optionFacts(given)(spec.column.name)));
}

/** What migrations may say of the field's column. Nothing if they do not make the tables. */
function definitionsOf(cls: ClassLike, library: LibraryTransform, field: FieldInfo): ColumnDefinition[] | undefined {
  const spec = library.saving?.migrations;
  const columns = spec && cached(known(cls.model), spec, () => ({ columns: readMigrations(cls.model, spec) })).columns;
  if (!spec || !columns) return undefined;
  const storedAs = textOf(optionOf(field.facts, library.fields.storedAs));
  const name = plain(storedAs ?? field.name);
  const isNamed = (column: string): boolean =>
    storedAs === undefined && isRelation(library, field) ? plain(column).startsWith(name) : plain(column) === name;
  const named = columns.filter(({ column }) => column === undefined || isNamed(column));
  const own = plain(tableOf(cls, spec) ?? "");
  // SQLite changes a table by way of a copy, whose name ends in that of the table.
  const isInOwnTable = ({ table }: ColumnDefinition): boolean => table === undefined || plain(table).endsWith(own);
  const isFound = named.some(({ table, column }) => table !== undefined && column !== undefined && plain(table) === own);
  return isFound ? named.filter(isInOwnTable) : named;
}

/** Whether migrations make the field's column, and do not show that it needs a value. */
export function mayBeExcusedByMigration(cls: ClassLike, library: LibraryTransform, field: FieldInfo): boolean {
  const definitions = definitionsOf(cls, library, field);
  return definitions !== undefined && (definitions.length === 0 || definitions.some(({ needsValue }) => !needsValue));
}

export const isComputedByMigration = (cls: ClassLike, library: LibraryTransform, field: FieldInfo): boolean =>
  definitionsOf(cls, library, field)?.some(({ computes }) => computes) ?? false;
