import { builtinRules } from "../../rules/index.js";
import { describeError, FieldlintError } from "../config/failure.js";
import { classModelOf } from "../model/class-model.js";
import { fileModelOf, unparsedFile } from "../model/file-model.js";
import type { Model } from "../model/model.js";
import type { FileModel } from "../model/types.js";
import type { Screen, UseKind } from "../model/uses/screen.js";
import { usesIn } from "../model/uses/uses.js";
import { commentsContaining } from "../program/comments.js";
import { isCompilerDeath } from "../program/compiler.js";
import { LIMITS } from "../workspace/limits.js";
import type { Location } from "../workspace/location.js";
import { NeedsFiles } from "../program/project.js";
import type { Reporter, Rule } from "../rule.js";
import { MARKER_TAG } from "../transforms/marker-syntax.js";
import type { RawFinding } from "./analysis.js";

export interface FileResult {
  findings: RawFinding[];
  classes: number;
  directiveComments: Location[];
  /** Why the file, or part of it, was not checked. */
  skipped?: string;
  partlySkipped?: string;
}

const DIRECTIVE = "fieldlint-";

function useKindsFor(rules: readonly Rule[]): UseKind[] {
  const some = (hook: keyof Rule): boolean => rules.some((rule) => rule[hook]);
  const wanted: [UseKind, boolean][] = [
    ["new", some("checkCall")],
    ["call", some("checkCall") || some("checkComparison")],
    ["write", some("checkWrite")],
    ["relational", some("checkComparison")],
    ["identity", some("checkIdentity")],
  ];
  return wanted.filter(([, isWanted]) => isWanted).map(([kind]) => kind);
}

/** Runs the rules on the files of one project. */
export class RuleRunner {
  private readonly kinds: UseKind[];
  private readonly onlyBuiltin: boolean;

  constructor(
    private readonly model: Model,
    private readonly rules: readonly Rule[],
    private readonly screen: Screen,
  ) {
    this.kinds = useKindsFor(rules);
    this.onlyBuiltin = rules.every((rule) => builtinRules.includes(rule));
  }

  checkFile(file: string, syntaxErrors: FileModel["syntaxErrors"]): FileResult {
    const { model } = this;
    const { project } = model;
    const result: FileResult = { findings: [], classes: 0, directiveComments: [] };
    const text = project.text(file);
    const kinds = new Set(syntaxErrors.length > 0 ? [] : this.kinds.filter((kind) => this.screen.admits(file, kind)));
    const quietClasses = this.onlyBuiltin ? this.screen.quietClasses?.get(file) : undefined;
    const declares = !project.shortcuts || (quietClasses === undefined && project.scanned(file).mayHaveClass) || text.includes(MARKER_TAG);
    // The tree of a file that does not parse is a guess, so nothing else is reported from it.
    if (syntaxErrors.length > 0) this.run(result, file, "", (rule, report) => rule.checkFile?.(unparsedFile(file, syntaxErrors), report));
    if (kinds.size === 0 && !text.includes(DIRECTIVE) && (!declares || syntaxErrors.length > 0))
      return { ...result, classes: syntaxErrors.length > 0 ? 0 : (quietClasses ?? 0) };
    const tree = project.tree(file);
    if (!tree) return { ...result, skipped: `its code is nested more than ${LIMITS.syntaxDepth.toLocaleString("en")} levels deep` };
    result.directiveComments = commentsContaining(tree, DIRECTIVE).map(({ start, end }) => ({ file, start, end }));
    if (syntaxErrors.length > 0) return result;

    const fileModel = fileModelOf(model, file, tree);
    this.run(result, file, "", (rule, report) => rule.checkFile?.(fileModel, report));
    for (const cls of model.classesIn(tree)) {
      if (cls.pastLimit) result.partlySkipped = `a class hierarchy that is circular or more than ${LIMITS.ancestors} deep`;
      else this.run(result, file, cls.name, (rule, report) => rule.check?.(classModelOf(cls), report));
      result.classes++;
    }
    const { calls, writes, comparisons } = usesIn(model, tree, kinds, this.screen);
    for (const call of calls) this.run(result, file, call.className, (rule, report) => rule.checkCall?.(call, report));
    for (const write of writes) this.run(result, file, write.className, (rule, report) => rule.checkWrite?.(write, report));
    for (const one of comparisons)
      this.run(result, file, one.left.name, (rule, report) =>
        one.kind === "identity" ? rule.checkIdentity?.(one, report) : rule.checkComparison?.(one, report),
      );
    return result;
  }

  private run({ findings }: FileResult, file: string, className: string, call: (rule: Rule, report: Reporter) => void): void {
    for (const rule of this.rules) {
      try {
        call(rule, (report) => {
          const { message, primary } = report;
          if (typeof message !== "string" || typeof primary?.start !== "number")
            throw new TypeError("a report needs a 'message' and a 'primary' location");
          const isRepeat = findings.some(
            (other) => other.rule === rule.id && other.primary.start === primary.start && other.message === message,
          );
          if (primary.file !== file || isRepeat) return;
          const name =
            /^[\p{ID_Continue}$#.]+/u.exec(
              this.model.project.text(file).slice(primary.start, Math.min(primary.end, primary.start + 80)),
            )?.[0] ?? "";
          findings.push({ ...report, rule: rule.id, subject: [className, name].filter(Boolean).join(".") });
        });
      } catch (error) {
        if (error instanceof NeedsFiles || error instanceof FieldlintError || error instanceof RangeError || isCompilerDeath(error))
          throw error;
        throw new FieldlintError(`The rule '${rule.id}' failed on '${file}': ${describeError(error)}`, { cause: error });
      }
    }
  }
}
