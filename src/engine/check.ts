import path from "node:path";
import { FieldlintError } from "../config/failure.js";
import { relativePath } from "../config/paths.js";
import { validateOptions, type CheckOptions } from "./check-options.js";
import type { Diagnostic, Summary } from "./diagnostic.js";
import { runCheck } from "./run-check.js";
import { writeFiles } from "./write-files.js";

export interface CheckResult {
  version: 1;
  /** Sorted by position. After `fix`, those that remain. */
  diagnostics: Diagnostic[];
  summary: Summary;
  /** What the command would print on stderr, such as imports that did not resolve. */
  notes: string[];
  /** The files that `fix` rewrote, relative to `cwd`. */
  fixedFiles: string[];
}

/**
 * Checks files as the command does. It prints nothing, never exits the process, and leaves no child process.
 * It rejects with a `FieldlintError` where the command would exit 2.
 */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  validateOptions(options);
  if (options.fix && options.contents)
    throw new FieldlintError(
      "The option 'fix' writes to disk, so it cannot be used with 'contents'. Apply each diagnostic's 'fix' instead.",
    );
  const cwd = path.resolve(options.cwd ?? ".");
  const { afterFixes, fixedFiles, newBaseline, notes } = await runCheck({ ...options, cwd });
  writeFiles(newBaseline ? [...fixedFiles, newBaseline] : fixedFiles, cwd);
  const { diagnostics, summary } = afterFixes;
  return { version: 1, diagnostics, summary, notes, fixedFiles: fixedFiles.map(({ file }) => relativePath(cwd, file)) };
}
