import { requireSupportedNode } from "../config/node-version.js";
import { enterPath, realPath } from "../config/paths.js";
import { builtinRules } from "../../rules/index.js";
import { chosenLevel, requireKnownRules, withChoices } from "../config/settings.js";
import { Analyser } from "../engine/analyser.js";
import type { Diagnostic } from "../engine/diagnostic.js";
import { cacheLines, ESLINT_LINE_ENDS } from "../engine/lines.js";
import { SettingsFinder } from "../engine/load-settings.js";
import type { Note } from "../engine/notes.js";
import { SYNTAX_ERROR } from "../engine/suppressions.js";
import { requestFor, toDiagnostics } from "../engine/to-diagnostics.js";
import { isSourceFile } from "../workspace/find-files.js";
import { cached } from "../workspace/memo.js";

/** ESLint has no hook for the end of a run, so these stay open until the process exits, which ends the compilers too. */
const analysers = new Map<string, Analyser>();

const warnedOf = new Set<string>();

/** ESLint has no place for a note, so each cause that blinds the check is a warning of the process, once. */
function warnOfGaps(notes: readonly Note[]): void {
  for (const { message, gap, failure } of notes) {
    if (gap === undefined || failure || warnedOf.has(gap)) continue;
    warnedOf.add(gap);
    process.emitWarning(message, "FieldlintWarning");
  }
}

/** Throwing would end ESLint's run for every file, so an internal error is a problem at the top of this one. */
function failureDiagnostic({ message }: Note, file: string, enabled: ReadonlySet<string>): Diagnostic {
  const rule = enabled.has(SYNTAX_ERROR) ? SYNTAX_ERROR : [...enabled][0];
  const start = { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
  return { rule, severity: "error", message, ...start, related: [], help: null, fix: null, subject: "" };
}

/** The findings for a file with the given text. `enabled` are the rules that ESLint has on. */
export function diagnosticsOf(folder: string, filename: string, text: string, enabled: ReadonlySet<string>): Diagnostic[] {
  requireSupportedNode();
  const cwd = realPath(folder);
  const file = enterPath(cwd, filename);
  // The settings are read again each time, so that an editor sees a change to them.
  const finder = new SettingsFinder({ cwd });
  if (!isSourceFile(file) || !finder.isChecked(file)) return [];
  const own = finder.settingsFor(file);
  // ESLint's rules cannot wait for an import, so custom rules are not loaded and their names are unknown.
  if (own.plugins.length === 0)
    requireKnownRules(
      own.mentionedRules,
      builtinRules.map(({ id }) => id),
    );
  const turnedOn = builtinRules.filter(
    ({ id, severity }) => severity === "off" && enabled.has(id) && chosenLevel(own, file, id) === undefined,
  );
  const settings = withChoices(own, { rules: Object.fromEntries(turnedOn.map(({ id }) => [id, "warn" as const])) });
  const policy = { settings, rules: builtinRules };
  const analyser = cached(analysers, cwd, () => new Analyser({ cwd, keepOpen: true }));
  const analysis = analyser.analyse({ ...requestFor([file], policy), overlays: new Map([[file, text]]) });
  warnOfGaps(analysis.notes);
  const failures = analysis.notes.filter(({ failure }) => failure).map((note) => failureDiagnostic(note, filename, enabled));
  return [...failures, ...toDiagnostics(analysis, policy, cwd, cacheLines(analysis.textOf, ESLINT_LINE_ENDS))];
}
