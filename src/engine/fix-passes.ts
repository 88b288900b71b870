import { type AbsolutePath, relativePath, resolvePath } from "../config/paths.js";
import type { Fix } from "../workspace/location.js";
import { decodeSource, encodeSource } from "../workspace/source-text.js";
import { applyFixes } from "./apply-fixes.js";
import type { Diagnostic } from "./diagnostic.js";
import type { Pass } from "./pass.js";
import type { FileChange } from "./write-files.js";

const MAX_PASSES = 10;

export interface FixRequest {
  cwd: string;
  first: Pass;
  /** The findings of a pass that may be fixed. */
  wanted(pass: Pass): readonly Diagnostic[];
  rerun(fixedTexts: ReadonlyMap<AbsolutePath, string>): Pass;
  bytesOf(file: AbsolutePath): Buffer;
}

export interface FixOutcome {
  /** The findings in the fixed text. */
  last: Pass;
  changes: FileChange[];
  fixed: number;
  notes: string[];
}

interface Draft extends FileChange {
  text: string;
  fixed: number;
}

function fixesByFile(diagnostics: readonly Diagnostic[], cwd: string): Map<AbsolutePath, Fix[]> {
  const byFile = new Map<AbsolutePath, Fix[]>();
  for (const diagnostic of diagnostics) {
    if (!diagnostic.fix) continue;
    const file = resolvePath(cwd, diagnostic.file);
    if (!byFile.has(file)) byFile.set(file, []);
    byFile.get(file)?.push(diagnostic.fix);
  }
  return byFile;
}

/** Fixes in memory and checks again, until no fix is left. A file that its fixes would damage stays as it was. */
export function runFixPasses({ cwd, first, wanted, rerun, bytesOf }: FixRequest): FixOutcome {
  const drafts = new Map<AbsolutePath, Draft>();
  const refusals = new Map<AbsolutePath, string>();
  const refuse = (file: AbsolutePath, reason: string): void => {
    refusals.set(file, `Did not fix '${relativePath(cwd, file)}': ${reason}.`);
    drafts.delete(file);
  };
  const checkDrafts = (): Pass => rerun(new Map([...drafts].map(([file, { text }]) => [file, text])));

  function revise(file: AbsolutePath, checkedText: string, text: string, applied: number): void {
    const draft = drafts.get(file);
    const before = draft?.before ?? bytesOf(file);
    const { encoding } = decodeSource(before);
    const after = encodeSource({ text, encoding });
    if (!draft && !encodeSource({ text: checkedText, encoding }).equals(before))
      refuse(file, "its bytes differ from the text that was checked");
    else if (decodeSource(after).text !== text) refuse(file, "its encoding cannot hold the fixed text");
    else drafts.set(file, { file, before, after, text, fixed: applied + (draft?.fixed ?? 0) });
  }

  let last = first;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    let revised = false;
    for (const [file, fixes] of fixesByFile(wanted(last), cwd)) {
      if (refusals.has(file) || !first.wasChecked(file)) continue;
      const checkedText = last.linesOf(file).text;
      const { text, applied } = applyFixes(checkedText, fixes);
      if (applied === 0) continue;
      revise(file, checkedText, text, applied);
      revised = true;
    }
    if (!revised) break;
    last = checkDrafts();
    const broken = [...drafts.keys()].filter((file) => !last.wasChecked(file));
    for (const file of broken) refuse(file, "the result would not parse");
    if (broken.length > 0) last = checkDrafts();
  }

  return {
    last,
    changes: [...drafts.values()].map(({ file, before, after }) => ({ file, before, after })),
    fixed: [...drafts.values()].reduce((sum, { fixed }) => sum + fixed, 0),
    notes: [...refusals.values()],
  };
}
