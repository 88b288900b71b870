import type { AbsolutePath } from "../config/paths.js";
import { chosenLevel, classFieldsOf, compilerOf, type RuleLevel, type Settings } from "../config/settings.js";
import type { Location } from "../workspace/location.js";
import type { Rule } from "../rule.js";
import type { Analysis, AnalysisRequest, RawFinding } from "./analysis.js";
import { byPosition, type Diagnostic, type Severity } from "./diagnostic.js";
import { cacheLines, fileSpanOf, type LinesOf } from "./lines.js";
import { SYNTAX_ERROR, Suppressions } from "./suppressions.js";

/** The rules that exist for some files, and the settings that govern them. */
export interface Policy {
  settings: Settings;
  rules: readonly Rule[];
  /** Whether `rules` holds those of the settings' plugins. If not, a suppression may name rules unknown here. */
  pluginsLoaded?: boolean;
}

export function levelOf(settings: Settings, file: string, rule: Rule, likely = false): RuleLevel {
  return chosenLevel(settings, file, rule.id) ?? (likely && rule.severity !== "off" ? "warn" : (rule.severity ?? "error"));
}

/** What to ask the analyser. Syntax errors are always wanted: they say whether a file's other findings are complete. */
export function requestFor(files: readonly AbsolutePath[], { settings, rules }: Policy): AnalysisRequest {
  return {
    files,
    rules: rules.filter((rule) => rule.id === SYNTAX_ERROR || files.some((file) => levelOf(settings, file, rule) !== "off")),
    classFields: (file) => classFieldsOf(settings, file),
    compiler: (file) => compilerOf(settings, file),
    transforms: settings.transforms,
  };
}

/** The files whose findings are incomplete, because they were skipped or do not parse. */
export function unfinishedFiles({ skipped, findings }: Analysis): Set<string> {
  return new Set([...skipped, ...findings.filter(({ rule }) => rule === SYNTAX_ERROR).map(({ primary }) => primary.file)]);
}

function suppressionsByFile(comments: readonly Location[], linesOf: LinesOf): Map<string, Suppressions> {
  const byFile = new Map<string, Location[]>();
  for (const comment of comments) {
    if (!byFile.has(comment.file)) byFile.set(comment.file, []);
    byFile.get(comment.file)?.push(comment);
  }
  return new Map([...byFile].map(([file, own]) => [file, new Suppressions(file, linesOf(file), own)]));
}

function toDiagnostic(
  { rule, message, primary, related = [], help, fix, subject }: RawFinding,
  severity: Severity,
  cwd: string,
  linesOf: LinesOf,
): Diagnostic {
  return {
    rule,
    severity,
    message,
    ...fileSpanOf(primary, cwd, linesOf),
    related: related.map(({ location, label }) => ({ ...fileSpanOf(location, cwd, linesOf), message: label })),
    help: help ?? null,
    fix: fix
      ? { description: fix.description, edits: fix.edits.map((edit) => ({ ...edit, ...linesOf(primary.file).spanOf(edit) })) }
      : null,
    subject,
  };
}

/** Applies severities and suppression comments to raw findings, adds `unused-suppression`, and sorts by position. */
export function toDiagnostics(
  analysis: Analysis,
  policy: Policy,
  cwd: string,
  linesOf = cacheLines((file) => analysis.textOf(file)),
  /** Is filled with the finding behind each diagnostic. */
  origins?: Map<Diagnostic, RawFinding>,
): Diagnostic[] {
  const { settings, pluginsLoaded = settings.plugins.length === 0 } = policy;
  const rules = new Map(policy.rules.map((rule) => [rule.id, rule]));
  const levelIn = (file: string, id: string, likely?: boolean): RuleLevel => {
    const rule = rules.get(id);
    return rule ? levelOf(settings, file, rule, likely) : "off";
  };

  const suppressions = suppressionsByFile(analysis.directiveComments, linesOf);
  const shown = analysis.findings.filter((finding) => !suppressions.get(finding.primary.file)?.hides(finding));
  const unfinished = unfinishedFiles(analysis);
  const unused = [...suppressions].flatMap(([file, comments]) =>
    unfinished.has(file)
      ? []
      : comments.unused({ ids: [...rules.keys()], complete: pluginsLoaded, isOn: (id) => levelIn(file, id) !== "off" }),
  );

  return [...shown, ...unused]
    .flatMap((finding) => {
      const level = levelIn(finding.primary.file, finding.rule, finding.likely);
      if (level === "off") return [];
      const diagnostic = toDiagnostic(finding, level, cwd, linesOf);
      origins?.set(diagnostic, finding);
      return [diagnostic];
    })
    .sort(byPosition);
}
