// The layout in which the compiler sends a tree: a table with a row for each node, and the strings that the rows name.
import { isAscii } from "node:buffer";
import type { Node } from "typescript/ast";

export interface EncodedFile {
  view: DataView;
  _offsetNodes: number;
  _offsetStringTable: number;
  _offsetStringTableOffsets: number;
  _offsetExtendedData: number;
  getOrCreateNodeAtIndex(index: number): Node;
  /** All of its strings in one, where a byte is a character; else their bytes. */
  strings?: string | Buffer;
}

export const ROW = 28;
/** Where the cells of a row start, after that of its kind. */
export enum Cell {
  pos = 4,
  end = 8,
  next = 12,
  parent = 16,
  data = 20,
  flags = 24,
}
/** The kind of a row that stands for a list of nodes. */
export const LIST = -1;
/** The bits of an identifier's data that say which string it has. */
export const STRING_INDEX = 0xffffff;

/** A lone surrogate decodes as the first, and a byte-order mark is the client's to keep or drop. */
const NEEDS_CLIENT = /[\uFFFD\uFEFF]/;

function stringsOf({ view, _offsetStringTable: start, _offsetExtendedData: end }: EncodedFile): string | Buffer {
  const bytes = Buffer.from(view.buffer, view.byteOffset + start, end - start);
  return isAscii(bytes) ? bytes.toString("latin1") : bytes;
}

/** Nothing for a string that only the compiler's client decodes rightly. An identifier is never one. */
export function stringAt(file: EncodedFile, index: number): string | undefined {
  const { view } = file;
  const at = file._offsetStringTableOffsets + index * 4;
  const start = view.getUint32(at, true);
  const end = view.getUint32(at + 4, true);
  const strings = (file.strings ??= stringsOf(file));
  if (typeof strings === "string") return strings.slice(start, end);
  const decoded = strings.toString("utf8", start, end);
  return NEEDS_CLIENT.test(decoded) ? undefined : decoded;
}

/** The same for a string literal, whose data says where the index of its string is. */
export const literalAt = (file: EncodedFile, data: number): string | undefined =>
  stringAt(file, file.view.getUint32(file._offsetExtendedData + (data & STRING_INDEX), true));
