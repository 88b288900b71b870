// The only code that reads the compiler's encoded tree. Visiting nodes through the API builds an object for each;
// reading the flat table is some fifty times faster and cannot overflow the stack. test/project checks that they agree.
import { type Identifier, type Node, NodeFlags, type SourceFile, SyntaxKind } from "typescript/ast";
import { memoize } from "../workspace/memo.js";

interface EncodedFile {
  view: DataView;
  _offsetNodes: number;
  getOrCreateNodeAtIndex(index: number): Node;
}

const ROW = 28;
const END = 8;
const PARENT = 16;
const FLAGS = 24;
const LIST = 0xffffffff;
/** Syntax that the compiler made up from JSDoc comments. */
const MADE_UP = NodeFlags.Reparsed | NodeFlags.JSDoc;

function scan(root: Node, kinds: readonly SyntaxKind[], endsRight?: (end: number) => boolean): Node[] {
  const file = root.getSourceFile() as unknown as EncodedFile;
  const { view, _offsetNodes: table } = file;
  const first = (root as unknown as { index: number }).index;
  const [only, last] = [kinds.length === 1 ? kinds[0] : undefined, view.byteLength];
  const found: Node[] = [];
  for (let index = first + 1, row = table + index * ROW; row < last; index++, row += ROW) {
    if (view.getUint32(row + PARENT, true) < first) break;
    const kind = view.getUint32(row, true);
    if (only === undefined ? !kinds.includes(kind) : kind !== only) continue;
    if (!(view.getUint32(row + FLAGS, true) & MADE_UP) && (!endsRight || endsRight(view.getInt32(row + END, true))))
      found.push(file.getOrCreateNodeAtIndex(index));
  }
  return found;
}

/** The nodes of some kinds below `root`, in source order. */
export const nodesOfKind = <Found extends Node = Node>(root: Node, ...kinds: SyntaxKind[]): Found[] => scan(root, kinds) as Found[];

export function identifiersNamed(root: Node, name: string): Identifier[] {
  const { text } = root.getSourceFile();
  const candidates = scan(root, [SyntaxKind.Identifier], (end) => text.startsWith(name, end - name.length)) as Identifier[];
  return candidates.filter((identifier) => identifier.text === name);
}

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
