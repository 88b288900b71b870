import { describeError, FieldlintError } from "../config/failure.js";
import type { FileModel } from "../model/types.js";
import { isCompilerDeath } from "../program/compiler.js";
import { NeedsFiles } from "../program/project.js";
import { Registry } from "../transforms/registry.js";
import { isFlow } from "../workspace/sources.js";
import type { AnalysisRequest } from "./analysis.js";
import { CompilerReview } from "./compiler-review.js";
import { OpenProject } from "./open-project.js";
import { type FileResult, RuleRunner } from "./run-rules.js";

/** A file's findings, or the internal error that stopped its check. */
export type Outcome = FileResult | { failure: unknown };

type GroupRequest = Pick<AnalysisRequest, "rules" | "transforms"> & { onProgress(filesDone: number): void };

/** A fault that hits every file would otherwise have the model built again for each. */
const MOST_FRESH_STARTS = 5;

/** Whether an error is fieldlint's own fault, and leaves the compiler able to go on. */
export const isInternalError = (error: unknown): boolean => !(error instanceof FieldlintError) && !isCompilerDeath(error);

const skipped = (reason: string): FileResult => ({ findings: [], classes: 0, directiveComments: [], skipped: reason });

type Runner = (file: string, syntaxErrors: FileModel["syntaxErrors"]) => FileResult;

function checkFile(open: OpenProject, runner: Runner, file: string): Outcome {
  try {
    const errors = open.syntaxErrorsIn(file);
    if (errors.length > 0 && isFlow(file, open.project.text(file))) return skipped("it is written in Flow");
    return runner(file, errors);
  } catch (error) {
    if (error instanceof RangeError && /call stack/.test(error.message)) return skipped("its code is too deeply nested to follow");
    if (!isInternalError(error) || (error instanceof NeedsFiles && !open.project.isWhole)) throw error;
    return { failure: error };
  }
}

function prepare(runner: RuleRunner, files: readonly string[]): void {
  for (const file of files) {
    try {
      runner.prepareFor(file);
    } catch (error) {
      // The file's own check meets the same fault, and answers for it.
      if (!isInternalError(error)) throw error;
    }
  }
}

/** Checks the files of one project. An internal error costs only the file that it happens in. */
export function checkGroup(loaded: OpenProject, files: readonly string[], { rules, transforms, onProgress }: GroupRequest): Outcome[] {
  const runnerFor = (open: OpenProject): Runner => {
    const runner = new RuleRunner(open.model, rules, open.watchFor(files));
    if (open.project.isWhole && open === loaded) prepare(runner, files);
    const compilers = new CompilerReview(open.model, rules, transforms);
    return (file, syntaxErrors) => {
      const result = runner.checkFile(file, syntaxErrors);
      const hasCompiledCode = syntaxErrors.length === 0 && result.classes + result.findings.length > 0;
      return hasCompiledCode ? { ...result, findings: compilers.review(file, result.findings) } : result;
    };
  };
  // Classes are modelled first.
  if (loaded.project.isWhole) {
    const withClasses = new Set(loaded.project.index.classFiles);
    loaded.project.expectTrees(loaded.project.importsFirst(files.filter((file) => withClasses.has(file))));
  }
  loaded.project.expectTrees(files);
  let open = loaded;
  let runner = runnerFor(open);
  let failures = 0;
  return files.map((file, index) => {
    try {
      onProgress(index);
    } catch (error) {
      throw new FieldlintError(`The 'onProgress' callback failed: ${describeError(error)}`, { cause: error });
    }
    open.project.keepBusy();
    const outcome = checkFile(open, runner, file);
    if ("failure" in outcome) Registry.forgetValuesOf(open.project);
    // The error may have left a class half modelled, which would give other files wrong findings.
    if ("failure" in outcome && ++failures <= MOST_FRESH_STARTS) {
      open = new OpenProject(open.project, transforms);
      runner = runnerFor(open);
    }
    return outcome;
  });
}
