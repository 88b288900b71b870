import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { joined } from "../../workspace/lists.js";
import { cached, memoize } from "../../workspace/memo.js";
import { type FlatTree, flatTreeOf } from "../flat-tree.js";
import { nodesOfKind } from "../node-scan.js";
import { isWritten } from "../scope.js";
import { accessedKey, type AccessNode, type ClassNode, isAssignmentOperator, isWrapperKind, keyText } from "../syntax.js";

/** The name under which a site is listed when its key is computed, or its callee has no name. */
export const UNNAMED = "";

type RowsByName = Map<string, number[]>;

/** The kinds of site that one file has. A node object is made only for a site that is asked for. */
export class FileIndex {
  private readonly flat: FlatTree;
  private knownImports?: readonly string[];
  private knownCalls?: RowsByName;
  private knownFirstArguments?: RowsByName;
  private knownWrites?: RowsByName;

  constructor(readonly tree: ts.SourceFile) {
    this.flat = flatTreeOf(tree);
  }

  get classes(): ClassNode[] {
    return this.nodes(this.flat.rowsOfKind(SyntaxKind.ClassDeclaration, SyntaxKind.ClassExpression));
  }

  get constructions(): ts.NewExpression[] {
    return this.nodes(this.flat.rowsOfKind(SyntaxKind.NewExpression));
  }

  /** Uses of `<`, `<=`, `>` and `>=` in which neither side is a literal or a sum. */
  get orderings(): ts.BinaryExpression[] {
    return this.comparisons(ORDERING);
  }

  /** The same for `==`, `===`, `!=` and `!==`. */
  get identityTests(): ts.BinaryExpression[] {
    return this.comparisons(IDENTITY);
  }

  /** Spreads in object literals, and rest elements of patterns. */
  get spreads(): Node[] {
    const { flat } = this;
    const holders = flat.rowsOfKind(SyntaxKind.DotDotDotToken).map((row) => flat.parent(row));
    const rests = holders.filter((row) => flat.kind(row) === SyntaxKind.BindingElement);
    return this.nodes([...flat.rowsOfKind(SyntaxKind.SpreadAssignment), ...rests]);
  }

  get imports(): readonly string[] {
    return (this.knownImports ??= this.readImports());
  }

  private readImports(): string[] {
    const listed = this.tree.imports.map(keyText).filter((specifier) => specifier !== undefined);
    if (!this.callRows.has("require")) return listed;
    // The compiler lists a `require` only in JavaScript.
    const required = this.callsOf("require").flatMap(({ expression, arguments: [first] }) =>
      ts.isIdentifier(expression) && first && ts.isStringLiteral(first) ? [first.text] : [],
    );
    return [...new Set([...listed, ...required])];
  }

  get declaresGlobals(): boolean {
    const { externalModuleIndicator, commonJsModuleIndicator, moduleAugmentations } = this.tree;
    return (!externalModuleIndicator && !commonJsModuleIndicator) || moduleAugmentations.length > 0;
  }

  /** Calls by the last name of the callee: `save` in `users.save(user)`, and `super`. Decorators are left out. */
  calls(isWanted: (name: string) => boolean): ts.CallExpression[] {
    return this.named(this.callRows, isWanted);
  }

  /** The same for a few names, which spares a look at the others. */
  callsOf(...names: string[]): ts.CallExpression[] {
    return this.inOrder(joined(names, (name) => this.callRows.get(name) ?? []));
  }

  /** The calls whose first argument is a name. */
  callsGiven(name: string): ts.CallExpression[] {
    return this.nodes(this.rowsByFirstArgument.get(name) ?? []);
  }

  /** The targets of assignments, increments, destructuring and `delete`, by key. */
  writes(isWanted: (key: string) => boolean): AccessNode[] {
    return this.named(this.writeRows, isWanted);
  }

  writesOf(key: string): AccessNode[] {
    return this.nodes(this.writeRows.get(key) ?? []);
  }

  private get rowsByFirstArgument(): RowsByName {
    if (this.knownFirstArguments) return this.knownFirstArguments;
    const { flat } = this;
    const byName: RowsByName = new Map();
    for (const row of flat.rowsOfKind(SyntaxKind.CallExpression)) {
      const list = flat.lastChild(row);
      const first = list + 1;
      if (flat.isList(list) && first < flat.rows && flat.parent(first) === list && flat.kind(first) === SyntaxKind.Identifier)
        cached(byName, flat.name(first), () => []).push(row);
    }
    return (this.knownFirstArguments = byName);
  }

  private get callRows(): RowsByName {
    if (this.knownCalls) return this.knownCalls;
    const { flat } = this;
    const byName: RowsByName = new Map();
    for (const row of flat.rowsOfKind(SyntaxKind.CallExpression))
      if (flat.kind(flat.parent(row)) !== SyntaxKind.Decorator) cached(byName, this.nameAt(this.unwrap(row + 1)), () => []).push(row);
    return (this.knownCalls = byName);
  }

