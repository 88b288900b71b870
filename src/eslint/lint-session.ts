import path from "node:path";
import { builtinRules } from "../../rules/index.js";
import { chosenLevel, requireKnownRules, withChoices } from "../config/settings.js";
import { Analyser } from "../engine/analyser.js";
import type { Diagnostic } from "../engine/diagnostic.js";
import { SettingsFinder } from "../engine/load-settings.js";
import { requestFor, toDiagnostics } from "../engine/to-diagnostics.js";
import { isSourceFile } from "../workspace/find-files.js";
import { cached } from "../workspace/memo.js";

/** ESLint has no hook for the end of a run, so these stay open until the process exits, which ends the compilers too. */
const analysers = new Map<string, Analyser>();

/** The findings for a file with the given text. `enabled` are the rules that ESLint has on. */
export function diagnosticsOf(cwd: string, filename: string, text: string, enabled: ReadonlySet<string>): Diagnostic[] {
  const file = path.resolve(cwd, filename);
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
  return toDiagnostics(analyser.analyse({ ...requestFor([file], policy), overlays: new Map([[file, text]]) }), policy, cwd);
}
