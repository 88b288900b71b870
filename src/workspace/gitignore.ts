import fs from "node:fs";
import type { Ignore } from "ignore";
import { loadIgnore } from "../config/on-demand.js";
import { isWithin, joinPath, relativePath } from "../config/paths.js";
import { checkoutAround } from "./git.js";
import { decodeSource } from "./source-text.js";

/** The longest piece of plain text that every path matching the pattern must contain. */
function clueOf(pattern: string): string {
  const pieces = pattern.replace(/\[.*\]|\\./g, "*").match(/[\w.-]+/g) ?? [];
  return pieces.reduce((longest, piece) => (piece.length > longest.length ? piece : longest), "");
}

/** The patterns of one ignore file. Most paths hold none of their clues, which is far quicker to test. */
class RuleFile {
  private readonly clues: RegExp;
  private rules?: Ignore;

  constructor(
    private readonly folder: string,
    private readonly patterns: readonly string[],
  ) {
    this.clues = new RegExp(patterns.map((pattern) => clueOf(pattern).replaceAll(".", "\\.")).join("|"));
  }

  /** Whether the path is ignored, or nothing if no pattern is about it. */
  verdict(file: string, suffix: "" | "/"): boolean | undefined {
    const relative = relativePath(this.folder, file) + suffix;
    if (!this.clues.test(relative)) return undefined;
    this.rules ??= loadIgnore()({ ignorecase: false, allowRelativePaths: true }).add(this.patterns);
    const { ignored, unignored } = this.rules.test(relative);
    return ignored || unignored ? ignored : undefined;
  }

  except(subfolder: string): RuleFile {
    return new RuleFile(this.folder, [...this.patterns, `!/${relativePath(this.folder, subfolder).replace(/[\\*?[\]]/g, "\\$&")}/`]);
  }
}

/** The ignore rules in force in one folder, for where git cannot be asked. */
export class Gitignore {
  private constructor(private readonly innermostFirst: readonly RuleFile[]) {}

  /**
   * The rules that the folders above `start` impose on it, from the repository's root or else from `cwd`.
   * Whoever names an ignored folder wants it checked, so the rules that hide it are dropped.
   */
  static above(start: string, cwd: string): Gitignore {
    const none = new Gitignore([]);
    let folder: string = checkoutAround(start) ?? (isWithin(cwd, start) ? cwd : start);
    let inForce = none.adding(folder, ".git/info/exclude");
    for (const name of relativePath(folder, start).split("/").filter(Boolean)) {
      inForce = inForce.adding(folder);
      folder = joinPath(folder, name);
      inForce = inForce.entering(folder) ?? none;
    }
    return inForce;
  }

  /** These rules and those of a folder's own file. Like git, it passes over a file that it cannot read. */
  adding(folder: string, name = ".gitignore"): Gitignore {
    let text: string;
    try {
      text = decodeSource(fs.readFileSync(joinPath(folder, name))).text;
    } catch {
      return this;
    }
    const patterns = text.split(/\r?\n/).filter((line) => line.trim() !== "" && !line.startsWith("#"));
    return patterns.length > 0 ? new Gitignore([new RuleFile(folder, patterns), ...this.innermostFirst]) : this;
  }

  ignoresFile(file: string): boolean {
    for (const rules of this.innermostFirst) {
      const verdict = rules.verdict(file, "");
      if (verdict !== undefined) return verdict;
    }
    return false;
  }

  /** The rules for what a subfolder holds, or nothing when it is ignored. */
  entering(subfolder: string): Gitignore | undefined {
    const verdicts = this.innermostFirst.map((rules) => rules.verdict(subfolder, "/"));
    if (!verdicts.includes(true)) return this;
    if (verdicts.find((verdict) => verdict !== undefined)) return undefined;
    // An inner file took the folder back, so the outer ones must stop hiding its contents.
    return new Gitignore(this.innermostFirst.map((rules, index) => (verdicts[index] ? rules.except(subfolder) : rules)));
  }
}
