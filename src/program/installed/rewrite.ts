import type { Node, SourceFile } from "typescript/ast";
import type { Origin } from "./origins.js";

/** New text, or a node of the old text with the replacements inside it made. */
export type Piece = string | Node;

interface Replacement {
  start: number;
  end: number;
  pieces: readonly Piece[];
  inProgress?: boolean;
}

export const joined = (pieces: readonly (Piece | Piece[])[], separator = ", "): Piece[] =>
  pieces.flatMap((piece, index) => (index === 0 ? [piece] : [separator, piece]).flat());

/** Replaces and moves nodes of a file, and remembers where each part of the result came from. */
export class Rewrite {
  private readonly replacements = new Map<Node, Replacement>();

  constructor(readonly tree: SourceFile) {}

  /** The first replacement of a node stands. */
  replace(node: Node, ...pieces: Piece[]): void {
    if (!this.replacements.has(node)) this.replacements.set(node, { start: node.getStart(), end: node.end, pieces });
  }

  /** The new text, unless nothing was replaced. */
  result(): { text: string; origin: Origin } | undefined {
    if (this.replacements.size === 0) return undefined;
    const ordered = [...this.replacements.values()].sort((a, b) => a.start - b.start || b.end - a.end);
    const parts: { at: number; from: number; length: number }[] = [];
    let text = "";
    const copy = (from: number, to: number): void => {
      parts.push({ at: text.length, from, length: to - from });
      text += this.tree.text.slice(from, to);
    };
    const render = (start: number, end: number): void => {
      let cursor = start;
      for (let index = firstFrom(ordered, start); index < ordered.length && ordered[index].start < end; index++) {
        const replacement = ordered[index];
        if (replacement.start < cursor || replacement.end > end || replacement.inProgress) continue;
        copy(cursor, replacement.start);
        replacement.inProgress = true;
        for (const piece of replacement.pieces) {
          if (typeof piece === "string") text += piece;
          else render(piece.getStart(), piece.end);
        }
        replacement.inProgress = false;
        cursor = replacement.end;
      }
      copy(cursor, end);
    };
    render(0, this.tree.text.length);
    const origin: Origin = (offset) => {
      const { at, from, length } = parts.findLast((part) => part.at <= offset)!;
      return from + Math.min(offset - at, length);
    };
    return { text, origin };
  }
}

function firstFrom(ordered: readonly Replacement[], start: number): number {
  let [low, high] = [0, ordered.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ordered[middle].start < start) low = middle + 1;
    else high = middle;
  }
  return low;
}
