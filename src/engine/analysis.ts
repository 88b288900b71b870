import type { ClassFields, ConfiguredTransform } from "../config/transform-options.js";
import type { Location } from "../workspace/location.js";
import type { Report, Rule } from "../rule.js";

export interface AnalyserOptions {
  cwd: string;
  /** The tsconfig to use for every file, as an absolute path to the file or its folder. */
  project?: string;
  /** Keeps whole projects loaded between requests and notices edits, for editors and ESLint. */
  keepOpen?: boolean;
  /** `false` loads and reads everything. The findings are the same, only slower. */
  shortcuts?: boolean;
}

export interface AnalysisRequest {
  /** Absolute paths of the files to report on. */
  files: readonly string[];
  rules: readonly Rule[];
  /** Text to use in place of what is on disk, by absolute path; `null` hides a file. */
  overlays?: ReadonlyMap<string, string | null>;
  classFields?: (file: string) => ClassFields;
  transforms?: readonly ConfiguredTransform[];
  onProgress?: (filesDone: number, filesInAll: number) => void;
}

/** What a rule reported, before severities, suppressions and the baseline apply. */
export interface RawFinding extends Report {
  rule: string;
  /** What the finding is about, such as `Invoice.total`. It stays the same when lines move. */
  subject: string;
}

export interface Analysis {
  findings: RawFinding[];
  classes: number;
  /** Things the user should know that are not findings, each a sentence. */
  notes: string[];
  /** Requested files that were past a limit and not checked. */
  skipped: string[];
  /** The comments of the requested files that contain `fieldlint-`, delimiters included. */
  directiveComments: Location[];
  /** The text that was analysed, for any file that a location names. */
  textOf(file: string): string;
}
