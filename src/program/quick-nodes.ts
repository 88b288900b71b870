// The compiler's client works out a node's kind, text and children anew on every read, and its lists are exotic arrays
// that V8 cannot optimize. So trees get nodes that do less. test/project checks that they agree with the client's own.
import { type Node, type SourceFile, SyntaxKind } from "typescript/ast";
import { type HoldsMemos, memoize } from "../workspace/memo.js";
import { Cell, type EncodedFile, LIST, literalAt, ROW, STRING_INDEX, stringAt } from "./encoded-tree.js";

interface ClientNode {
  kind: number;
  parent: ClientNode;
  index: number;
  view: DataView;
  _byteIndex: number;
  _sourceFile: ClientFile;
  hasChildren(): boolean;
  getString(index: number): string;
  getOrCreateChildAtNodeIndex(row: number): unknown;
}

interface QuickNode extends ClientNode, HoldsMemos {
  knownText: string | undefined;
}

interface ClientFile extends EncodedFile, ClientNode, HoldsMemos {
  /** By row. The client's own walks keep their lists here too. */
  nodes: (ClientNode | undefined)[];
  lists?: Map<number, readonly ClientNode[]>;
}

const CHILD_MASK = 0xff;
const HOLDS_NO_MASK = 0xc0000000;
const KINDS = 512;

function QuickNode(this: QuickNode, file: ClientFile, row: number, at: number, parent: ClientNode): void {
  this.kind = file.view.getUint32(at, true);
  this.parent = parent;
  this.index = row;
  this._sourceFile = file;
  this.knownText = undefined;
  this.memos = null;
}

const Quick = QuickNode as unknown as new (...args: Parameters<typeof QuickNode>) => QuickNode;

function nodeAt(file: ClientFile, row: number): ClientNode {
  const known = file.nodes[row];
  if (known) return known;
  const { view, _offsetNodes: table } = file;
  const at = table + row * ROW;
  let above = view.getUint32(at + Cell.parent, true);
  if (view.getInt32(table + above * ROW, true) === LIST) above = view.getUint32(table + above * ROW + Cell.parent, true);
  return (file.nodes[row] = new Quick(file, row, at, above === row ? file : nodeAt(file, above)));
}

const cellOf = ({ _sourceFile: file, index }: ClientNode, cell: Cell): number =>
  file.view.getInt32(file._offsetNodes + index * ROW + cell, true);

function plainText(node: ClientNode): string | undefined {
  const file = node._sourceFile;
  const data = cellOf(node, Cell.data);
  if (node.kind === SyntaxKind.Identifier) return stringAt(file, data & STRING_INDEX);
  return node.kind === SyntaxKind.StringLiteral ? literalAt(file, data) : undefined;
}

const NO_NODES: readonly ClientNode[] = [];

/** A list comes as a plain array, with no position. */
function listAt(file: ClientFile, row: number): readonly ClientNode[] {
  const { view, _offsetNodes: table } = file;
  const length = view.getUint32(table + row * ROW + Cell.data, true);
  if (length === 0) return NO_NODES;
  if (length === 1) return [nodeAt(file, row + 1)];
  const known = (file.lists ??= new Map()).get(row);
  if (known) return known;
  const list: ClientNode[] = [];
  for (let item = row + 1; list.length < length; item = view.getUint32(table + item * ROW + Cell.next, true)) list.push(nodeAt(file, item));
  // An array that grew by pushing has spare room, and most lists are short.
  const exact = list.slice();
  file.lists.set(row, exact);
  return exact;
}

/** A bit of a node's mask is set for each child that is present. */
function childAt(node: ClientNode, order: number): unknown {
  const { index, _sourceFile: file } = node;
  const { view, _offsetNodes: table } = file;
  const data = view.getInt32(table + index * ROW + Cell.data, true);
  const mask = data & HOLDS_NO_MASK ? (node.hasChildren() ? CHILD_MASK : 0) : data & CHILD_MASK;
  if (!(mask & (1 << order))) return undefined;
  let row = index + 1;
  for (let earlier = 0; earlier < order; earlier++) if (mask & (1 << earlier)) row = view.getUint32(table + row * ROW + Cell.next, true);
  return view.getInt32(table + row * ROW, true) === LIST ? listAt(file, row) : nodeAt(file, row);
}

