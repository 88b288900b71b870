import { builtinRules } from "../../rules/index.js";
import type { ConfiguredTransform } from "../config/transform-options.js";
import { WATCH_ALL } from "../faults/watch.js";
import { isCompiledAlike } from "../model/compiler-differences.js";
import { Model } from "../model/model.js";
import type { Rule } from "../rule.js";
import { ASSIGN, DEFINE, type Emit, isSameEmit, NATIVE } from "../toolchains/emit.js";
import { type Compiler, type Semantics, semanticsUnder } from "../toolchains/semantics.js";
import { cached } from "../workspace/memo.js";
import type { RawFinding } from "./analysis.js";
import { assumedUnder, provenUnder } from "./compiler-wording.js";
import { RuleRunner } from "./run-rules.js";

/** A change to what a compiler emits. A finding that it takes away is one that depends on the compiler. */
type Trial = (emit: Emit) => Emit;

const FULL_METADATA: Emit = { decoratorMetadata: true, declareLosesMetadata: false, metadataIgnoresNull: true };
const defining: Trial = (emit) => ({ ...emit, ...DEFINE });
const assigning: Trial = (emit) => ({ ...emit, ...ASSIGN });
const withAllOfDecorators: Trial = (emit) => ({ ...emit, ...FULL_METADATA, decorators: "experimental" });
const flippingBareFields: Trial = (emit) => ({ ...emit, bare: emit.bare === "none" ? emit.initialized : "none" });
const asIs: Trial = (emit) => emit;

const samePlace = (a: RawFinding, b: RawFinding): boolean => a.primary.start === b.primary.start;
const sameFault = (a: RawFinding, b: RawFinding): boolean => a.rule === b.rule && samePlace(a, b);

/**
 * Ties findings to the compilers that make them true, and adds those of a file's other compilers. Both questions are
 * answered by checking the file again in a model of its own, which is made only when there is something to ask.
 */
export class CompilerReview {
  private readonly models = new Map<object | undefined, Map<Trial, Model>>();
  /** A custom rule sees each class once, as it is built. */
  private readonly rules: readonly Rule[];

  constructor(
    private readonly model: Model,
    rules: readonly Rule[],
    private readonly transforms: readonly ConfiguredTransform[] = [],
  ) {
    this.rules = rules.filter((rule) => builtinRules.includes(rule));
  }

  review(file: string, findings: readonly RawFinding[]): RawFinding[] {
    const { compilers, asTsconfigSays } = this.model.project.semanticsOf(file);
    const [builder, ...others] = compilers;
    const goesWithoutSaying = builder.emit === NATIVE || (builder.isTypeScript && isSameEmit(builder.emit, asTsconfigSays));
    const dependent = goesWithoutSaying || findings.length === 0 ? [] : this.dependingOnBuilder(file, findings);
    const doubt = dependent.length > 0 ? this.doubtAbout(builder, file) : undefined;
    // If only other compilers are seen to load the file, it is theirs.
    const isAnothers = doubt !== undefined && !builder.doubt && others.some((other) => !other.doubt && this.compiles(other, file));
    const settings = doubt === undefined ? this.settingsFor(builder, undefined, file, dependent) : undefined;
    const settled = findings.flatMap((finding) => {
      if (!dependent.includes(finding)) return finding;
      return settings ? provenUnder(finding, builder, settings.get(finding)) : [];
    });

    for (const other of others.filter((one) => !one.doubt)) {
      if (doubt === undefined && this.isAlike(file, builder.emit, other.emit)) continue;
      const added = this.findingsUnder(other, asIs, file, this.classRules()).filter((one) => !settled.some((old) => samePlace(old, one)));
      if (added.length === 0 || !this.compiles(other, file)) continue;
      const cures = this.settingsFor(other, other, file, added);
      for (const one of added) {
        const finding = provenUnder(one, other, cures.get(one), findings.some((old) => samePlace(old, one)) ? undefined : builder);
        settled.push(other.role === "test" && !this.reachesATest(other, one) ? { ...finding, likely: true } : finding);
      }
    }
    const guessed = doubt === undefined || isAnothers ? [] : dependent.filter((one) => !settled.some((old) => samePlace(old, one)));
    return [...settled, ...guessed.map((finding) => assumedUnder(finding, builder, doubt!))];
  }

