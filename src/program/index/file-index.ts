import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { cached, memoize } from "../../workspace/memo.js";
import { type FlatTree, flatTreeOf, identifiersNamed, nodesOfKind } from "../node-scan.js";
import { isWritten } from "../scope.js";
import { accessedKey, type AccessNode, type ClassNode, isAssignmentOperator, keyText, WRAPPERS } from "../syntax.js";

/** The name under which a site is listed when its key is computed, or its callee has no name. */
export const UNNAMED = "";

type RowsByName = Map<string, number[]>;

/** The kinds of site that one file has. A node object is made only for a site that is asked for. */
export class FileIndex {
  private readonly flat: FlatTree;
  private readonly classRows: number[] = [];
  private readonly constructionRows: number[] = [];
  private readonly orderingRows: number[] = [];
  private readonly identityRows: number[] = [];
  private readonly spreadRows: number[] = [];
  private readonly callRows: RowsByName = new Map();
  private readonly writeRows: RowsByName = new Map();

  constructor(readonly tree: ts.SourceFile) {
    const flat = (this.flat = flatTreeOf(tree));
    for (let row = 2; row < flat.rows; row++) this.add(row, flat.kind(row));
  }

  get classes(): ClassNode[] {
    return this.nodes(this.classRows);
  }

  get constructions(): ts.NewExpression[] {
    return this.nodes(this.constructionRows);
  }

  /** Uses of `<`, `<=`, `>` and `>=` in which neither side is a literal or a sum. */
  get orderings(): ts.BinaryExpression[] {
    return this.nodes(this.orderingRows);
  }

  /** The same for `==`, `===`, `!=` and `!==`. */
  get identityTests(): ts.BinaryExpression[] {
    return this.nodes(this.identityRows);
  }

  /** Spreads in object literals, and rest elements of patterns. */
  get spreads(): Node[] {
    return this.nodes(this.spreadRows);
  }

  get imports(): string[] {
    const listed = this.tree.imports.flatMap((literal) => keyText(literal) ?? []);
    if (!this.callRows.has("require")) return listed;
    // The compiler lists a `require` only in JavaScript.
    const required = this.calls((name) => name === "require").flatMap(({ expression, arguments: [first] }) =>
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

  /** The calls whose first argument is a name. */
  callsGiven(name: string): ts.CallExpression[] {
    return identifiersNamed(this.tree, name, isInArguments).flatMap((node) =>
      ts.isCallExpression(node.parent) && node.parent.arguments[0] === node ? [node.parent] : [],
    );
  }

  /** The targets of assignments, increments, destructuring and `delete`, by key. */
  writes(isWanted: (key: string) => boolean): AccessNode[] {
    return this.named(this.writeRows, isWanted);
  }

  writesOf(key: string): AccessNode[] {
    return this.nodes(this.writeRows.get(key) ?? []);
  }

  private add(row: number, kind: SyntaxKind): void {
    const { flat } = this;
    switch (kind) {
      case SyntaxKind.ClassDeclaration:
      case SyntaxKind.ClassExpression:
        return void this.classRows.push(row);
      case SyntaxKind.NewExpression:
        return void this.constructionRows.push(row);
      case SyntaxKind.SpreadAssignment:
        return void this.spreadRows.push(row);
      case SyntaxKind.DotDotDotToken:
        return void (flat.kind(flat.parent(row)) === SyntaxKind.BindingElement && this.spreadRows.push(flat.parent(row)));
      case SyntaxKind.CallExpression:
        if (flat.kind(flat.parent(row)) !== SyntaxKind.Decorator)
          cached(this.callRows, this.nameAt(this.unwrap(row + 1)), () => []).push(row);
        return;
      case SyntaxKind.BinaryExpression:
        return this.addBinary(row);
      case SyntaxKind.DeleteExpression:
      case SyntaxKind.PostfixUnaryExpression:
        return this.addTarget(row + 1);
      case SyntaxKind.PrefixUnaryExpression:
        return this.addPrefixed(row);
      case SyntaxKind.ForInStatement:
      case SyntaxKind.ForOfStatement:
        return this.addTarget(flat.kind(row + 1) === SyntaxKind.AwaitKeyword ? row + 2 : row + 1);
    }
  }

  private addBinary(row: number): void {
    const { flat } = this;
    const left = row + 1;
    let operator = flat.nextSibling(left);
    // In JavaScript, a JSDoc type may stand between the left side and the operator.
    while (operator !== 0 && flat.isMadeUp(operator)) operator = flat.nextSibling(operator);
    const kind = flat.kind(operator);
    if (isAssignmentOperator(kind)) return this.addTarget(left);
    const rows = ORDERING.has(kind) ? this.orderingRows : IDENTITY.has(kind) ? this.identityRows : undefined;
    if (rows && this.mayBeObject(left) && this.mayBeObject(flat.nextSibling(operator))) rows.push(row);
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
    for (let kind = flat.kind(row); WRAPPERS.has(kind); kind = flat.kind(row)) {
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
    const rows = new Set<number>();
    for (const [name, own] of byName) if (isWanted(name)) for (const row of own) rows.add(row);
    return this.nodes([...rows].sort((a, b) => a - b));
  }

  private nodes<Found extends Node>(rows: readonly number[]): Found[] {
    return rows.filter((row) => !this.flat.isMadeUp(row)).map((row) => this.flat.node<Found>(row));
  }
}

const isInArguments = (flat: FlatTree, row: number): boolean => flat.kind(flat.parent(flat.parent(row))) === SyntaxKind.CallExpression;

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
