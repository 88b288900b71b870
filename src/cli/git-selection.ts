import fs from "node:fs";
import { FieldlintError } from "../config/failure.js";
import { type AbsolutePath, isWithin, realPath, resolvePath } from "../config/paths.js";
import type { Note } from "../engine/notes.js";
import { checkoutAround } from "../workspace/git.js";
import { Repository, type StagedState } from "./repository.js";

/** The current folder's repository, then any other that a path lies in. */
function repositoriesOf(cwd: AbsolutePath, paths: readonly string[], flag: string): Repository[] {
  const own = new Repository(cwd, flag);
  const others = new Set<AbsolutePath>();
  for (const given of paths.filter((one) => !one.startsWith("!"))) {
    const target = realPath(resolvePath(cwd, given));
    const checkout = checkoutAround(target);
    if (checkout && checkout !== own.root && !isWithin(checkout, own.root)) others.add(checkout);
    else if (isWithin(own.root, target) || isWithin(target, own.root)) continue;
    else if (checkout) others.add(checkout);
    else if (fs.existsSync(target)) throw new FieldlintError(`${flag}: '${given}' is not in a git repository.`);
  }
  return [own, ...[...others].map((checkout) => new Repository(cwd, flag, checkout))];
}

export function stagedFiles(cwd: AbsolutePath, paths: readonly string[]): { candidates: AbsolutePath[] } & Pick<StagedState, "contents"> {
  const states = repositoriesOf(cwd, paths, "--staged").map((repository) => repository.staged());
  return { candidates: states.flatMap(({ files }) => files), contents: Object.assign({}, ...states.map(({ contents }) => contents)) };
}

export function changedFiles(cwd: AbsolutePath, paths: readonly string[], ref: string): { candidates: AbsolutePath[]; notes: Note[] } {
  const [own, ...others] = repositoriesOf(cwd, paths, "--changed");
  // The revision is the outer repository's, which knows what changed in its submodules.
  const asked = [own, ...others.filter((other) => !(isWithin(own.root, other.root) && other.isSubmodule))];
  const notes: Note[] = [];
  return { candidates: asked.flatMap((repository) => repository.changedSince(ref, notes)), notes };
}
