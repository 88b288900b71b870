import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { inBench } from "./locations.js";

const readManifest = (...folder) => JSON.parse(fs.readFileSync(inBench(...folder, "package.json"), "utf8"));

function isInstalled([name, version]) {
  return fs.existsSync(inBench("node_modules", name, "package.json")) && readManifest("node_modules", name).version === version;
}

export function installComparisonTools() {
  if (Object.entries(readManifest().dependencies).every(isInstalled)) return;

  console.error("Installing the comparison tools into bench/node_modules");
  // A shell finds npm on Windows too. Its output goes to stderr, so that stdout holds only tables.
  const { status } = spawnSync("npm ci --prefix . --ignore-scripts --no-audit --no-fund", {
    cwd: inBench(),
    shell: true,
    stdio: ["ignore", process.stderr, process.stderr],
  });
  if (status !== 0) throw new Error("could not install the comparison tools: `npm ci` failed in bench/");
}
