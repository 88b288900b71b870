import type { SpawnSyncReturns } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { FieldlintError } from "../config/failure.js";
import { systemReason } from "../config/wording.js";
import { isSourceFile } from "../workspace/find-files.js";

/** One line of `git diff --raw`. A side on which the path is not a regular file has no blob. */
interface Difference {
  file: string;
  status: string;
  oldBlob?: string;
  isFileNow: boolean;
}

export interface StagedState {
  files: string[];
  /** The index's content for each source file that differs in the work tree, or `null` if the index lacks it. */
  contents: Record<string, Buffer | null>;
}

const isRegularFile = (mode: string): boolean => mode.startsWith("100");

/** Asks git which files a check is about. Every path that it returns is absolute. */
export class Repository {
  private readonly root: string;

  constructor(
    private readonly cwd: string,
    private readonly flag: string,
  ) {
    this.root = cwd;
    this.root = path.resolve(this.output(["rev-parse", "--show-toplevel"]).toString().replace(/\n$/, ""));
  }

  staged(): StagedState {
    const files = this.differences(["--cached"]).flatMap(({ file, isFileNow }) => (isFileNow && isSourceFile(file) ? [file] : []));
    if (files.length === 0) return { files, contents: {} };

    const unstaged = this.differences([]).filter(({ file, status }) => isSourceFile(file) && status !== "U");
    const inIndex = unstaged.flatMap(({ file, oldBlob }) => (oldBlob ? [{ file, oldBlob }] : []));
    const blobs = this.blobs(inIndex.map(({ oldBlob }) => oldBlob));
    // A file that was only announced with `git add -N` will not be committed either.
    const absent = [
      ...this.listed(["--others", "--exclude-standard"]),
      ...unstaged.flatMap(({ file, status }) => (status === "A" ? [file] : [])),
    ];
    const hidden = absent.filter((file) => isSourceFile(file) && !file.includes(`${path.sep}node_modules${path.sep}`, this.root.length));
    return {
      files,
      contents: Object.fromEntries([...hidden.map((file) => [file, null]), ...inIndex.map(({ file }, index) => [file, blobs[index]])]),
    };
  }

  /** Compares with the commit where HEAD left `ref`, so that later work on `ref` itself does not count. */
  changedSince(ref: string): string[] {
    const commit = this.answer(["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`]);
    if (commit === undefined && ref !== "HEAD") {
      const advice = fs.existsSync(path.resolve(this.cwd, ref)) ? "Put paths before --changed." : "In a shallow clone, fetch it first.";
      throw new FieldlintError(`${this.flag}: '${ref}' is not a git revision. ${advice}`);
    }
    const tracked =
      commit === undefined
        ? this.listed(["--cached"])
        : this.differences([this.answer(["merge-base", commit, "HEAD"]) ?? commit, "--"]).flatMap(({ file, isFileNow }) =>
            isFileNow ? [file] : [],
          );
    return [...tracked, ...this.listed(["--others", "--exclude-standard"])].filter(
      (file) => isSourceFile(file) && fs.lstatSync(file, { throwIfNoEntry: false })?.isFile(),
    );
  }

  private differences(between: readonly string[]): Difference[] {
    const raw = this.output(["diff", "--raw", "-z", "--no-abbrev", "--no-renames", "--ignore-submodules", ...between]).toString();
    return [...raw.matchAll(/:(\d+) (\d+) (\w+) \w+ (\w+)\0([^\0]+)\0/g)].map(([, oldMode, newMode, oldBlob, status, name]) => ({
      file: path.join(this.root, name),
      status,
      oldBlob: isRegularFile(oldMode) ? oldBlob : undefined,
      isFileNow: isRegularFile(newMode),
    }));
  }

  private listed(selectors: readonly string[]): string[] {
    const names = this.output(["ls-files", "-z", ...selectors])
      .toString()
      .split("\0");
    return names.filter(Boolean).map((name) => path.join(this.root, name));
  }

  private blobs(ids: readonly string[]): Buffer[] {
    if (ids.length === 0) return [];
    const batch = this.output(["cat-file", "--batch=%(objectsize)"], `${ids.join("\n")}\n`);
    let offset = 0;
    return ids.map((id) => {
      const start = batch.indexOf("\n", offset) + 1;
      const size = Number(batch.toString("latin1", offset, start));
      if (Number.isNaN(size)) throw new FieldlintError(`${this.flag}: git has lost the staged object ${id}.`);
      offset = start + size + 1;
      return batch.subarray(start, start + size);
    });
  }

  /** One line from a command that may well fail. */
  private answer(args: readonly string[]): string | undefined {
    const { status, stdout } = this.run(args);
    return status === 0 ? stdout.toString().trim() : undefined;
  }

  private output(args: readonly string[], input?: string): Buffer {
    const { status, stdout, stderr } = this.run(args, input);
    if (status === 0) return stdout;
    const reason = stderr
      .toString()
      .trim()
      .split("\n")[0]
      .replace(/^fatal: /, "");
    throw new FieldlintError(`${this.flag} needs git, which says: ${reason || `'git ${args[0]}' failed`}`);
  }

  private run(args: readonly string[], input?: string): SpawnSyncReturns<Buffer> {
    const result = process.getBuiltinModule("node:child_process").spawnSync("git", args, { cwd: this.root, input, maxBuffer: Infinity });
    if (result.error) throw new FieldlintError(`${this.flag} needs git, which could not be run: ${systemReason(result.error)}.`);
    return result;
  }
}
