import { didYouMean } from "../config/wording.js";
import type { Location } from "../workspace/location.js";
import type { RawFinding } from "./analysis.js";
import { DIRECTIVES, parseDirective, type Directive, type Word } from "./directives.js";
import type { Lines } from "./lines.js";

export const UNUSED_SUPPRESSION = "unused-suppression";
export const SYNTAX_ERROR = "syntax-error";

/** One rule of one comment, or the whole comment if it names no rule. */
interface Suppression {
  keyword: Word;
  rule?: Word;
  start: number;
  end: number;
  /** For a region that hides every rule: the offset at which single rules were enabled again. */
  enabledFrom: Map<string, number>;
  used: boolean;
}

export interface RuleKnowledge {
  ids: readonly string[];
  /** False when plugins that were not loaded may have further rules. */
  complete: boolean;
  isOn(id: string): boolean;
}

/** The suppression comments of one file. */
export class Suppressions {
  private readonly all: Suppression[] = [];
  private readonly faults: RawFinding[] = [];
  private openRegions: Suppression[] = [];

  constructor(
    private readonly file: string,
    private readonly lines: Lines,
    comments: readonly Location[],
  ) {
    for (const comment of comments.toSorted((a, b) => a.start - b.start)) {
      const directive = parseDirective(lines.text.slice(comment.start, comment.end), comment.start);
      if (directive) this.add(directive, comment);
    }
  }

  /** Whether a comment hides the finding. The nearest such comment then counts as used. */
  hides({ rule, primary: { start: at } }: RawFinding): boolean {
    if (rule === SYNTAX_ERROR) return false;
    const suppression = this.all.findLast((one) => {
      if (at < one.start || at >= one.end) return false;
      return one.rule ? one.rule.text === rule : rule !== UNUSED_SUPPRESSION && at < (one.enabledFrom.get(rule) ?? Infinity);
    });
    if (suppression) suppression.used = true;
    return suppression !== undefined;
  }

  /** The comments that did nothing. Ask once every finding has been through `hides`. */
  unused(rules: RuleKnowledge): RawFinding[] {
    const idle = this.all.filter(({ used }) => !used).flatMap((suppression) => this.describeIdle(suppression, rules) ?? []);
    return [...this.faults, ...idle].filter((finding) => !this.hides(finding));
  }

  private describeIdle({ keyword, rule }: Suppression, { ids, complete, isOn }: RuleKnowledge): RawFinding | undefined {
    const help = "Remove it, or move it to the line that the finding points at.";
    if (!rule) return complete ? this.finding(keyword, `'${keyword.text}' hides no finding.`, help) : undefined;
    if (!ids.includes(rule.text)) {
      const advice = `${didYouMean(rule.text, ids).trim()} A reason goes after ' -- '.`;
      return complete ? this.finding(rule, `This suppression hides nothing: there is no rule '${rule.text}'.`, advice) : undefined;
    }
    if (rule.text === SYNTAX_ERROR)
      return this.finding(rule, `'${SYNTAX_ERROR}' cannot be suppressed by a comment.`, "Remove the suppression.");
    // A rule that did not run may still need its suppression.
    if (rule.text === UNUSED_SUPPRESSION || !isOn(rule.text)) return undefined;
    return this.finding(rule, `This suppression of '${rule.text}' hides no finding.`, help);
  }

  private add(directive: Directive, comment: Location): void {
    const { lines } = this;
    const { keyword } = directive;
    const nextLine = lines.lineAt(comment.end) + 1;
    switch (keyword.text) {
      case "fieldlint-disable-line":
        this.suppress(directive, lines.startOf(lines.lineAt(comment.start)), lines.startOf(nextLine));
        break;
      case "fieldlint-disable-next-line": {
        // Another tool's comment may also need to sit right above the code.
        let last = nextLine;
        while (lines.textOf(last).trimStart().startsWith("//")) last++;
        this.suppress(directive, lines.startOf(nextLine), lines.startOf(last + 1));
        break;
      }
      case "fieldlint-disable":
        this.openRegions.push(...this.suppress(directive, comment.start, Infinity));
        break;
      case "fieldlint-enable":
        this.enable(directive, comment.start);
        break;
      default:
        this.faults.push(
          this.finding(keyword, `'${keyword.text}' is not a directive, so it hides nothing.`, didYouMean(keyword.text, DIRECTIVES).trim()),
        );
    }
  }

  private suppress({ keyword, rules }: Directive, start: number, end: number): Suppression[] {
    const added = (rules.length > 0 ? rules : [undefined]).map((rule) => ({
      keyword,
      rule,
      start,
      end,
      enabledFrom: new Map(),
      used: false,
    }));
    for (const suppression of added) this.all.push(suppression);
    return added;
  }

  private enable({ keyword, rules }: Directive, at: number): void {
    for (const rule of rules.length > 0 ? rules : [undefined]) {
      const ended = this.openRegions.filter(
        (region) => !rule || (region.rule ? region.rule.text === rule.text : !region.enabledFrom.has(rule.text)),
      );
      for (const region of ended) {
        if (rule && !region.rule) region.enabledFrom.set(rule.text, at);
        else region.end = at;
      }
      this.openRegions = this.openRegions.filter(({ end }) => end === Infinity);
      if (ended.length === 0) {
        const message = `'${keyword.text}' has no effect: ${rule ? `'${rule.text}' is not` : "no rule is"} disabled here.`;
        this.faults.push(this.finding(rule ?? keyword, message, "Remove it, or add the 'fieldlint-disable' that it should end."));
      }
    }
  }

  private finding({ text, start, end }: Word, message: string, help: string): RawFinding {
    return { rule: UNUSED_SUPPRESSION, subject: text, message, help, primary: { file: this.file, start, end } };
  }
}
