// Reads the compiler's encoded tree. Visiting nodes through the API builds an object for each;
// reading the flat table is some fifty times faster and cannot overflow the stack. test/project checks that they agree.
import { type Node, NodeFlags, type SourceFile, SyntaxKind } from "typescript/ast";
import { memoize } from "../workspace/memo.js";
import { Cell, type EncodedFile, LIST, ROW, STRING_INDEX, stringAt } from "./encoded-tree.js";

export const ROOT = 1;
/** Syntax that the compiler made up from JSDoc comments. */
const MADE_UP = NodeFlags.Reparsed | NodeFlags.JSDoc;

/** Where rows are gathered until their number is known. */
let scratch = new Uint32Array(0);

export const rowOf = (node: Node): number => (node as Node & { index: number }).index;

/** Rows of written nodes that do not overlap, in the order of their ends. */
type RowsByEnd = Uint32Array;

/** A tree as numbered rows in source order. Row 0 stands for no node, and a node's first child is in the next row. */
export class FlatTree {
  readonly rows: number;
  private readonly file: EncodedFile;
  private readonly table: DataView;
  /** The rows of each kind are chained, so that finding them takes no pass over the others. The first of each comes before the links. */
  private readonly chains: Uint32Array;
  private identifiers?: RowsByEnd;
  private strings?: RowsByEnd;

  constructor(tree: SourceFile) {
    this.file = tree as unknown as EncodedFile;
    const { view, _offsetNodes: start } = this.file;
    const table = (this.table = new DataView(view.buffer, view.byteOffset + start, view.byteLength - start));
    this.rows = table.byteLength / ROW;
    const chains = (this.chains = new Uint32Array(SyntaxKind.Count + this.rows));
    for (let row = this.rows - 1; row > ROOT; row--) {
      const kind = table.getInt32(row * ROW, true);
      if (kind === LIST) continue;
      chains[SyntaxKind.Count + row] = chains[kind];
      chains[kind] = row;
    }
  }

  /** In source order. */
  rowsOfKind(...kinds: SyntaxKind[]): number[] {
    const { chains } = this;
    const rows: number[] = [];
    let kindsFound = 0;
    for (const kind of kinds) {
      if (chains[kind] !== 0) kindsFound++;
      for (let row = chains[kind]; row !== 0; row = chains[SyntaxKind.Count + row]) rows.push(row);
    }
    return kindsFound > 1 ? rows.sort((a, b) => a - b) : rows;
  }

  /** The written identifier that ends at a position. */
  identifierEndingAt(end: number): number {
    return this.endingAt((this.identifiers ??= this.byEnd(SyntaxKind.Identifier)), end);
  }

  stringEndingAt(end: number): number {
    return this.endingAt((this.strings ??= this.byEnd(SyntaxKind.StringLiteral, SyntaxKind.NoSubstitutionTemplateLiteral)), end);
  }

  pos(row: number): number {
    return this.table.getInt32(row * ROW + Cell.pos, true);
  }

  end(row: number): number {
    return this.table.getInt32(row * ROW + Cell.end, true);
  }

  kind(row: number): SyntaxKind {
    return this.table.getInt32(row * ROW, true);
  }

  parent(row: number): number {
    return this.table.getInt32(row * ROW + Cell.parent, true);
  }

  nextSibling(row: number): number {
    return this.table.getInt32(row * ROW + Cell.next, true);
  }

  firstChild(row: number): number {
    return row + 1 < this.rows && this.parent(row + 1) === row ? row + 1 : 0;
  }

  lastChild(row: number): number {
    let child = row + 1;
    for (let next = child; next !== 0; next = this.nextSibling(next)) child = next;
    return child;
  }

  isList(row: number): boolean {
    return this.table.getInt32(row * ROW, true) === LIST;
  }

  isMadeUp(row: number): boolean {
    return (this.table.getInt32(row * ROW + Cell.flags, true) & MADE_UP) !== 0;
  }

  /** The text of an identifier, private or not. */
  name(row: number): string {
    return stringAt(this.file, this.table.getInt32(row * ROW + Cell.data, true) & STRING_INDEX) ?? "";
  }

  node<Found extends Node = Node>(row: number): Found {
    return this.file.getOrCreateNodeAtIndex(row) as Found;
  }

  private endingAt(rows: RowsByEnd, end: number): number {
    let low = 0;
    for (let high = rows.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.end(rows[middle]) < end) low = middle + 1;
      else high = middle;
    }
    return low < rows.length && this.end(rows[low]) === end ? rows[low] : 0;
  }

  private byEnd(...kinds: SyntaxKind[]): RowsByEnd {
    const { chains } = this;
    if (scratch.length < this.rows) scratch = new Uint32Array(this.rows);
    let [count, lastEnd, isInOrder] = [0, 0, true];
    for (const kind of kinds) {
      for (let row = chains[kind]; row !== 0; row = chains[SyntaxKind.Count + row]) {
        const end = this.end(row);
        // A token that a syntax error left missing has no width, and would share its end with the one before.
        if (end <= this.pos(row) || this.isMadeUp(row)) continue;
        isInOrder &&= lastEnd <= end;
        lastEnd = end;
        scratch[count++] = row;
      }
    }
    const rows = scratch.slice(0, count);
    return isInOrder ? rows : rows.sort((a, b) => this.end(a) - this.end(b));
  }
}

export const flatTreeOf = memoize((tree: SourceFile): FlatTree => new FlatTree(tree));
