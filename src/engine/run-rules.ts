import { builtinRules } from "../../rules/index.js";
import { describeError, FieldlintError } from "../config/failure.js";
import { classModelOf } from "../faults/class-model.js";
import { fileModelOf, unparsedFile } from "../faults/file-model.js";
import { typedInLostChanges } from "../faults/lost-changes/index.js";
import { type Search, typedInUses, type UseKind, usesIn } from "../faults/uses.js";
import type { Watch } from "../faults/watch.js";
import type { Model } from "../model/model.js";
import type { FileModel } from "../model/types.js";
import { commentsContaining } from "../program/comments.js";
import { isCompilerDeath } from "../program/compiler.js";
import { indexOfTree } from "../program/index/file-index.js";
import { NeedsFiles } from "../program/project.js";
import type { Reporter, Rule } from "../rule.js";
import { LIMITS } from "../workspace/limits.js";
import type { Location } from "../workspace/location.js";
import { cached } from "../workspace/memo.js";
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

/** A custom rule's method may also fail in the model, which it only reads. */
function isRulesOwnFault(error: unknown): boolean {
  const isOverflow = error instanceof RangeError && /call stack/.test(error.message);
  return !(error instanceof NeedsFiles || error instanceof FieldlintError || isOverflow || isCompilerDeath(error));
}

/** Runs the rules on the files of one project. */
export class RuleRunner {
  private readonly search: Search;
  private readonly byHook = new Map<keyof Rule, Rule[]>();

  constructor(
    private readonly model: Model,
    private readonly rules: readonly Rule[],
    watch: Watch,
  ) {
    this.search = { model, kinds: new Set(useKindsFor(rules)), watch };
  }

  /** Sends ahead the questions about a file that need no answer to another. */
  prepareFor(file: string): void {
    const { model } = this;
    const index = model.project.index.of(file);
    if (index) model.types.expect([...typedInUses(this.search, index), ...typedInLostChanges(model, index)]);
  }

  checkFile(file: string, syntaxErrors: FileModel["syntaxErrors"]): FileResult {
    const { model } = this;
    const { project } = model;
    const result: FileResult = { findings: [], classes: 0, directiveComments: [] };

    // The tree of a file that does not parse is a guess, so nothing else is reported from it.
    if (syntaxErrors.length > 0)
      this.run("checkFile", result, file, "", (rule, report) => rule.checkFile?.(unparsedFile(file, syntaxErrors), report));

    const tree = project.tree(file);
    if (!tree && syntaxErrors.length > 0) return result;
    if (!tree) return { ...result, skipped: `its code is nested more than ${LIMITS.syntaxDepth.toLocaleString("en")} levels deep` };
    result.directiveComments = (project.text(file).includes(DIRECTIVE) ? commentsContaining(tree, DIRECTIVE) : []).map(
      ({ start, end }) => ({ file, start, end }),
    );
    if (syntaxErrors.length > 0) return result;

    const fileModel = fileModelOf(model, file, tree);
    this.run("checkFile", result, file, "", (rule, report) => rule.checkFile?.(fileModel, report));
    for (const cls of model.classesIn(tree)) {
      if (cls.pastLimit) result.partlySkipped = `a class hierarchy that is circular or more than ${LIMITS.ancestors} deep`;
      else this.run("check", result, file, cls.name, (rule, report) => rule.check?.(classModelOf(cls), report), cls.node.pos);
      result.classes++;
    }
    const { calls, writes, comparisons } = usesIn(this.search, indexOfTree(tree));
    for (const call of calls) this.run("checkCall", result, file, call.className, (rule, report) => rule.checkCall?.(call, report));
    for (const write of writes) this.run("checkWrite", result, file, write.className, (rule, report) => rule.checkWrite?.(write, report));
    for (const one of comparisons)
      this.run(one.kind === "identity" ? "checkIdentity" : "checkComparison", result, file, one.left.name, (rule, report) =>
        one.kind === "identity" ? rule.checkIdentity?.(one, report) : rule.checkComparison?.(one, report),
      );
    return result;
  }

  private run(
    hook: keyof Rule,
    { findings }: FileResult,
    file: string,
    className: string,
    call: (rule: Rule, report: Reporter) => void,
    classAt?: number,
  ): void {
    for (const rule of cached(this.byHook, hook, () => this.rules.filter((one) => one[hook]))) {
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
          findings.push({ ...report, rule: rule.id, classAt, subject: [className, name].filter(Boolean).join(".") });
        });
      } catch (error) {
        if (builtinRules.includes(rule) || !isRulesOwnFault(error)) throw error;
        throw new FieldlintError(`The rule '${rule.id}' failed on '${file}': ${describeError(error)}`, { cause: error });
      }
    }
  }
}