  private get writeRows(): RowsByName {
    if (this.knownWrites) return this.knownWrites;
    const { flat } = this;
    this.knownWrites = new Map();
    for (const row of flat.rowsOfKind(SyntaxKind.BinaryExpression))
      if (isAssignmentOperator(flat.kind(this.operatorOf(row)))) this.addTarget(row + 1);
    for (const row of flat.rowsOfKind(SyntaxKind.DeleteExpression, SyntaxKind.PostfixUnaryExpression)) this.addTarget(row + 1);
    for (const row of flat.rowsOfKind(SyntaxKind.PrefixUnaryExpression)) this.addPrefixed(row);
    for (const row of flat.rowsOfKind(SyntaxKind.ForInStatement, SyntaxKind.ForOfStatement))
      this.addTarget(flat.kind(row + 1) === SyntaxKind.AwaitKeyword ? row + 2 : row + 1);
    return this.knownWrites;
  }

  private operatorOf(binary: number): number {
    const { flat } = this;
    let operator = flat.nextSibling(binary + 1);
    // In JavaScript, a JSDoc type may stand between the left side and the operator.
    while (operator !== 0 && flat.isMadeUp(operator)) operator = flat.nextSibling(operator);
    return operator;
  }

  private comparisons(operators: ReadonlySet<SyntaxKind>): ts.BinaryExpression[] {
    const { flat } = this;
    const comparesObjects = (row: number, operator = this.operatorOf(row)): boolean =>
      operators.has(flat.kind(operator)) && this.mayBeObject(row + 1) && this.mayBeObject(flat.nextSibling(operator));
    return this.nodes(flat.rowsOfKind(SyntaxKind.BinaryExpression).filter((row) => comparesObjects(row)));
  }

  private addPrefixed(row: number): void {
    const operand = this.unwrap(row + 1);
    if (ACCESSES.includes(this.flat.kind(operand)) && isWritten(this.flat.node(operand))) this.addTarget(operand);
  }

  private addTarget(outer: number): void {
    const row = this.unwrap(outer);
    const kind = this.flat.kind(row);
    if (ACCESSES.includes(kind)) cached(this.writeRows, this.nameAt(row), () => []).push(row);
    else if (kind === SyntaxKind.ObjectLiteralExpression || kind === SyntaxKind.ArrayLiteralExpression) {
      // Destructuring into properties is rare enough to be read from node objects.
      for (const access of nodesOfKind<AccessNode & { index: number }>(this.flat.node(row), ...ACCESSES).filter(isWritten))
        cached(this.writeRows, this.nameAt(access.index), () => []).push(access.index);
    }
  }

  private mayBeObject(outer: number): boolean {
    const row = this.unwrap(outer);
    const kind = this.flat.kind(row);
    if (kind === SyntaxKind.Identifier) return this.nameAt(row) !== "undefined";
    return kind === SyntaxKind.PropertyAccessExpression ? this.nameAt(row) !== "length" : OTHER_OBJECTS.has(kind);
  }

  private unwrap(row: number): number {
    const { flat } = this;
    for (let kind = flat.kind(row); isWrapperKind(kind); kind = flat.kind(row)) {
      const isLast = kind === SyntaxKind.TypeAssertionExpression || kind === SyntaxKind.ParenthesizedExpression;
      row = isLast ? flat.lastChild(row) : row + 1;
    }
    return row;
  }

  private nameAt(row: number): string {
    const { flat } = this;
    switch (flat.kind(row)) {
      case SyntaxKind.Identifier:
        return flat.name(row);
      case SyntaxKind.PropertyAccessExpression:
        return flat.name(flat.lastChild(row));
      case SyntaxKind.ElementAccessExpression:
        return accessedKey(flat.node(row)) ?? UNNAMED;
      case SyntaxKind.SuperKeyword:
        return "super";
      default:
        return UNNAMED;
    }
  }

  private named<Found extends Node>(byName: RowsByName, isWanted: (name: string) => boolean): Found[] {
    const rows: number[] = [];
    byName.forEach((own, name) => {
      if (isWanted(name)) for (const row of own) rows.push(row);
    });
    return this.inOrder(rows);
  }

  private inOrder<Found extends Node>(rows: number[]): Found[] {
    return rows.length === 0 ? [] : this.nodes(rows.sort((a, b) => a - b).filter((row, index) => index === 0 || row !== rows[index - 1]));
  }

  private nodes<Found extends Node>(rows: readonly number[]): Found[] {
    const found: Found[] = [];
    for (const row of rows) if (!this.flat.isMadeUp(row)) found.push(this.flat.node(row));
    return found;
  }
}

const ACCESSES = [SyntaxKind.PropertyAccessExpression, SyntaxKind.ElementAccessExpression];
const ORDERING = new Set([
  SyntaxKind.LessThanToken,
  SyntaxKind.LessThanEqualsToken,
  SyntaxKind.GreaterThanToken,
  SyntaxKind.GreaterThanEqualsToken,
]);
const IDENTITY = new Set([
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
]);
const OTHER_OBJECTS = new Set([
  SyntaxKind.ThisKeyword,
  SyntaxKind.NewExpression,
  SyntaxKind.CallExpression,
  SyntaxKind.ElementAccessExpression,
  SyntaxKind.AwaitExpression,
]);

export const indexOfTree = memoize((tree: ts.SourceFile): FileIndex => new FileIndex(tree));
