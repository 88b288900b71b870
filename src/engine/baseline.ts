import fs from "node:fs";
import path from "node:path";
import { FieldlintError } from "../config/failure.js";
import { type AbsolutePath, enterPath, relativePath, resolvePath } from "../config/paths.js";
import type { PathTest } from "../config/patterns.js";
import { systemReason } from "../config/wording.js";
import { decodeSource } from "../workspace/source-text.js";
import { formatBaseline, parseBaseline, type BaselineEntries, type BaselineEntry } from "./baseline-format.js";
import type { Diagnostic } from "./diagnostic.js";
import { digest } from "./digest.js";
import type { LinesOf } from "./lines.js";
import type { FileChange } from "./write-files.js";

interface Placed extends BaselineEntry {
  file: string;
}

/** Pairs each wanted item with at most one available item of the same key, and returns the rest of both. */
function unpaired<Wanted extends Placed>(
  wanted: readonly Wanted[],
  available: readonly Placed[],
  keyOf: (one: Placed) => string,
): [Wanted[], Placed[]] {
  const pool = new Map<string, Placed[]>();
  for (const one of available) {
    const key = keyOf(one);
    if (!pool.has(key)) pool.set(key, []);
    pool.get(key)?.push(one);
  }
  return [wanted.filter((one) => !pool.get(keyOf(one))?.pop()), [...pool.values()].flat()];
}

/** The findings that a team has accepted for now. */
export class Baseline {
  private readonly folder: string;

  private constructor(
    private readonly file: AbsolutePath,
    private readonly cwd: string,
    private readonly bytes: Buffer | null,
    private readonly entries: BaselineEntries,
  ) {
    this.folder = path.dirname(file);
  }

  static read(given: string, cwd: AbsolutePath, { mayBeMissing }: { mayBeMissing: boolean }): Baseline {
    const file = enterPath(cwd, given);
    let bytes: Buffer;
    try {
      bytes = fs.readFileSync(file);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT")
        throw new FieldlintError(`Cannot read the baseline '${given}': ${systemReason(error)}.`);
      if (mayBeMissing) return new Baseline(file, cwd, null, new Map());
      throw new FieldlintError(`The baseline '${given}' does not exist. Create it with --update-baseline.`);
    }
    return new Baseline(file, cwd, bytes, parseBaseline(decodeSource(bytes).text, given));
  }

  /** The findings that are not recorded, and how many entries of fully checked files match nothing. */
  compare(diagnostics: readonly Diagnostic[], linesOf: LinesOf, wasChecked: PathTest): { fresh: Diagnostic[]; stale: number } {
    const [fresh, spare] = this.match(diagnostics, linesOf);
    return { fresh: fresh.map(({ diagnostic }) => diagnostic), stale: spare.filter(({ file }) => wasChecked(this.absolute(file))).length };
  }

  /** The file with the present findings in it. Entries that match nothing are kept unless their file `isSettled`. */
  updated(diagnostics: readonly Diagnostic[], linesOf: LinesOf, isSettled: PathTest): FileChange {
    const [, spare] = this.match(diagnostics, linesOf);
    const entries = new Map<string, BaselineEntry[]>();
    for (const entry of [...spare.filter(({ file }) => !isSettled(this.absolute(file))), ...this.place(diagnostics, linesOf)]) {
      if (!entries.has(entry.file)) entries.set(entry.file, []);
      entries.get(entry.file)?.push(entry);
    }
    const text = formatBaseline(entries);
    return { file: this.file, before: this.bytes, after: Buffer.from(this.bytes?.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text) };
  }

  /** Unchanged lines claim their entries first, so that of two like findings the new one is left over. */
  private match(diagnostics: readonly Diagnostic[], linesOf: LinesOf): [(Placed & { diagnostic: Diagnostic })[], Placed[]] {
    const recorded = [...this.entries].flatMap(([file, own]) => own.map((entry) => ({ ...entry, file })));
    const [edited, spare] = unpaired(
      this.place(diagnostics, linesOf),
      recorded,
      ({ file, rule, subject, code }) => `${file.normalize()}\0${rule}\0${subject}\0${code}`,
    );
    return unpaired(edited, spare, ({ file, rule, subject }) => `${file.normalize()}\0${rule}\0${subject}`);
  }

  private place(diagnostics: readonly Diagnostic[], linesOf: LinesOf): (Placed & { diagnostic: Diagnostic })[] {
    return diagnostics.map((diagnostic) => {
      const { rule, subject, line, column } = diagnostic;
      const file = resolvePath(this.cwd, diagnostic.file);
      // A minified file is one line, too long to hash for each finding.
      const nearby = linesOf(file)
        .textOf(line)
        .slice(Math.max(0, column - 200), column + 200);
      return { file: relativePath(this.folder, file), rule, subject, code: digest([nearby.replace(/\s/g, "")], 8), diagnostic };
    });
  }

  private absolute(file: string): string {
    return resolvePath(this.folder, file);
  }
}
