import { resolvePath } from "../config/paths.js";
import type { Diagnostic } from "../engine/diagnostic.js";
import type { FileSpan } from "../engine/lines.js";
import { excerptOf } from "./code-frame.js";
import { printable, printablePlace } from "./printable.js";
import type { RunReport } from "./report.js";
import { summaryLine } from "./summary-line.js";

function block(diagnostic: Diagnostic, { cwd, linesOf, palette }: RunReport): string {
  const { rule, severity, message, related, help, fix } = diagnostic;
  const margin = " ".repeat(related.reduce((widest, { line }) => Math.max(widest, String(line).length), String(diagnostic.line).length));
  const bar = `${margin} ${palette.frame("|")}`;

  function frame(arrow: string, span: FileSpan, underline: (width: number) => string): string[] {
    const { code, indent, width } = excerptOf(linesOf(resolvePath(cwd, span.file)), span);
    return [
      `${margin}${palette.frame(arrow)} ${printablePlace(span)}`,
      bar,
      `${palette.frame(`${String(span.line).padStart(margin.length)} |`)} ${code}`,
      `${bar} ${" ".repeat(indent)}${underline(width)}`,
    ];
  }
  const footnote = (label: string, text: string): string =>
    `${margin} ${palette.frame("=")} ${palette.help(`${label}:`)} ${printable(text)}`;

  return [
    `${palette[severity](`${severity === "warn" ? "warning" : "error"}[${rule}]`)}: ${palette.strong(printable(message))}`,
    ...frame("-->", diagnostic, (width) => palette[severity]("^".repeat(width))),
    ...related.flatMap((cause) => frame(":::", cause, (width) => palette.frame(`${"-".repeat(width)} ${printable(cause.message)}`))),
    ...(help || fix ? [bar] : []),
    ...(help ? [footnote("help", help)] : []),
    ...(fix ? [footnote("fix", fix.description)] : []),
  ].join("\n");
}

export function pretty(report: RunReport): string {
  return `${[...report.diagnostics.map((diagnostic) => block(diagnostic, report)), summaryLine(report)].join("\n\n")}\n`;
}
