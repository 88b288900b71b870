import type { SpawnSyncReturns } from "node:child_process";
import fs from "node:fs";
import { type AbsolutePath, joinPath, parentOf, realPath, resolvePath } from "../config/paths.js";
import { FieldlintError } from "../config/failure.js";
import { systemReason } from "../config/wording.js";
import type { Note } from "../engine/notes.js";
import { isSourceFile } from "../workspace/find-files.js";
import { type GitPlace, isCheckout, namesIn, runGit } from "../workspace/git.js";

/** One line of `git diff --raw`. */
interface Difference {
  file: AbsolutePath;
  status: string;
  /** Absent when the path was not a regular file. */
  oldBlob?: string;
  /** Present when the path was a submodule. */
  oldCommit?: string;
  isFileNow: boolean;
  isSubmoduleNow: boolean;
}

export interface StagedState {
  files: AbsolutePath[];
  /** The index's content for each source file that differs in the work tree, or `null` if the index lacks it. */
  contents: Record<string, Buffer | null>;
}

const isRegularFile = (mode: string): boolean => mode.startsWith("100");

const SUBMODULE = "160000";

function lineFrom(place: GitPlace, args: readonly string[]): string | undefined {
  const { status, stdout } = runGit(place, args);
  return status === 0 ? stdout.toString().replace(/\n$/, "") : undefined;
}

/** `GIT_DIR` alone makes git take any folder for the root, so it counts only where it names a repository that is not found anyway. */
function namedRepository(cwd: AbsolutePath): Record<string, string> {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  if (!GIT_DIR) return {};
  const named = { GIT_DIR: realPath(GIT_DIR), ...(GIT_WORK_TREE && { GIT_WORK_TREE: realPath(GIT_WORK_TREE) }) };
  const found = lineFrom({ cwd }, ["rev-parse", "--absolute-git-dir"]);
  return found === undefined || (GIT_WORK_TREE && realPath(found) !== named.GIT_DIR) ? named : {};
}

/** `git commit -a` and `git commit PATH` give a hook an index of their own, which holds for no other repository. */
function hookIndex(place: GitPlace): Record<string, string> {
  const { GIT_INDEX_FILE } = process.env;
  if (!GIT_INDEX_FILE) return {};
  const index = realPath(resolvePath(place.cwd, GIT_INDEX_FILE));
  const own = lineFrom(place, ["rev-parse", "--absolute-git-dir"]);
  const isAnothers = fs.existsSync(joinPath(parentOf(index), "HEAD")) && parentOf(index) !== (own && realPath(own));
  return fs.existsSync(index) && !isAnothers ? { GIT_INDEX_FILE: index } : {};
}

/** Asks one git repository which files a check is about. */
export class Repository {
  readonly root: AbsolutePath;
  private readonly place: GitPlace;

  constructor(
    private readonly cwd: AbsolutePath,
    private readonly flag: string,
    /** Another repository than the current folder's, which `GIT_DIR` cannot mean. */
    other?: AbsolutePath,
  ) {
    const variables = other ? {} : namedRepository(cwd);
    this.place = { cwd: other ?? cwd, variables };
    this.root = realPath(this.output(["rev-parse", "--show-toplevel"]).toString().replace(/\n$/, ""));
    this.place = { cwd: this.root, variables: { ...variables, ...hookIndex({ cwd: this.root, variables }) } };
  }

  get isSubmodule(): boolean {
    return Boolean(this.answer(["rev-parse", "--show-superproject-working-tree"]));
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
    const hidden = absent.filter((file) => isSourceFile(file) && !file.includes("/node_modules/", this.root.length));
    return {
      files,
      contents: Object.fromEntries([...hidden.map((file) => [file, null]), ...inIndex.map(({ file }, index) => [file, blobs[index]])]),
    };
  }

  /** Compares with the commit where HEAD left `ref`, so that later work on `ref` itself does not count. */
  changedSince(ref: string, notes: Note[]): AbsolutePath[] {
    const commit = this.commitOf(ref);
    if (commit === undefined && ref !== "HEAD") {
      const advice = fs.existsSync(resolvePath(this.cwd, ref)) ? "Put paths before --changed." : "In a shallow clone, fetch it first.";
      throw new FieldlintError(`${this.flag}: '${ref}' is not a git revision. ${advice}`);
    }
    const base = commit && this.answer(["merge-base", commit, "HEAD"]);
    if (commit && !base) {
      const isShallow = this.answer(["rev-parse", "--is-shallow-repository"]) === "true";
      const cause = isShallow ? "This clone is too shallow to tell where HEAD branched from" : "HEAD shares no history with";
      const advice = isShallow ? " 'git fetch --unshallow' gets the history." : "";
      notes.push({ message: `${cause} '${ref}', so every file that differs from '${ref}' is checked, changed here or not.${advice}` });
    }
    return this.changedFrom(base ?? commit).filter((file) => isSourceFile(file) && fs.lstatSync(file, { throwIfNoEntry: false })?.isFile());
  }

  /** Without a commit to compare with, every file is new. */
  private changedFrom(commit: string | undefined): AbsolutePath[] {
    const base = commit ?? this.output(["hash-object", "-t", "tree", "--stdin"], "").toString().trim();
    const tracked = this.differences(["--ignore-submodules=none", base, "--"]).flatMap(({ file, isFileNow, isSubmoduleNow, oldCommit }) => {
      if (isSubmoduleNow) return this.changedInside(file, oldCommit);
      return isFileNow ? [file] : [];
    });
    // Git lists a nested repository as one folder.
    const untracked = this.listed(["--others", "--exclude-standard"]).flatMap((file) =>
      file.endsWith("/") ? this.changedInside(resolvePath(file), "HEAD") : [file],
    );
    return [...tracked, ...untracked];
  }

  private changedInside(folder: AbsolutePath, ref: string | undefined): AbsolutePath[] {
    if (!isCheckout(folder)) return [];
    const inner = new Repository(this.cwd, this.flag, folder);
    return inner.root === folder ? inner.changedFrom(ref && inner.commitOf(ref)) : [];
  }

  private commitOf(ref: string): string | undefined {
    return this.answer(["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`]);
  }

  private differences(between: readonly string[]): Difference[] {
    const raw = this.output(["diff", "--raw", "-z", "--no-abbrev", "--no-renames", "--ignore-submodules", ...between]).toString();
    return [...raw.matchAll(/:(\d+) (\d+) (\w+) \w+ (\w+)\0([^\0]+)\0/g)].map(([, oldMode, newMode, oldObject, status, name]) => ({
      file: joinPath(this.root, name),
      status,
      oldBlob: isRegularFile(oldMode) ? oldObject : undefined,
      oldCommit: oldMode === SUBMODULE ? oldObject : undefined,
      isFileNow: isRegularFile(newMode),
      isSubmoduleNow: newMode === SUBMODULE,
    }));
  }

  private listed(selectors: readonly string[]): AbsolutePath[] {
    return namesIn(this.output(["ls-files", "-z", ...selectors])).map((name) => joinPath(this.root, name));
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
    const result = runGit(this.place, args, input);
    if (result.error) throw new FieldlintError(`${this.flag} needs git, which could not be run: ${systemReason(result.error)}.`);
    return result;
  }
}
