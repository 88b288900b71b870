import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { inBench } from "../locations.js";
import { watchTreeMemory } from "./memory.js";

// oxlint finds its type-aware half, tsgolint, on the PATH.
const env = { ...process.env, PATH: inBench("node_modules", ".bin") + path.delimiter + process.env.PATH };

/** Runs Node with `args` in the project, from start to exit. */
export async function runProcess(args, project, { sampleMemory, sampleIntervalMs }) {
  // Output goes to files: reading a pipe would take processor time from the tool.
  const outputFiles = ["stdout", "stderr"].map((name) => path.join(project.scratch, name));
  const descriptors = outputFiles.map((file) => fs.openSync(file, "w"));

  const start = performance.now();
  const child = spawn(process.execPath, args, { cwd: project.folder, env, stdio: ["ignore", ...descriptors] });
  const stopChild = () => child.kill();
  process.prependListener("exit", stopChild);
  const stopWatching = sampleMemory ? watchTreeMemory(child.pid, sampleIntervalMs) : undefined;
  try {
    const [code, signal] = await once(child, "exit");
    const time = performance.now() - start;
    const [stdout, stderr] = outputFiles.map((file) => fs.readFileSync(file, "utf8"));
    return { status: code ?? signal, stdout, stderr, time, memory: stopWatching?.() };
  } finally {
    stopWatching?.();
    process.off("exit", stopChild);
    for (const descriptor of descriptors) fs.closeSync(descriptor);
  }
}
