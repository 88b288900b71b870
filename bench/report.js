import os from "node:os";

export const seconds = (milliseconds) => `${(milliseconds / 1000).toFixed(2)} s`;
export const mebibytes = (bytes) => (bytes ? `${Math.round(bytes / 2 ** 20)} MiB` : "-");
export const ratio = (value, base) => (value && base ? (value / base).toFixed(2) : "-");

export function describeMachine(runs) {
  const processor = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model ?? os.arch()}`;
  // The load average tells a reader whether other work competed with the tools.
  return `Node ${process.version}, ${os.type()}, ${processor}, load ${os.loadavg()[0].toFixed(1)}; timed runs: ${runs}`;
}

export function describeProject({ name, fileCount, lineCount, namedFile, adjustments }) {
  const summary = `${name}: ${fileCount} files, ${lineCount} lines; named file ${namedFile}`;
  return adjustments.length > 0 ? `${summary}\ntsconfig adjusted for every tool: ${adjustments.join("; ")}` : summary;
}

/** An aligned Markdown table, which reads in a terminal and pastes into the docs. */
export function table(header, rows) {
  const widths = header.map((title, column) => Math.max(title.length, ...rows.map((row) => String(row[column]).length)));
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[0]) : String(cell).padStart(widths[column]));
  const rule = widths.map((width, column) => (column === 0 ? "-" : ":").padStart(width, "-"));
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}
