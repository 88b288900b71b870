// Reads the compiler's encoded tree. Visiting nodes through the API builds an object for each;
// reading the flat table is some fifty times faster and cannot overflow the stack. test/project checks that they agree.
import { type Identifier, type Node, NodeFlags, type SourceFile, SyntaxKind } from "typescript/ast";
import { memoize } from "../workspace/memo.js";

interface EncodedFile {
  view: DataView;
  _offsetNodes: number;
  _offsetStringTable: number;
  _offsetStringTableOffsets: number;
  getOrCreateNodeAtIndex(index: number): Node;
}

export const ROW = 28;
export const CELL = { end: 8, next: 12, parent: 16, data: 20, flags: 24 };
const { end: END, next: NEXT, parent: PARENT, data: DATA, flags: FLAGS } = CELL;
const ROOT = 1;
const STRING_INDEX = 0xffffff;
export const LIST = 0xffffffff;
/** Syntax that the compiler made up from JSDoc comments. */
const MADE_UP = NodeFlags.Reparsed | NodeFlags.JSDoc;

function scan(root: Node, kinds: readonly SyntaxKind[], isWanted?: (end: number, row: number) => boolean): Node[] {
  const file = root.getSourceFile() as unknown as EncodedFile;
  const { view, _offsetNodes: table } = file;
  const first = (root as unknown as { index: number }).index;
  const [only, last] = [kinds.length === 1 ? kinds[0] : undefined, view.byteLength];
  const found: Node[] = [];
  const take = (index: number, row = table + index * ROW): void => {
    if (!(view.getUint32(row + FLAGS, true) & MADE_UP) && (!isWanted || isWanted(view.getInt32(row + END, true), index)))
      found.push(file.getOrCreateNodeAtIndex(index));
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

function isWithin(root: Node, part: string): boolean {
  const at = root.getSourceFile().text.indexOf(part, root.pos);
  return at >= 0 && at < root.end;
}

export function identifiersNamed(root: Node, name: string, test?: RowTest): Identifier[] {
  if (!isWithin(root, name)) return [];
  const tree = root.getSourceFile();
  const { text } = tree;
  const flat = flatTreeOf(tree);
  const isWanted = (end: number, row: number): boolean =>
    text.startsWith(name, end - name.length) && (!test || test(flat, row)) && flat.name(row) === name;
  return scan(root, [SyntaxKind.Identifier], isWanted) as Identifier[];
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
export function stringsWithText(root: Node, value: string): Node[] {
  const { text } = root.getSourceFile();
  if (!["'", '"', "`"].some((quote) => isWithin(root, quote + value + quote))) return [];
  const kinds = [SyntaxKind.StringLiteral, SyntaxKind.NoSubstitutionTemplateLiteral];
  return scan(root, kinds, (end) => text.startsWith(value, end - 1 - value.length)).filter((node) => (node as Identifier).text === value);
}

/** A tree as numbered rows in source order. Row 0 stands for no node, and a node's first child is in the next row. */
export class FlatTree {
  readonly rows: number;
  private readonly file: EncodedFile;
  private readonly bytes: Buffer;
  /** The rows of each kind are chained, so that finding them takes no pass over the others. */
  private readonly firstOfKind = new Uint32Array(SyntaxKind.Count);
  private readonly nextOfKind: Uint32Array;

  constructor(tree: SourceFile) {
    this.file = tree as unknown as EncodedFile;
    const { view, _offsetNodes: table } = this.file;
    this.rows = (view.byteLength - table) / ROW;
    this.bytes = Buffer.from(view.buffer, view.byteOffset, view.byteLength);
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

  isMadeUp(row: number): boolean {
    return (this.cell(row, FLAGS) & MADE_UP) !== 0;
  }

  /** The text of an identifier, private or not. */
  name(row: number): string {
    const { view, _offsetStringTable: strings, _offsetStringTableOffsets: offsets } = this.file;
    const at = offsets + (this.cell(row, DATA) & STRING_INDEX) * 4;
    return this.bytes.toString("utf8", strings + view.getUint32(at, true), strings + view.getUint32(at + 4, true));
  }

  node<Found extends Node = Node>(row: number): Found {
    return this.file.getOrCreateNodeAtIndex(row) as Found;
  }

  private cell(row: number, offset: number): number {
    return this.file.view.getUint32(this.file._offsetNodes + row * ROW + offset, true);
  }
}

export const flatTreeOf = memoize((tree: SourceFile): FlatTree => new FlatTree(tree));
