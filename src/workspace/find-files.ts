import fs from "node:fs";
import path from "node:path";
import { FieldlintError } from "../config/failure.js";
import { loadFastGlob } from "../config/on-demand.js";
import { type AbsolutePath, enterPath, joinPath, parentOf, realPath, relativePath, resolvePath, withSlashes } from "../config/paths.js";
import { looksLikeGlob, matchPatterns, type PathTest } from "../config/patterns.js";
import { systemReason } from "../config/wording.js";
import { SeenFolders } from "./folders.js";
import { isCheckout } from "./git.js";
import type { IgnoreRules } from "./ignored.js";

/** What git and package managers keep in a project. Yarn's are often committed. */
const SKIPPED_NAMES = ["node_modules", ".git", ".yarn", ".pnp.cjs", ".pnp.js", ".pnp.loader.mjs"];

export const isSourceFile = (file: string): boolean => /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file);
export const isPythonFile = (file: string): boolean => /\.pyi?$/.test(file);

export interface FileSearch {
  cwd: AbsolutePath;
  /** Files, folders or globs, relative to `cwd`. One that starts with `!` takes files out. */
  paths: readonly string[];
  skipsFolder?: PathTest;
  /** What an earlier search has read is not read again. */
  seenFolders?: SeenFolders;
  /** Whether a file has content that is not on disk. */
  isVirtual?: (file: AbsolutePath) => boolean;
}

export interface FoundFiles {
  /** Sorted. */
  sources: AbsolutePath[];
  /** The files that were named one by one, whether source files or not. */
  named: AbsolutePath[];
  sawPython: boolean;
  /** A sentence for each. */
  unreadFolders: string[];
}

function statOf(file: string, shownAs: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOTDIR" || looksLikeGlob(shownAs)) return undefined;
    throw new FieldlintError(`Cannot read '${shownAs}': ${systemReason(error)}.`);
  }
}

/** The file that a link leads to. Links to folders are not followed, so a loop of them does no harm. */
function linkedFile(link: string): AbsolutePath | undefined {
  try {
    return fs.statSync(link).isFile() ? realPath(link) : undefined;
  } catch {
    return undefined;
  }
}

class Finder {
  private readonly sources = new Set<AbsolutePath>();
  private readonly links = new Set<AbsolutePath>();
  private readonly named: AbsolutePath[] = [];
  private readonly unreadFolders: string[] = [];
  private sawPython = false;
  private readonly seen: SeenFolders;

  constructor(private readonly search: FileSearch) {
    this.seen = search.seenFolders ?? new SeenFolders();
  }

  addPath(given: string): void {
    const target = enterPath(this.search.cwd, given);
    const stats = statOf(target, given);
    if (stats?.isDirectory()) this.addFolder(target, this.seen.ignoreRulesFor(target, this.search.cwd));
    else if (stats?.isFile() || this.search.isVirtual?.(target)) {
      this.named.push(target);
      this.addFile(target, stats !== undefined && fs.lstatSync(target).isSymbolicLink());
    } else if (stats) throw new FieldlintError(`'${given}' is neither a file nor a folder.`);
    else if (looksLikeGlob(given)) this.addGlob(given);
    else throw new FieldlintError(`'${given}' does not exist.`);
  }

  result(isTakenOut: PathTest): FoundFiles {
    const linkTargets = new Set<AbsolutePath>();
    for (const link of this.links) {
      const target = linkedFile(link);
      if (target === undefined || this.sources.has(target) || linkTargets.has(target)) continue;
      linkTargets.add(target);
      this.sources.add(link);
    }
    const sources = [...this.sources].filter((file) => !isTakenOut(file)).sort();
    return { sources, named: this.named, sawPython: this.sawPython, unreadFolders: this.unreadFolders };
  }

  private addFile(file: AbsolutePath, isLink: boolean): void {
    if (isSourceFile(file)) (isLink ? this.links : this.sources).add(file);
    else this.sawPython ||= isPythonFile(file);
  }

  private addFolder(folder: AbsolutePath, outer: IgnoreRules, entries = this.entriesOf(folder)): void {
    const gitignore = entries.some(({ name }) => name === ".gitignore") ? outer.adding(folder) : outer;
    for (const entry of entries) this.addEntry(joinPath(folder, entry.name), entry, gitignore);
  }

  private addEntry(
    file: AbsolutePath,
    entry: Pick<fs.Dirent, "name" | "isDirectory" | "isFile" | "isSymbolicLink">,
    gitignore: IgnoreRules,
  ): void {
    if (SKIPPED_NAMES.includes(entry.name)) return;
    if (entry.isDirectory()) {
      const inner = this.search.skipsFolder?.(file) ? undefined : gitignore.entering(file);
      if (!inner) return;
      const entries = this.entriesOf(file);
      this.addFolder(file, entries.some(({ name }) => name === ".git") ? this.rulesInside(file, inner) : inner, entries);
    } else if ((entry.isFile() || entry.isSymbolicLink()) && (isSourceFile(file) || isPythonFile(file)) && !gitignore.ignoresFile(file)) {
      this.addFile(file, entry.isSymbolicLink());
    }
  }