type Getter = (this: unknown) => unknown;

/** The client does not export its table of children, so its own getter is asked where each kind has that child. */
function childGetter(client: object, original: Getter): Getter {
  const [UNASKED, ABSENT] = [-2, -1];
  const orders = new Int8Array(KINDS).fill(UNASKED);
  const orderIn = (kind: number): number => {
    const probe = Object.create(client, { kind: { value: kind }, getChildAtOrder: { value: (order: number) => order } });
    return (original.call(probe) as number | undefined) ?? ABSENT;
  };
  return function (this: unknown) {
    const { kind } = this as ClientNode;
    const order = orders[kind] === UNASKED ? (orders[kind] = orderIn(kind)) : orders[kind];
    return order === ABSENT ? undefined : childAt(this as ClientNode, order);
  };
}

function givesChild(getter: Getter): boolean {
  try {
    return getter.call({ getNamedChild: () => givesChild }) === givesChild;
  } catch {
    return false;
  }
}

function quickPrototype(client: ClientNode): object {
  const own = Object.getOwnPropertyDescriptors(client) as Record<string, PropertyDescriptor>;
  const quick = Object.create(client, { kind: { writable: true } });
  quick.getSourceFile = function (this: QuickNode) {
    return this._sourceFile;
  };
  for (const [name, { get }] of Object.entries(own))
    if (get && givesChild(get)) Object.defineProperty(quick, name, { get: childGetter(client, get) });
  const getters: Record<string, (this: QuickNode) => unknown> = {
    sourceFile() {
      return this._sourceFile;
    },
    flags() {
      return cellOf(this, Cell.flags) >>> 0;
    },
    view() {
      return this._sourceFile.view;
    },
    _byteIndex() {
      return this._sourceFile._offsetNodes + this.index * ROW;
    },
    pos() {
      return cellOf(this, Cell.pos);
    },
    end() {
      return cellOf(this, Cell.end);
    },
    text() {
      if (this.knownText !== undefined) return this.knownText;
      return (this.knownText = plainText(this) ?? own.text.get!.call(this));
    },
  };
  for (const [name, get] of Object.entries(getters)) Object.defineProperty(quick, name, { get });
  return quick;
}

/** The client reads these from a tree's header several times to file the tree away, and again for each question about a node. */
function keepIdentity(file: ClientFile): void {
  for (const name of ["fileName", "path", "contentHash", "nodeId"]) {
    const { get } = Object.getOwnPropertyDescriptor(file, name)!;
    const known = memoize((tree: ClientFile): unknown => get!.call(tree));
    Object.defineProperty(file, name, {
      get(this: ClientFile) {
        return known(this);
      },
    });
  }
}

/** The client does not export its classes, so they are reached through a tree. */
export function quickenNodes(tree: SourceFile): void {
  const file = Object.getPrototypeOf(tree) as ClientFile;
  const node = Object.getPrototypeOf(file) as ClientNode;
  if (Object.getPrototypeOf(QuickNode.prototype) === node) return;
  QuickNode.prototype = quickPrototype(node);
  file.memos = null;
  keepIdentity(file);
  const { getString, getOrCreateChildAtNodeIndex } = node;
  node.getString = function (index) {
    return stringAt(this._sourceFile, index) ?? getString.call(this, index);
  };
  node.getOrCreateChildAtNodeIndex = function (row) {
    const isList = this.view.getInt32(this._sourceFile._offsetNodes + row * ROW, true) === LIST;
    return isList ? getOrCreateChildAtNodeIndex.call(this, row) : nodeAt(this._sourceFile, row);
  };
  file.getOrCreateNodeAtIndex = function (row) {
    return nodeAt(this, row) as unknown as Node;
  };
  const { get: statements } = Object.getOwnPropertyDescriptor(node, "statements")!;
  Object.defineProperty(file, "statements", { get: childGetter(node, statements!) });
}
