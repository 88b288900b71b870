import { type AbsolutePath, enterPath, resolvePath } from "../config/paths.js";
import { builtinRules } from "../../rules/index.js";
import { FieldlintError } from "../config/failure.js";
import { requireKnownRules, type Settings } from "../config/settings.js";
import { count } from "../config/wording.js";
import type { Rule } from "../rule.js";
import { SeenFolders } from "../workspace/folders.js";
import { Analyser } from "./analyser.js";
import { Baseline } from "./baseline.js";
import type { CheckOptions } from "./check-options.js";
import { Contents } from "./contents.js";
import type { ClassOf, Diagnostic, Summary } from "./diagnostic.js";
import { runFixPasses, type FixOutcome } from "./fix-passes.js";
import type { LinesOf } from "./lines.js";
import { SettingsFinder } from "./load-settings.js";
import { gapsOf, type Note } from "./notes.js";
import { runPass, type FileGroup, type Pass } from "./pass.js";
import { loadRules } from "./plugins.js";
import { selectFiles } from "./select-files.js";
import type { FileChange } from "./write-files.js";

export interface RunOptions extends CheckOptions {
  /** A real path. */
  cwd: AbsolutePath;
  /** Report only on those of these files that the paths cover. */
  candidates?: readonly AbsolutePath[];
}

/** What a user is shown of one pass. */
export interface Findings {
  diagnostics: Diagnostic[];
  summary: Summary;
  /** The warnings that `quiet` left out. */
  quietedWarnings: number;
  /** The findings that the baseline hid. */
  baselined: number;
  linesOf: LinesOf;
  classOf: ClassOf;
}

export interface RunOutcome {
  beforeFixes: Findings;
  afterFixes: Findings;
  fixed: number;
  fixedFiles: FileChange[];
  newBaseline?: FileChange;
  rules: Rule[];
  notes: Note[];
  /** The settings file of the current folder. */
  settingsFile?: string;
  /** Why the run must fail whatever it found. */
  failure?: FieldlintError;
}

async function groupBySettings(files: readonly AbsolutePath[], finder: SettingsFinder): Promise<FileGroup[]> {
  const bySettings = new Map<Settings, AbsolutePath[]>([[finder.root, []]]);
  for (const file of files) {
    const settings = finder.settingsFor(file);
    if (!bySettings.has(settings)) bySettings.set(settings, []);
    bySettings.get(settings)?.push(file);
  }
  const groups: FileGroup[] = [];
  for (const [settings, own] of bySettings)
    groups.push({ settings, files: own, rules: await loadRules(settings, builtinRules), pluginsLoaded: true });
  return groups;
}

function findingsOf(pass: Pass, fresh: Diagnostic[], quiet = false): Findings {
  const errors = fresh.filter(({ severity }) => severity === "error");
  const diagnostics = quiet ? errors : fresh;
  return {
    diagnostics,
    summary: { files: pass.files, classes: pass.classes, errors: errors.length, warnings: diagnostics.length - errors.length },
    quietedWarnings: fresh.length - diagnostics.length,
    baselined: pass.diagnostics.length - fresh.length,
    linesOf: pass.linesOf,
    classOf: pass.classOf,
  };
}

function analyseAndFix(
  { cwd, fix, onProgress }: RunOptions,
  analyser: Analyser,
  groups: readonly FileGroup[],
  contents: Contents,
  wanted: (pass: Pass) => Diagnostic[],
): FixOutcome & { first: Pass } {
  const overlays = contents.overlays();
  const rerun = (fixedTexts: ReadonlyMap<AbsolutePath, string>): Pass =>
    runPass(analyser, groups, cwd, { overlays: new Map([...overlays, ...fixedTexts]), onProgress });
  const first = rerun(new Map());
  if (!fix) return { first, last: first, changes: [], fixed: 0, notes: [] };
  return { first, ...runFixPasses({ cwd, first, wanted, rerun, bytesOf: (file) => contents.bytesOf(file) }) };
}