  private doubtAbout(builder: Compiler, file: string): string | undefined {
    if (builder.doubt) return builder.doubt;
    const isAsExpected = !builder.isLastResort && this.isAlike(file, builder.emit, this.model.project.semanticsOf(file).asTsconfigSays);
    const isSure = isAsExpected || this.compiles(builder, file);
    return isSure ? undefined : "fieldlint finds no import that leads to the file from an entry point";
  }

  private compiles({ starts }: Compiler, file: string): boolean {
    return !starts || this.model.project.runTimeImports.leadTo(starts, file);
  }

  /** Tests load far more than they use, and a fault that only their compiler has does no harm until one meets it. */
  private reachesATest({ starts = [] }: Compiler, { rule, primary: { file, start, end } }: RawFinding): boolean {
    const { project } = this.model;
    const failsOnLoading = rule === "invalid-field";
    return failsOnLoading || project.runTimeImports.useMember(starts, file, project.text(file).slice(start, end));
  }

  private isAlike(file: string, one: Emit, other: Emit): boolean {
    if (isSameEmit(one, other)) return true;
    const semantics = this.model.project.semanticsOf(file);
    const [first, second] = [one, other].map((emit) => semanticsUnder(semantics, semantics.compiler, emit));
    return this.model.followedClassesIn(file).every((cls) => isCompiledAlike(cls, first, second));
  }

  private dependingOnBuilder(file: string, findings: readonly RawFinding[]): RawFinding[] {
    const { emit } = this.model.project.semanticsOf(file).compiler;
    const cured: RawFinding[] = [];
    for (const trial of [defining, assigning, withAllOfDecorators].filter((one) => !isSameEmit(one(emit), emit))) {
      const open = findings.filter((finding) => !cured.includes(finding));
      cured.push(...this.curedBy(undefined, trial, file, open));
    }
    return findings.filter((finding) => cured.includes(finding));
  }

  /** For each finding, the setting of its compiler that would take it away. */
  private settingsFor(
    { advice, emit }: Compiler,
    view: Compiler | undefined,
    file: string,
    findings: readonly RawFinding[],
  ): Map<RawFinding, string> {
    if (findings.length === 0) return new Map();
    const keepsBareFields = emit.bare !== "none";
    const setting = keepsBareFields ? advice?.assign : advice?.define;
    if (setting === undefined || this.model.project.semanticsOf(file).forced) return new Map();
    const trial = advice?.onlyBareFields ? flippingBareFields : keepsBareFields ? assigning : defining;
    return new Map(this.curedBy(view, trial, file, findings).map((finding) => [finding, setting]));
  }

  private curedBy(compiler: Compiler | undefined, trial: Trial, file: string, findings: readonly RawFinding[]): RawFinding[] {
    const rules = this.rules.filter(({ id }) => findings.some(({ rule }) => rule === id));
    const remaining = rules.length > 0 ? this.findingsUnder(compiler, trial, file, rules) : [];
    return findings.filter((finding) => rules.some(({ id }) => id === finding.rule) && !remaining.some((one) => sameFault(one, finding)));
  }

  private classRules(): Rule[] {
    return this.rules.flatMap(({ id, summary, check }) => (check ? { id, summary, check } : []));
  }

  /** The findings of a file under one of its other compilers, or under its builder. */
  private findingsUnder(compiler: Compiler | undefined, trial: Trial, file: string, rules: readonly Rule[]): RawFinding[] {
    const [use] = compiler?.uses ?? [];
    const semanticsOf = (one: string): Semantics => {
      const built = this.model.project.semanticsOf(one);
      const chosen = built.compilers.find(({ uses, doubt }) => !doubt && uses.includes(use)) ?? built.compiler;
      return semanticsUnder(built, chosen, chosen.emit === NATIVE ? NATIVE : trial(chosen.emit));
    };
    const model = cached(
      cached(this.models, use, () => new Map()),
      trial,
      () => new Model(this.model.project.compiledAs(semanticsOf), this.transforms),
    );
    return new RuleRunner(model, rules, WATCH_ALL).checkFile(file, []).findings;
  }
}
