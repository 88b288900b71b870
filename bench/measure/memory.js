import fs from "node:fs";

const SAMPLE_INTERVAL_MS = 5;

export const canSampleMemory = process.platform === "linux";

/**
 * Watches the summed resident memory of a process and its descendants.
 * Returns a function that stops watching and gives the peak in bytes.
 */
export function watchTreeMemory(rootPid, intervalMs = SAMPLE_INTERVAL_MS) {
  const tree = new Set([rootPid]);
  const seen = new Set(tree);
  let peak = 0;

  const timer = setInterval(() => {
    // Not every kernel lists a process's children, so each new process is asked for its parent.
    for (const pid of runningPids().filter((candidate) => !seen.has(candidate))) {
      seen.add(pid);
      if (descendsFrom(pid, tree)) tree.add(pid);
    }
    const statuses = [...tree].map(readStatus);
    const resident = statuses.reduce((sum, status) => sum + numberIn(status, "VmRSS"), 0);
    // The kernel's high-water mark catches one process's spike between two samples.
    peak = Math.max(peak, resident, ...statuses.map((status) => numberIn(status, "VmHWM")));
  }, intervalMs);

  return () => {
    clearInterval(timer);
    return peak * 1024;
  };
}

const runningPids = () => fs.readdirSync("/proc").map(Number).filter(Number.isInteger);
const numberIn = (status, key) => Number(new RegExp(`^${key}:\\s+(\\d+)`, "m").exec(status)?.[1] ?? 0);

function descendsFrom(pid, tree) {
  const parent = numberIn(readStatus(pid), "PPid");
  return parent !== 0 && (tree.has(parent) || descendsFrom(parent, tree));
}

function readStatus(pid) {
  try {
    return fs.readFileSync(`/proc/${pid}/status`, "latin1");
  } catch {
    // The process ended after it was listed.
    return "";
  }
}
