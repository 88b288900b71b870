// The compiler's client decodes a node's text on every read, and its lists are exotic arrays that V8 cannot optimize.
// Together they cost a tenth of a run, so two of its methods are replaced. test/project checks that they agree.
import type { Node, SourceFile } from "typescript/ast";
import { CELL, LIST, ROW } from "./node-scan.js";

interface ClientNode {
  view: DataView;
  index: number;
  childMask: number;
  _sourceFile: ClientFile;
  hasChildren(): boolean;
  getString(index: number): string;
  getChildAtOrder(order: number): unknown;
}

interface ClientFile {
  _offsetNodes: number;
  _offsetStringTable: number;
  _offsetStringTableOffsets: number;
  getOrCreateNodeAtIndex(index: number): Node;
  bytes?: Buffer;
  strings?: Map<number, string>;
  lists?: Map<number, readonly Node[]>;
}

/** A lone surrogate decodes as the first, and a byte-order mark is the client's to keep or drop. */
const NEEDS_CLIENT = /[\uFFFD\uFEFF]/;

const quickString = (original: ClientNode["getString"]): ClientNode["getString"] =>
  function (this: ClientNode, index) {
    const { view, _sourceFile: file } = this;
    const known = (file.strings ??= new Map()).get(index);
    if (known !== undefined) return known;
    const [at, table] = [file._offsetStringTableOffsets + index * 4, file._offsetStringTable];
    file.bytes ??= Buffer.from(view.buffer, view.byteOffset, view.byteLength);
    const start = table + view.getUint32(at, true);
    const end = table + view.getUint32(at + 4, true);
    const decoded = file.bytes.toString("utf8", start, end);
    const text = NEEDS_CLIENT.test(decoded) ? original.call(this, index) : decoded;
    file.strings.set(index, text);
    return text;
  };

function listAt(view: DataView, file: ClientFile, row: number): readonly Node[] {
  const known = (file.lists ??= new Map()).get(row);
  if (known) return known;
  const table = file._offsetNodes;
  const list: Node[] = [];
  for (let left = view.getUint32(table + row * ROW + CELL.data, true), item = row + 1; left > 0; left--) {
    list.push(file.getOrCreateNodeAtIndex(item));
    item = view.getUint32(table + item * ROW + CELL.next, true);
  }
  file.lists.set(row, list);
  return list;
}

/** A bit of the mask is set for each child that is present. A list comes as a plain array, with no position. */
function childAtOrder(this: ClientNode, order: number): unknown {
  const { view, _sourceFile: file, childMask } = this;
  if (!(childMask & (1 << order)) || !this.hasChildren()) return undefined;
  let row = this.index + 1;
  for (let earlier = 0; earlier < order; earlier++)
    if (childMask & (1 << earlier)) row = view.getUint32(file._offsetNodes + row * ROW + CELL.next, true);
  return view.getUint32(file._offsetNodes + row * ROW, true) === LIST ? listAt(view, file, row) : file.getOrCreateNodeAtIndex(row);
}

/** The client does not export its node class, so it is reached through a tree. */
export function quickenNodes(tree: SourceFile): void {
  const node = Object.getPrototypeOf(Object.getPrototypeOf(tree)) as ClientNode;
  if (node.getChildAtOrder === childAtOrder) return;
  node.getChildAtOrder = childAtOrder;
  node.getString = quickString(node.getString);
}
