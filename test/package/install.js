import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { ENV } from "../cli/support.js";
import { root, writeFiles } from "../support/scratch.js";

const NOT_COPIED = new Set([".git", "node_modules", "dist", "fixtures"]);

export function run(cwd, command, args) {
  return spawnSync(command, args, { cwd, env: ENV, encoding: "utf8" });
}

/** The output of a command that must pass. */
export function output(cwd, command, args) {
  const { status, stdout, stderr } = run(cwd, command, args);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

export function copySources(folder) {
  for (const name of fs.readdirSync(root)) {
    if (!NOT_COPIED.has(name)) fs.cpSync(path.join(root, name), path.join(folder, name), { recursive: true });
  }
  return folder;
}

/** Packing rebuilds `dist/`, which other tests are running, so it is done in a copy. Returns the tarball's path. */
export function packCopy(folder) {
  copySources(folder);
  fs.symlinkSync(path.join(root, "node_modules"), path.join(folder, "node_modules"), "dir");
  // pre-commit also takes the whole output for the file's name.
  return path.join(folder, output(folder, "npm", ["pack"]).trim());
}

export function installInto(folder, packages) {
  writeFiles(folder, { "package.json": { private: true, type: "module" } });
  output(folder, "npm", ["install", "--save-dev", "--include=dev", "--prefer-offline", "--no-audit", "--no-fund", ...packages]);
}
