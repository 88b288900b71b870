import { type AbsolutePath, joinPath } from "../config/paths.js";
import { checkoutAround, namesIn, runGit } from "./git.js";
import { Gitignore } from "./gitignore.js";

/** What is ignored in one folder. */
export interface IgnoreRules {
  /** These rules and those of the folder's own `.gitignore`. */
  adding(folder: string): IgnoreRules;
  ignoresFile(file: string): boolean;
  /** The rules for what a subfolder holds, or nothing when it is ignored. */
  entering(subfolder: string): IgnoreRules | undefined;
}

/** Git's own answer, which knows its settings and never hides a tracked file. It has none inside an ignored folder. */
function askGit(folder: AbsolutePath): IgnoreRules | undefined {
  const { status, stdout } = runGit({ cwd: folder }, ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"]);
  if (status !== 0) return undefined;
  const names = namesIn(stdout);
  if (names.includes("./")) return undefined;
  // On macOS git composes accented letters, and the disk may not.
  const ignored = new Set(names.map((name) => joinPath(folder, name).normalize()));
  const rules: IgnoreRules = {
    adding: () => rules,
    ignoresFile: (file) => ignored.has(file.normalize()),
    entering: (subfolder) => (ignored.has(`${subfolder.normalize()}/`) ? undefined : rules),
  };
  return rules;
}

/** The rules for a folder that is searched. Where git cannot answer, the `.gitignore` files are read instead. */
export function ignoreRulesFor(folder: AbsolutePath, cwd: AbsolutePath): IgnoreRules {
  return (checkoutAround(folder) && askGit(folder)) ?? Gitignore.above(folder, cwd);
}
