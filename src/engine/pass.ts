import type { AbsolutePath } from "../config/paths.js";
import type { PathTest } from "../config/patterns.js";
import type { Analyser } from "./analyser.js";
import type { AnalysisRequest, RawFinding } from "./analysis.js";
import { byPosition, type ClassOf, type Diagnostic } from "./diagnostic.js";
import { cacheLines, type LinesOf } from "./lines.js";
import { type Note, Notes } from "./notes.js";
import { requestFor, toDiagnostics, unfinishedFiles, type Policy } from "./to-diagnostics.js";

/** The files that share a settings file. */
export interface FileGroup extends Policy {
  files: readonly AbsolutePath[];
}

/** One look at every file, before the baseline applies. */
export interface Pass {
  diagnostics: Diagnostic[];
  files: number;
  classes: number;
  notes: Note[];
  /** Whether all of a file's findings are known: it was asked for, read and parsed. */
  wasChecked: PathTest;
  /** Knows the files that the diagnostics name. */
  linesOf: LinesOf;
  classOf: ClassOf;
}

export function runPass(
  analyser: Analyser,
  groups: readonly FileGroup[],
  cwd: string,
  { overlays, onProgress }: Pick<AnalysisRequest, "overlays" | "onProgress">,
): Pass {
  const total = groups.reduce((sum, { files }) => sum + files.length, 0);
  // Kept here, since the analyser may be closed or hold newer text by the time a report needs it.
  const texts = new Map<string, string>();
  const linesOf = cacheLines((file) => texts.get(file) ?? "");
  const notes = new Notes(cwd);
  const checked = new Set<string>();
  const origins = new Map<Diagnostic, RawFinding>();
  const classOf: ClassOf = (diagnostic) => origins.get(diagnostic)?.classAt;
  const pass: Pass = { diagnostics: [], files: 0, classes: 0, notes: [], wasChecked: (file) => checked.has(file), linesOf, classOf };

  for (const group of groups) {
    const analysis = analyser.analyse({
      ...requestFor(group.files, group),
      overlays,
      notes,
      onProgress: onProgress && ((done) => onProgress(pass.files + done, total)),
    });
    const keptLinesOf: LinesOf = (file) => {
      if (!texts.has(file)) texts.set(file, analysis.textOf(file));
      return linesOf(file);
    };
    const diagnostics = toDiagnostics(analysis, group, cwd, keptLinesOf, origins);
    const unfinished = unfinishedFiles(analysis);
    for (const file of group.files) if (!unfinished.has(file)) checked.add(file);
    pass.diagnostics = pass.diagnostics.concat(diagnostics);
    pass.files += group.files.length - analysis.skipped.length;
    pass.classes += analysis.classes;
  }
  pass.notes = notes.list();
  pass.diagnostics.sort(byPosition);
  return pass;
}
