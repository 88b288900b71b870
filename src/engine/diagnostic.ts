import { compareText } from "../config/paths.js";
import type { Edit } from "../workspace/location.js";
import type { FileSpan, Span } from "./lines.js";

export type Severity = "error" | "warn";

export interface RelatedLocation extends FileSpan {
  message: string;
}

export interface DiagnosticFix {
  description: string;
  /** Each range is given twice: as offsets into the text without its byte-order mark, and as lines and columns. */
  edits: (Edit & Span)[];
}

export interface Diagnostic extends FileSpan {
  rule: string;
  severity: Severity;
  message: string;
  related: RelatedLocation[];
  help: string | null;
  fix: DiagnosticFix | null;
  /** What the finding is about, such as `Invoice.total`. It stays the same when lines move. */
  subject: string;
}

/** Where in its file the class starts that a diagnostic is about. One about a use of a class has none. */
export type ClassOf = (diagnostic: Diagnostic) => number | undefined;

export interface Summary {
  files: number;
  classes: number;
  errors: number;
  warnings: number;
}

export function byPosition(a: Diagnostic, b: Diagnostic): number {
  return (
    compareText(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column ||
    compareText(a.rule, b.rule) ||
    compareText(a.message, b.message)
  );
}
