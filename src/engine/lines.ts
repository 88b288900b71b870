import { relativePath } from "../config/paths.js";
import type { Location } from "../workspace/location.js";

/** Lines and columns count from 1, columns in UTF-16 units. The end is exclusive. */
export interface Span {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface FileSpan extends Span {
  /** Relative to the current folder, with forward slashes. */
  file: string;
}

const LINE_ENDS = /\r\n|[\n\r]/g;
/** ESLint also ends a line at the Unicode separators, which git, editors and SARIF do not. */
export const ESLINT_LINE_ENDS = /\r\n|[\n\r\u2028\u2029]/g;

export class Lines {
  private readonly starts = [0];

  constructor(
    readonly text: string,
    ends = LINE_ENDS,
  ) {
    for (const match of text.matchAll(ends)) this.starts.push(match.index + match[0].length);
  }

  lineAt(offset: number): number {
    let [low, high] = [0, this.starts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  /** The offset of a line. Every line past the last starts just beyond the text. */
  startOf(line: number): number {
    return this.starts[line - 1] ?? this.text.length + 1;
  }

  /** A line without its line end. */
  textOf(line: number): string {
    const whole = this.text.slice(this.startOf(line), this.startOf(line + 1));
    return line < this.starts.length ? whole.slice(0, whole.endsWith("\r\n") ? -2 : -1) : whole;
  }

  spanOf({ start, end }: { start: number; end: number }): Span {
    const [line, endLine] = [this.lineAt(start), this.lineAt(end)];
    return { line, column: start - this.startOf(line) + 1, endLine, endColumn: end - this.startOf(endLine) + 1 };
  }
}

/** The lines of a file, by its absolute path. */
export type LinesOf = (file: string) => Lines;

export function cacheLines(textOf: (file: string) => string, ends?: RegExp): LinesOf {
  const known = new Map<string, Lines>();
  return (file) => {
    let lines = known.get(file);
    if (!lines) known.set(file, (lines = new Lines(textOf(file), ends)));
    return lines;
  };
}

export function fileSpanOf(location: Location, cwd: string, linesOf: LinesOf): FileSpan {
  return { file: relativePath(cwd, location.file), ...linesOf(location.file).spanOf(location) };
}
