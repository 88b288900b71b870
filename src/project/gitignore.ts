import fs from "node:fs";
import path from "node:path";
import type { Ignore } from "ignore";
import { loadIgnore } from "../config/on-demand.js";
import { isWithin, relativePath } from "../config/paths.js";
import { decodeSource } from "./source-text.js";

interface RuleFile {
  folder: string;
  rules: Ignore;
}

function repositoryRoot(start: string): string | undefined {
  for (let folder = start; ; folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, ".git"))) return folder;
    if (folder === path.dirname(folder)) return undefined;
  }
}

function newRules(): Ignore {
  return loadIgnore()({ ignorecase: false, allowRelativePaths: true });
}

/** The ignore rules in force in one folder. */
export class Gitignore {
  private constructor(private readonly innermostFirst: readonly RuleFile[]) {}

  /**
   * The rules that the folders above `start` impose on it, from the repository's root or else from `cwd`.
   * Whoever names an ignored folder wants it checked, so the rules that hide it are dropped.
   */
  static above(start: string, cwd: string): Gitignore {
    const none = new Gitignore([]);
    let folder = repositoryRoot(start) ?? (isWithin(cwd, start) ? cwd : start);
    let inForce = none.adding(folder, path.join(".git", "info", "exclude"));
    for (const name of path.relative(folder, start).split(path.sep).filter(Boolean)) {
      inForce = inForce.adding(folder);
      folder = path.join(folder, name);
      inForce = inForce.entering(folder) ?? none;
    }
    return inForce;
  }

  /** These rules and those of a folder's own file. Like git, it passes over a file that it cannot read. */
  adding(folder: string, name = ".gitignore"): Gitignore {
    let text: string;
    try {
      text = decodeSource(fs.readFileSync(path.join(folder, name))).text;
    } catch {
      return this;
    }
    return /^[^#\s]/m.test(text) ? new Gitignore([{ folder, rules: newRules().add(text) }, ...this.innermostFirst]) : this;
  }

  ignoresFile(file: string): boolean {
    for (const { folder, rules } of this.innermostFirst) {
      const { ignored, unignored } = rules.test(relativePath(folder, file));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The rules for what a subfolder holds, or nothing when it is ignored. */
  entering(subfolder: string): Gitignore | undefined {
    const verdicts = this.innermostFirst.map(({ folder, rules }) => rules.test(`${relativePath(folder, subfolder)}/`));
    if (verdicts.find(({ ignored, unignored }) => ignored || unignored)?.ignored) return undefined;
    if (!verdicts.some(({ ignored }) => ignored)) return this;
    // An inner file took the folder back, so the outer ones must stop hiding its contents.
    return new Gitignore(
      this.innermostFirst.map(({ folder, rules }) => {
        const exception = `!/${relativePath(folder, subfolder).replace(/[\\*?[\]]/g, "\\$&")}/`;
        return { folder, rules: newRules().add([rules, exception]) };
      }),
    );
  }
}
