import path from "node:path";
import { git, tryGit } from "./git.js";

/**
 * Writes a commit's files into `folder`, with an index but no history, and only reads the clone.
 * Returns the files that the clone has no content for: mirrors often leave out large ones.
 */
export function checkOut(gitDirectory, commit, folder) {
  const inFolder = { cwd: folder, env: { GIT_ALTERNATE_OBJECT_DIRECTORIES: path.join(gitDirectory, "objects") } };
  git(["init", "--quiet", "--template="], { cwd: folder });
  git(["read-tree", commit], inFolder);
  tryGit(["-c", "core.autocrlf=false", "checkout-index", "--all", "--force"], inFolder);
  return git(["ls-files", "--deleted", "-z"], inFolder).split("\0").filter(Boolean);
}