  /** A submodule or a nested repository has only its own rules. */
  private rulesInside(folder: AbsolutePath, outer: IgnoreRules): IgnoreRules {
    return isCheckout(folder) ? this.seen.ignoreRulesFor(folder, this.search.cwd) : outer;
  }

  private entriesOf(folder: string): readonly fs.Dirent[] {
    try {
      return this.seen.read(folder);
    } catch (error) {
      this.unreadFolders.push(`Skipped the folder '${relativePath(this.search.cwd, folder) || "."}': ${systemReason(error)}.`);
      return [];
    }
  }

  private addGlob(given: string): void {
    const fastGlob = loadFastGlob();
    let matched = false;
    for (const { base, positive } of fastGlob.generateTasks(withSlashes(given))) {
      // Starting at the fixed part of the glob lets it name an ignored folder, as a plain path can.
      const cwd = enterPath(this.search.cwd, base);
      const patterns = positive.map((pattern) => path.posix.relative(base, pattern) || ".");
      const ignore = SKIPPED_NAMES.map((name) => `**/${name}/**`);
      const matches = fastGlob.sync(patterns, {
        cwd,
        ignore,
        dot: true,
        onlyFiles: false,
        followSymbolicLinks: false,
        suppressErrors: true,
        objectMode: true,
      });
      const rulesIn = this.rulesBelow(cwd);
      for (const match of matches) {
        const file = resolvePath(cwd, match.path);
        const gitignore = rulesIn(parentOf(file));
        if (gitignore) this.addEntry(file, match.dirent, gitignore);
      }
      matched ||= matches.length > 0;
    }
    if (!matched) throw new FieldlintError(`'${given}' does not exist and, as a glob, matches nothing.`);
  }

  /** Gives the ignore rules in force in any folder below `top`, or nothing for an ignored folder. */
  private rulesBelow(top: AbsolutePath): (folder: AbsolutePath) => IgnoreRules | undefined {
    const known = new Map<string, IgnoreRules | undefined>([[top, this.seen.ignoreRulesFor(top, this.search.cwd).adding(top)]]);
    const rulesIn = (folder: AbsolutePath): IgnoreRules | undefined => {
      if (!known.has(folder)) {
        const outer = parentOf(folder) === folder ? known.get(top) : rulesIn(parentOf(folder));
        const inner = outer?.entering(folder);
        known.set(folder, inner && this.rulesInside(folder, inner).adding(folder));
      }
      return known.get(folder);
    };
    return rulesIn;
  }
}

/** Git knows a file only by its real path. */
const spellingsOf = (cwd: AbsolutePath, given: string): AbsolutePath[] => [
  ...new Set([enterPath(cwd, given), realPath(resolvePath(cwd, given))]),
];

function splitPaths({ cwd, paths }: FileSearch): { wanted: string[]; isTakenOut: PathTest } {
  const negated = paths.filter((given) => /^!./.test(given) && !fs.existsSync(resolvePath(cwd, given)));
  const wanted = paths.filter((given) => !negated.includes(given));
  return {
    wanted: wanted.length > 0 ? wanted : ["."],
    isTakenOut: matchPatterns(
      cwd,
      negated.flatMap((given) => spellingsOf(cwd, given.slice(1))),
    ),
  };
}

/** The source files that some paths stand for. A path that exists is never read as a glob. */
export function findFiles(search: FileSearch): FoundFiles {
  const { wanted, isTakenOut } = splitPaths(search);
  const finder = new Finder(search);
  for (const given of wanted) finder.addPath(given);
  return finder.result(isTakenOut);
}

/** Whether the paths cover a file, which need not exist. */
export function scopeOf(search: FileSearch): PathTest {
  const { wanted, isTakenOut } = splitPaths(search);
  const isWanted = matchPatterns(
    search.cwd,
    wanted.flatMap((given) => spellingsOf(search.cwd, given)),
  );
  return (file) => isWanted(file) && !isTakenOut(file);
}

/** The source files among `candidates` that the paths cover. */
export function narrowFiles(search: FileSearch, candidates: readonly AbsolutePath[]): AbsolutePath[] {
  const { cwd } = search;
  for (const given of splitPaths(search).wanted) {
    const isKnown = fs.existsSync(resolvePath(cwd, given)) || candidates.some(scopeOf({ cwd, paths: [given] }));
    // Only the disk can tell a mistyped glob from one whose files have not changed.
    if (!isKnown) new Finder(search).addPath(given);
  }
  const inScope = scopeOf(search);
  const isDependency = (file: string): boolean =>
    relativePath(cwd, file)
      .split("/")
      .some((name) => SKIPPED_NAMES.includes(name));
  return [...new Set(candidates)].filter((file) => isSourceFile(file) && inScope(file) && !isDependency(file)).sort();
}