function failureOf(notes: readonly Note[], { failOnIncomplete }: RunOptions): FieldlintError | undefined {
  const [first, ...others] = notes.filter(({ failure }) => failure);
  if (first) {
    const more = others.length > 0 ? ` The notes name ${others.length} more.` : "";
    return new FieldlintError(`The check is incomplete because of a fault in fieldlint. ${first.message}${more}`, { cause: first.failure });
  }
  const gaps = gapsOf(notes);
  return failOnIncomplete && gaps.length > 0 ? new FieldlintError(`The check is incomplete: ${gaps.join("; ")}.`) : undefined;
}

/** Does a whole check in memory. Writing the fixed files and the baseline is left to the caller. */
export async function runCheck(options: RunOptions): Promise<RunOutcome> {
  const { cwd, project, paths = [], candidates } = options;
  const seenFolders = new SeenFolders();
  const analyser = new Analyser({ cwd, seenFolders, project: project === undefined ? undefined : enterPath(cwd, project) });
  try {
    if (!candidates) analyser.expectFilesAt(paths[0] ?? ".");
    return await checkWith(analyser, seenFolders, options);
  } finally {
    analyser.close();
  }
}

async function checkWith(analyser: Analyser, seenFolders: SeenFolders, options: RunOptions): Promise<RunOutcome> {
  const { cwd, quiet, updateBaseline = false } = options;
  const contents = new Contents(cwd, options.contents);
  const finder = new SettingsFinder(options, seenFolders);
  const selection = selectFiles({ ...options, seenFolders, isVirtual: (file) => contents.isGiven(file) }, finder);
  const groups = await groupBySettings(
    selection.files.filter((file) => !contents.isHidden(file)),
    finder,
  );
  const rules = [...new Map(groups.flatMap((group) => group.rules).map((rule) => [rule.id, rule])).values()];
  requireKnownRules(
    Object.keys(options.rules ?? {}).map((name) => ({ name, origin: "--rule" })),
    rules.map(({ id }) => id),
  );
  const baseline = options.baseline === undefined ? undefined : Baseline.read(options.baseline, cwd, { mayBeMissing: updateBaseline });

  const compare = (pass: Pass): { fresh: Diagnostic[]; stale: number } =>
    baseline && !updateBaseline ? baseline.compare(pass.diagnostics, pass.linesOf, pass.wasChecked) : { fresh: pass.diagnostics, stale: 0 };
  const shown = (pass: Pass): Findings => findingsOf(pass, compare(pass).fresh, quiet);
  const { first, last, changes, fixed, notes } = analyseAndFix(
    options,
    analyser,
    groups.filter(({ files }) => files.length > 0),
    contents,
    (pass) => shown(pass).diagnostics,
  );

  const { fresh, stale } = compare(last);
  const gaps = [...selection.notes, ...last.notes];
  const failure = failureOf(gaps, options);
  // A failed run has not seen everything that it would record, or drop.
  const records = updateBaseline && !failure;
  const afterFixes = findingsOf(last, records ? [] : fresh, quiet);
  const isGone = (file: string): boolean => selection.inScope(file) && !(contents.exists(resolvePath(file)) && finder.isChecked(file));
  if (stale > 0)
    notes.push(
      `${count(stale, "baseline entry matches", "baseline entries match")} no finding any more. --update-baseline removes such entries.`,
    );
  return {
    beforeFixes: first === last ? afterFixes : shown(first),
    afterFixes,
    fixed,
    fixedFiles: changes,
    newBaseline: records ? baseline?.updated(last.diagnostics, last.linesOf, (file) => last.wasChecked(file) || isGone(file)) : undefined,
    rules,
    notes: [...gaps, ...notes.map((message) => ({ message }))],
    settingsFile: finder.root.file,
    failure,
  };
}
