import { printable } from "./printable.js";

/** A longer cell, such as a large type, overflows instead of widening every row. */
const MAX_COLUMN_WIDTH = 60;

/** Lines up cells in columns. */
export function table(rows: readonly (readonly string[])[], indent = ""): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    row.forEach(({ length }, column) => (widths[column] = Math.max(widths[column] ?? 0, length > MAX_COLUMN_WIDTH ? 0 : length)));
  }
  return cells.map((row) => {
    const line = row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd();
    // GitHub reads a line that starts with `::` as a command.
    return indent + line.replace(/^(\s*):(?=:)/, "$1\\u003a");
  });
}
