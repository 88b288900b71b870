import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { canSampleMemory } from "../bench/measure/memory.js";
import { runProcess } from "../bench/measure/process.js";

// At the benchmark's rate, sampling costs as much processor time as the check.
const SAMPLING = { sampleMemory: canSampleMemory, sampleIntervalMs: 250 };

/** Runs fieldlint in a folder. `report` is absent if it printed none; a run that crashed in one file still has one. */
export async function runChecker(folder, { checker, flags }) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "fieldlint-ecosystem-"));
  try {
    const args = [checker, "--format", "json", ...flags];
    const { status, stdout, stderr, time, memory } = await runProcess(args, { folder, scratch }, SAMPLING);
    const report = parseReport(stdout);
    return { status, crashed: !report || (status !== 0 && status !== 1), stderr, time, memory, report };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

function parseReport(text) {
  try {
    const report = JSON.parse(text);
    return Array.isArray(report.diagnostics) ? report : undefined;
  } catch {
    return undefined;
  }
}

/** A mistyped rule would otherwise match no finding, and pass. */
export function requireRule(rule, checker) {
  const { status, stderr } = spawnSync(process.execPath, [checker, "rules", rule], { encoding: "utf8" });
  if (status !== 0) throw new Error(`--rule: ${stderr.trim()}`);
}
