import path from "node:path";
import { relativePath, resolvePath } from "../config/paths.js";
import { SETTINGS_FILE_NAME } from "../config/settings.js";
import { count } from "../config/wording.js";
import type { Diagnostic } from "../engine/diagnostic.js";
import type { FileSpan } from "../engine/lines.js";
import { excerptOf } from "./code-frame.js";
import { fieldOf, type Fold, foldsOf } from "./folds.js";
import { printable, printablePlace } from "./printable.js";
import type { RunReport } from "./report.js";
import { summaryLine } from "./summary-line.js";

const MOST_PLACES = 3;

function heading({ severity, rule }: Diagnostic, message: string, { palette }: RunReport): string {
  return `${palette[severity](`${severity === "warn" ? "warning" : "error"}[${rule}]`)}: ${palette.strong(printable(message))}`;
}

function describeOthers(others: readonly Diagnostic[]): string {
  const fields = others.map((other) => `'${fieldOf(other)}' (line ${other.line})`);
  return `The same holds for ${count(others.length, "more field")}: ${fields.join(", ")}.`;
}

function block([diagnostic, ...others]: Fold["diagnostics"], report: RunReport): string {
  const { cwd, linesOf, palette } = report;
  const { severity, message, related, help, fix } = diagnostic;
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
    heading(diagnostic, message, report),
    ...frame("-->", diagnostic, (width) => palette[severity]("^".repeat(width))),
    ...related.flatMap((cause) => frame(":::", cause, (width) => palette.frame(`${"-".repeat(width)} ${printable(cause.message)}`))),
    ...(help || fix || others.length > 0 ? [bar] : []),
    ...(others.length > 0 ? [footnote("also", describeOthers(others))] : []),
    ...(help ? [footnote("help", help)] : []),
    ...(fix ? [footnote("fix", fix.description)] : []),
  ].join("\n");
}

function unparsedFolder(folder: string, diagnostics: Fold["diagnostics"], report: RunReport): string {
  const { cwd, settingsFile = resolvePath(cwd, SETTINGS_FILE_NAME), palette } = report;
  const pattern = relativePath(path.dirname(settingsFile), resolvePath(cwd, folder));
  const message = `${diagnostics.length} files under '${folder}' do not parse, so their classes are not checked.`;
  const help = `If they are broken on purpose, add "exclude": [${JSON.stringify(pattern)}] to '${relativePath(cwd, settingsFile)}'. --format compact lists them all.`;
  return [
    heading(diagnostics[0], message, report),
    ...diagnostics.slice(0, MOST_PLACES).map((diagnostic) => ` ${palette.frame("-->")} ${printablePlace(diagnostic)}`),
    `     and ${diagnostics.length - MOST_PLACES} more`,
    `  ${palette.frame("=")} ${palette.help("help:")} ${printable(help)}`,
  ].join("\n");
}

export function pretty(report: RunReport): string {
  const blocks = foldsOf(report).map(({ diagnostics, folder }) =>
    folder === undefined ? block(diagnostics, report) : unparsedFolder(folder, diagnostics, report),
  );
  return `${[...blocks, summaryLine(report)].join("\n\n")}\n`;
}
