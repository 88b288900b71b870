import { spawnSync } from "node:child_process";

// Inside a git hook these would turn every command on the repository that ran the hook.
const INHERITED = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY)$/;
const ownEnv = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));

export function tryGit(args, { cwd, env } = {}) {
  const options = { cwd, env: { ...ownEnv, GIT_TERMINAL_PROMPT: "0", GIT_LFS_SKIP_SMUDGE: "1", ...env }, maxBuffer: Infinity };
  const { status, stdout, stderr, error } = spawnSync("git", args, { ...options, encoding: "utf8" });
  if (error) throw new Error(`cannot run git: ${error.message}`, { cause: error });
  return { ok: status === 0, stdout: stdout.trim(), stderr: stderr.trim() };
}

export function git(args, options) {
  const { ok, stdout, stderr } = tryGit(args, options);
  if (!ok) throw new Error(`git ${args.join(" ")} failed: ${stderr}`);
  return stdout;
}
