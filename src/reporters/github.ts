import { diagnosticsForCi } from "./for-ci.js";
import { printable, printablePlace } from "./printable.js";
import type { RunReport } from "./report.js";

function escapeData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

/** Workflow commands, which GitHub Actions turns into annotations. */
export function github(report: RunReport): string {
  const gaps = report.notes
    .filter(({ gap }) => gap)
    .map(({ message }) => `::warning title=fieldlint (incomplete check)::${escapeData(message)}\n`);
  const annotations = diagnosticsForCi(report).map((diagnostic) => {
    const { rule, severity, message, file, line, column, endLine, endColumn, related, help } = diagnostic;
    // GitHub rejects columns on an annotation of several lines.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = Object.entries({ file, line, endLine, ...columns, title: `fieldlint (${rule})` }).map(
      ([key, value]) => `${key}=${escapeProperty(String(value))}`,
    );
    // The job's log shows only the text, so it repeats the place.
    const text = [
      `${printablePlace(diagnostic)}: ${printable(message)}`,
      ...related.map((cause) => `${printablePlace(cause)}: ${printable(cause.message)}`),
      ...(help ? [`help: ${printable(help)}`] : []),
    ];
    return `::${severity === "warn" ? "warning" : "error"} ${properties.join(",")}::${escapeData(text.join("\n"))}\n`;
  });
  return [...annotations, ...gaps].join("");
}
