import type { AbsolutePath } from "../config/paths.js";
import type { ChoicesByFile } from "../config/compiler-names.js";
import type { ConfiguredTransform } from "../config/transform-options.js";
import type { SeenFolders } from "../workspace/folders.js";
import type { Location } from "../workspace/location.js";
import type { Report, Rule } from "../rule.js";
import type { Note, Notes } from "./notes.js";

export interface AnalyserOptions {
  cwd: AbsolutePath;
  /** The tsconfig to use for every file, as the file or its folder. */
  project?: AbsolutePath;
  /** Keeps whole projects loaded between requests and notices edits, for editors and ESLint. */
  keepOpen?: boolean;
  /** `false` loads and reads everything. The findings are the same, only slower. */
  shortcuts?: boolean;
  /** Not for `keepOpen`, where folders change between requests. */
  seenFolders?: SeenFolders;
}

export interface AnalysisRequest extends ChoicesByFile {
  /** The files to report on. */
  files: readonly AbsolutePath[];
  rules: readonly Rule[];
  /** Text to use in place of what is on disk; `null` hides a file. */
  overlays?: ReadonlyMap<AbsolutePath, string | null>;
  transforms?: readonly ConfiguredTransform[];
  /** Lets several requests share their notes. */
  notes?: Notes;
  onProgress?: (filesDone: number, filesInAll: number) => void;
}

/** What a rule reported, before severities, suppressions and the baseline apply. */
export interface RawFinding extends Report {
  rule: string;
  /** What the finding is about, such as `Invoice.total`. It stays the same when lines move. */
  subject: string;
  /** For a finding about a class itself, where that class starts in the file. */
  classAt?: number;
}

export interface Analysis {
  findings: RawFinding[];
  classes: number;
  notes: Note[];
  /** Requested files that were not checked, because of a limit or an internal error. */
  skipped: string[];
  /** The comments of the requested files that contain `fieldlint-`, delimiters included. */
  directiveComments: Location[];
  /** The text that was analysed, for any file that a location names. */
  textOf(file: string): string;
}
