import type { SpawnSyncReturns } from "node:child_process";
import fs from "node:fs";
import { type AbsolutePath, joinPath, nearest } from "../config/paths.js";

/** Git sets these for a hook. They mislead it as soon as the hook changes folder. */
const HOOK_VARIABLES = new Set(["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX"]);

export interface GitPlace {
  cwd: AbsolutePath;
  /** The hook's variables that do hold here. */
  variables?: Readonly<Record<string, string>>;
}

export function runGit({ cwd, variables }: GitPlace, args: readonly string[], input?: string): SpawnSyncReturns<Buffer> {
  const env = { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.has(name))), ...variables };
  // A repository's settings can name a program as its monitor, and a check must run nothing of the project's.
  const command = ["-c", "core.fsmonitor=", ...args];
  return process.getBuiltinModule("node:child_process").spawnSync("git", command, { cwd, env, input, maxBuffer: Infinity });
}

/** The names in output that `-z` separates. */
export const namesIn = (output: Buffer): string[] => output.toString().split("\0").filter(Boolean);

export const isCheckout = (folder: string): boolean => fs.existsSync(joinPath(folder, ".git"));

/** The nearest checkout, worktree or submodule around a path. */
export const checkoutAround = (start: string): AbsolutePath | undefined =>
  nearest(start, (folder) => (isCheckout(folder) ? folder : undefined));
