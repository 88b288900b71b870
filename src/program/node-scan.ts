// Finds nodes in a tree's flat table, and makes an object only for what it finds.
import { type Identifier, type Node, type SourceFile, type SyntaxKind } from "typescript/ast";
import { memoize } from "../workspace/memo.js";
import { type FlatTree, flatTreeOf, ROOT, rowOf } from "./flat-tree.js";
import { isWordAt } from "./index/text-hints.js";

/** Tells from the table alone whether a node is worth making. */
export type RowTest = (flat: FlatTree, row: number) => boolean;

function rowsBelow(flat: FlatTree, first: number, kinds: readonly SyntaxKind[]): number[] {
  if (first === ROOT) return flat.rowsOfKind(...kinds);
  const rows: number[] = [];
  for (let row = first + 1; row < flat.rows && flat.parent(row) >= first; row++) if (kinds.includes(flat.kind(row))) rows.push(row);
  return rows;
}

/** The nodes of some kinds below `root` that pass a test, in source order. */
export function nodesWhere<Found extends Node = Node>(root: Node, kinds: readonly SyntaxKind[], test?: RowTest): Found[] {
  const flat = flatTreeOf(root.getSourceFile());
  const found: Found[] = [];
  for (const row of rowsBelow(flat, rowOf(root), kinds)) if (!flat.isMadeUp(row) && (!test || test(flat, row))) found.push(flat.node(row));
  return found;
}

export const nodesOfKind = <Found extends Node = Node>(root: Node, ...kinds: SyntaxKind[]): Found[] => nodesWhere(root, kinds);

/** The nodes below `root` that stand where some text does. The text only says where to look. */
function foundAt<Found extends Node>(root: Node, part: string, rowAt: (flat: FlatTree, text: string, at: number) => number): Found[] {
  const tree = root.getSourceFile();
  const { text } = tree;
  const flat = flatTreeOf(tree);
  const { pos, end } = root;
  const first = rowOf(root);
  const found: Found[] = [];
  // A search does not stop at the end of a node, and a slice copies nothing.
  const within = first === ROOT ? text : text.slice(0, end);
  for (let at = within.indexOf(part, pos); at >= 0 && at < end; at = within.indexOf(part, at + 1)) {
    const row = rowAt(flat, text, at);
    if (row > first) found.push(flat.node(row));
  }
  return found;
}

export function identifiersNamed(root: Node, name: string, test?: RowTest): Identifier[] {
  if (name === "") return [];
  return foundAt(root, name, (flat, text, at) => {
    const row = isWordAt(text, at, name.length) ? flat.identifierEndingAt(at + name.length) : 0;
    return row !== 0 && (!test || test(flat, row)) && flat.name(row) === name ? row : 0;
  });
}

const QUOTES = ["'", '"', "`"];

/** The strings in a file that have exactly this text, as a key in quotes has. */
export const stringsWithText = (root: Node, value: string): Node[] =>
  foundAt(root, value, (flat, text, at) => {
    const row = QUOTES.includes(text[at + value.length]) ? flat.stringEndingAt(at + value.length + 1) : 0;
    return row !== 0 && flat.end(row) - flat.pos(row) > value.length + 1 && flat.node<Identifier>(row).text === value ? row : 0;
  });

export const isNestedWithin = (tree: SourceFile, depth: number): boolean => flatTreeOf(tree).rows <= depth || nestingDepth(tree) <= depth;

export const nestingDepth = memoize((tree: SourceFile): number => {
  const flat = flatTreeOf(tree);
  const depths = new Uint32Array(flat.rows);
  let deepest = 0;
  for (let row = ROOT + 1; row < flat.rows; row++) {
    depths[row] = depths[flat.parent(row)] + (flat.isList(row) ? 0 : 1);
    if (depths[row] > deepest) deepest = depths[row];
  }
  return deepest;
});
