import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { text } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import { BIN, ENV } from "../cli/support.js";

export const repeat = (count, make, separator = "\n") => Array.from({ length: count }, (_, index) => make(index)).join(separator);

/** Starts fieldlint under a 1 GB heap, in a process group of its own, as a shell would. */
export function start(cwd, args = []) {
  const child = spawn(process.execPath, ["--max-old-space-size=1024", BIN, ...args], { cwd, env: ENV, detached: true });
  // A run that hangs fails by the test's timeout, and must not outlive the test.
  onTestFinished(() => {
    if (livingIn(child.pid).length > 0) process.kill(-child.pid, "SIGKILL");
  });
  const read = (stream) => text(stream).catch(() => "");
  const ended = Promise.all([once(child, "exit"), read(child.stdout), read(child.stderr)]).then(([[status, signal], stdout, stderr]) => ({
    status,
    signal,
    stdout,
    stderr,
  }));
  return { child, ended };
}

/** Rows of id, state, parent and group. Slim Linux images have no `ps`, and macOS has no `/proc`. */
function processTable() {
  if (process.platform !== "linux") return spawnSync("ps", ["-A", "-o", "pid=,stat=,ppid=,pgid="], { encoding: "utf8" }).stdout.split("\n");
  return fs
    .readdirSync("/proc")
    .filter(Number)
    .map((pid) => {
      try {
        return fs.readFileSync(`/proc/${pid}/stat`, "utf8").replace(/\(.*\)/, "");
      } catch {
        // It ended since the listing.
        return "";
      }
    });
}

/** The ids of a group's processes. A zombie has ended, though a container may never reap it. */
export function livingIn(group) {
  const rows = processTable().map((row) => row.trim().split(/\s+/));
  return rows.filter(([, state, , own]) => Number(own) === group && !state.startsWith("Z")).map(([pid]) => Number(pid));
}

/** The findings of a run that must end with errors, each as `file rule`, and its notes. */
export async function report(cwd, args = []) {
  const { status, stdout, stderr } = await start(cwd, ["--format", "json", ...args]).ended;
  expect(status, stderr.slice(0, 600)).toBe(1);
  return { found: JSON.parse(stdout).diagnostics.map(({ file, rule }) => `${file} ${rule}`), notes: stderr };
}
