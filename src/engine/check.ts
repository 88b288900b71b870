import { FieldlintError } from "../config/failure.js";
import { requireSupportedNode } from "../config/node-version.js";
import { realPath, relativePath } from "../config/paths.js";
import { validateOptions, type CheckOptions } from "./check-options.js";
import type { Diagnostic, Summary } from "./diagnostic.js";
import { gapsOf, messagesOf } from "./notes.js";
import { runCheck } from "./run-check.js";
import { writeFiles } from "./write-files.js";

export interface CheckResult {
  version: 1;
  /** Sorted by position. After `fix`, those that remain. */
  diagnostics: Diagnostic[];
  summary: Summary;
  /** What the command would print on stderr, such as imports that did not resolve. */
  notes: string[];
  /** `false` when a note says that part of the code went unchecked. */
  complete: boolean;
  /** The files that `fix` rewrote, relative to `cwd`. */
  fixedFiles: string[];
}

/** The check ran, but must not pass: an internal error skipped some files, or `failOnIncomplete` applies. */
export class IncompleteCheckError extends FieldlintError {
  constructor(
    { message, cause }: Error,
    /** What was found in the rest. */
    readonly result: CheckResult,
  ) {
    super(message, { cause });
  }
}

/**
 * Checks files as the command does. It prints nothing, never exits the process, and leaves no child process.
 * It rejects with a `FieldlintError` where the command would exit 2.
 */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  requireSupportedNode();
  validateOptions(options);
  if (options.fix && options.contents)
    throw new FieldlintError(
      "The option 'fix' writes to disk, so it cannot be used with 'contents'. Apply each diagnostic's 'fix' instead.",
    );
  const cwd = realPath(options.cwd ?? ".");
  const { afterFixes, fixedFiles, newBaseline, notes, failure } = await runCheck({ ...options, cwd });
  writeFiles(newBaseline ? [...fixedFiles, newBaseline] : fixedFiles, cwd);
  const { diagnostics, summary } = afterFixes;
  const result: CheckResult = {
    version: 1,
    diagnostics,
    summary,
    notes: messagesOf(notes),
    complete: gapsOf(notes).length === 0,
    fixedFiles: fixedFiles.map(({ file }) => relativePath(cwd, file)),
  };
  if (failure) throw new IncompleteCheckError(failure, result);
  return result;
}
