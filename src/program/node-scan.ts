// Reads the compiler's encoded tree. Visiting nodes through the API builds an object for each;
// reading the flat table is some fifty times faster and cannot overflow the stack. test/project checks that they agree.
import { type Identifier, type Node, NodeFlags, type SourceFile, SyntaxKind } from "typescript/ast";
import { memoize } from "../workspace/memo.js";
import { isWordCharacter } from "./index/text-hints.js";
import { CELL, type EncodedFile, LIST, ROW, stringAt } from "./encoded-tree.js";

const { pos: POS, end: END, next: NEXT, parent: PARENT, data: DATA, flags: FLAGS } = CELL;
const ROOT = 1;
const STRING_INDEX = 0xffffff;
/** Syntax that the compiler made up from JSDoc comments. */
const MADE_UP = NodeFlags.Reparsed | NodeFlags.JSDoc;

function scan(root: Node, kinds: readonly SyntaxKind[]): Node[] {
  const file = root.getSourceFile() as unknown as EncodedFile;
  const { view, _offsetNodes: table } = file;
  const first = (root as unknown as { index: number }).index;
  const [only, last] = [kinds.length === 1 ? kinds[0] : undefined, view.byteLength];
  const found: Node[] = [];
  const take = (index: number, row = table + index * ROW): void => {
    if (!(view.getUint32(row + FLAGS, true) & MADE_UP)) found.push(file.getOrCreateNodeAtIndex(index));
  };
  if (first === ROOT) {
    for (const index of flatTreeOf(root as SourceFile).rowsOfKind(...kinds)) take(index);
    return found;
  }
  for (let index = first + 1, row = table + index * ROW; row < last; index++, row += ROW) {
    if (view.getUint32(row + PARENT, true) < first) break;
    const kind = view.getUint32(row, true);
    if (only === undefined ? kinds.includes(kind) : kind === only) take(index);
  }
  return found;
}

/** The nodes of some kinds below `root`, in source order. */
export const nodesOfKind = <Found extends Node = Node>(root: Node, ...kinds: SyntaxKind[]): Found[] => scan(root, kinds) as Found[];

/** Tells from the table alone whether a node is worth making. */
export type RowTest = (flat: FlatTree, row: number) => boolean;

const QUOTES = ["'", '"', "`"];

/** The nodes below `root` that end where some text does, or `skip` characters after it. The text only says where to look. */
function endingWith(root: Node, part: string, skip: number, rowsByEnd: (flat: FlatTree) => RowsByEnd, test: RowTest): Node[] {
  const tree = root.getSourceFile();
  const { text } = tree;
  const { pos, end, index: first } = root as Node & { index: number };
  const found: Node[] = [];
  // A search does not stop at the end of a node, and a slice copies nothing.
  const within = first === ROOT ? text : text.slice(0, end);
  for (let at = within.indexOf(part, pos); at >= 0 && at < end; at = within.indexOf(part, at + 1)) {
    if (skip === 0 ? isWordCharacter(text[at - 1]) || isWordCharacter(text[at + part.length]) : !QUOTES.includes(text[at + part.length]))
      continue;
    const flat = flatTreeOf(tree);
    const row = flat.rowEndingAt(rowsByEnd(flat), at + part.length + skip);
    if (row > first && test(flat, row)) found.push(flat.node(row));
  }
  return found;
}

const identifiersOf = (flat: FlatTree): RowsByEnd => flat.identifiers;
const stringsOf = (flat: FlatTree): RowsByEnd => flat.strings;

export function identifiersNamed(root: Node, name: string, test?: RowTest): Identifier[] {
  const isWanted: RowTest = (flat, row) => (!test || test(flat, row)) && flat.name(row) === name;
  return name === "" ? [] : (endingWith(root, name, 0, identifiersOf, isWanted) as Identifier[]);
}

export const isNestedWithin = (tree: SourceFile, depth: number): boolean => flatTreeOf(tree).rows <= depth || nestingDepth(tree) <= depth;

export const nestingDepth = memoize((tree: SourceFile): number => {
  const { view, _offsetNodes: table } = tree as unknown as EncodedFile;
  const depths = new Uint32Array((view.byteLength - table) / ROW);
  let deepest = 0;
  for (let index = 2, row = table + 2 * ROW; index < depths.length; index++, row += ROW) {
    depths[index] = depths[view.getUint32(row + PARENT, true)] + (view.getUint32(row, true) === LIST ? 0 : 1);
    if (depths[index] > deepest) deepest = depths[index];
  }
  return deepest;
});

