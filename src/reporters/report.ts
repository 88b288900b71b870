import type { ClassOf, Diagnostic, Summary } from "../engine/diagnostic.js";
import type { LinesOf } from "../engine/lines.js";
import type { Note } from "../engine/notes.js";
import type { Rule } from "../rule.js";
import type { Palette } from "./palette.js";

/** Everything that a format may show. */
export interface RunReport {
  diagnostics: readonly Diagnostic[];
  summary: Summary;
  /** The findings that the baseline hid. */
  baselined: number;
  notes: readonly Note[];
  /** The run exits 2 although it has a report. */
  failed: boolean;
  /** The settings file of the current folder. */
  settingsFile?: string;
  linesOf: LinesOf;
  classOf: ClassOf;
  cwd: string;
  /** The folder that a CI service resolves paths from. */
  checkout: string;
  rules: readonly Rule[];
  /** A rule's page in Markdown, if it has one. */
  pageOf(rule: string): string | undefined;
  version: string;
  palette: Palette;
}
