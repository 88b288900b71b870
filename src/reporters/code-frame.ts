import type { Lines, Span } from "../engine/lines.js";
import { printable } from "./printable.js";

const MAX_LENGTH = 140;
const LEAD_IN = 40;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;

/** A source line as a terminal shows it, and the cells of it that a span covers. */
export interface Excerpt {
  code: string;
  indent: number;
  width: number;
}

function shown(text: string): string {
  return printable(text.replaceAll("\t", "    ")).replace(/\p{Cs}/gu, "");
}

function cellsOf(text: string): number {
  let cells = 0;
  for (const character of shown(text)) cells += ZERO_WIDTH.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return cells;
}

/** The first line of a span. A very long line is cut down to the part around it. */
export function excerptOf(lines: Lines, { line, column, endLine, endColumn }: Span): Excerpt {
  const text = lines.textOf(line);
  const start = column - 1;
  const from = text.length > MAX_LENGTH && start > MAX_LENGTH - LEAD_IN ? start - LEAD_IN : 0;
  const to = from + MAX_LENGTH;
  const end = Math.min(endLine === line ? endColumn - 1 : text.trimEnd().length, to);
  const ellipsis = from > 0 ? "…" : "";
  return {
    code: ellipsis + shown(text.slice(from, to).trimEnd()) + (to < text.length ? "…" : ""),
    indent: ellipsis.length + cellsOf(text.slice(from, start)),
    width: Math.max(1, cellsOf(text.slice(start, end))),
  };
}