/** The strings in a file that have exactly this text, as a key in quotes has. */
export const stringsWithText = (root: Node, value: string): Node[] =>
  endingWith(
    root,
    value,
    1,
    stringsOf,
    (flat, row) => flat.end(row) - flat.pos(row) > value.length + 1 && flat.node<Identifier>(row).text === value,
  );

/** Rows of written nodes that do not overlap, in the order of their ends. */
type RowsByEnd = readonly number[];

/** A tree as numbered rows in source order. Row 0 stands for no node, and a node's first child is in the next row. */
export class FlatTree {
  readonly rows: number;
  private readonly file: EncodedFile;
  /** The rows of each kind are chained, so that finding them takes no pass over the others. */
  private readonly firstOfKind = new Uint32Array(SyntaxKind.Count);
  private readonly nextOfKind: Uint32Array;
  private identifierRows?: RowsByEnd;
  private stringRows?: RowsByEnd;

  constructor(tree: SourceFile) {
    this.file = tree as unknown as EncodedFile;
    const { view, _offsetNodes: table } = this.file;
    this.rows = (view.byteLength - table) / ROW;
    const [first, next] = [this.firstOfKind, (this.nextOfKind = new Uint32Array(this.rows))];
    for (let row = this.rows - 1; row > ROOT; row--) {
      const kind = view.getUint32(table + row * ROW, true);
      if (kind === LIST) continue;
      next[row] = first[kind];
      first[kind] = row;
    }
  }

  /** In source order. */
  rowsOfKind(...kinds: SyntaxKind[]): number[] {
    const rows: number[] = [];
    for (const kind of kinds) for (let row = this.firstOfKind[kind]; row !== 0; row = this.nextOfKind[row]) rows.push(row);
    return kinds.length > 1 ? rows.sort((a, b) => a - b) : rows;
  }

  get identifiers(): RowsByEnd {
    return (this.identifierRows ??= this.byEnd(SyntaxKind.Identifier));
  }

  get strings(): RowsByEnd {
    return (this.stringRows ??= this.byEnd(SyntaxKind.StringLiteral, SyntaxKind.NoSubstitutionTemplateLiteral));
  }

  rowEndingAt(rows: RowsByEnd, end: number): number {
    let [low, high] = [0, rows.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.end(rows[middle]) < end) low = middle + 1;
      else high = middle;
    }
    return low < rows.length && this.end(rows[low]) === end ? rows[low] : 0;
  }

  pos(row: number): number {
    return this.cell(row, POS);
  }

  end(row: number): number {
    return this.cell(row, END);
  }

  kind(row: number): SyntaxKind {
    return this.cell(row, 0);
  }

  parent(row: number): number {
    return this.cell(row, PARENT);
  }

  nextSibling(row: number): number {
    return this.cell(row, NEXT);
  }

  lastChild(row: number): number {
    let child = row + 1;
    for (let next = child; next !== 0; next = this.nextSibling(next)) child = next;
    return child;
  }

  isList(row: number): boolean {
    return this.cell(row, 0) === LIST;
  }

  isMadeUp(row: number): boolean {
    return (this.cell(row, FLAGS) & MADE_UP) !== 0;
  }

  /** The text of an identifier, private or not. */
  name(row: number): string {
    return stringAt(this.file, this.cell(row, DATA) & STRING_INDEX) ?? "";
  }

  node<Found extends Node = Node>(row: number): Found {
    return this.file.getOrCreateNodeAtIndex(row) as Found;
  }

  /** A token that a syntax error left missing has no width, and would share its end with the one before. */
  private byEnd(...kinds: SyntaxKind[]): RowsByEnd {
    const rows = this.rowsOfKind(...kinds).filter((row) => !this.isMadeUp(row) && this.end(row) > this.pos(row));
    const isInOrder = rows.every((row, index) => index === 0 || this.end(rows[index - 1]) <= this.end(row));
    return isInOrder ? rows : rows.sort((a, b) => this.end(a) - this.end(b));
  }

  private cell(row: number, offset: number): number {
    return this.file.view.getUint32(this.file._offsetNodes + row * ROW + offset, true);
  }
}

export const flatTreeOf = memoize((tree: SourceFile): FlatTree => new FlatTree(tree));
