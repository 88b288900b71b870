import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { removeFolder, root, writeFiles } from "../support/scratch.js";

export const BIN = path.join(root, "bin/fieldlint.js");
export const TSCONFIG = { compilerOptions: { strict: true, target: "ES2022", module: "nodenext", types: [] } };
export const ROW = "export class Row<T> {\n  constructor(values: Partial<T>) {\n    Object.assign(this, values);\n  }\n}\n";
/** One fixable field-overwritten error, at 3:3, beside `row.ts`. */
export const BERTH = 'import { Row } from "./row.js";\nexport class Berth extends Row<Berth> {\n  depth!: number;\n}\n';
export const FIXED_BERTH = BERTH.replace("depth!:", "declare depth:");
/** One default-before-required warning. */
export const DOSE = "export class Dose {\n  constructor(readonly a = 1, readonly b: number) {}\n}\n";

/** Tests may themselves run in CI or in a git hook, whose variables would change the results. */
export const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(GIT_|GITHUB_|CI_PROJECT_DIR$|FORCE_COLOR$|NO_COLOR$)/.test(name)),
  ),
  GIT_CONFIG_GLOBAL: os.devNull,
  GIT_CONFIG_NOSYSTEM: "1",
};

/** A folder outside any repository, removed when the test ends. */
export function folderWith(files) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "fieldlint-test-")));
  onTestFinished(() => removeFolder(folder));
  return writeFiles(folder, files);
}

export function project(files = {}) {
  return folderWith({ "tsconfig.json": TSCONFIG, "row.ts": ROW, ...files });
}

export function fieldlint(cwd, args = [], { env, ...options } = {}) {
  return spawnSync(process.execPath, [BIN, ...args], { cwd, env: { ...ENV, ...env }, encoding: "utf8", maxBuffer: 1 << 28, ...options });
}

/** The findings of a run, each as `file:line severity rule`. */
export function findings(cwd, args = [], options) {
  const { status, stdout, stderr } = fieldlint(cwd, ["--format", "json", ...args], options);
  expect([0, 1], stderr).toContain(status);
  return JSON.parse(stdout).diagnostics.map(({ file, line, severity, rule }) => `${file}:${line} ${severity} ${rule}`);
}

/** The one message of a run that must exit 2. */
export function refusal(cwd, args = [], options) {
  const { status, stdout, stderr } = fieldlint(cwd, args, options);
  expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/^fieldlint: [^\n]+\n$/);
  return stderr;
}

export function git(cwd, args, input) {
  const { status, stdout, stderr } = spawnSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], {
    cwd,
    env: ENV,
    input,
  });
  expect(status, String(stderr)).toBe(0);
  return String(stdout);
}

export function commitAll(folder) {
  git(folder, ["init", "--initial-branch=main"]);
  git(folder, ["add", "."]);
  git(folder, ["commit", "--message", "Save"]);
  return folder;
}

export function read(folder, name) {
  return fs.readFileSync(path.join(folder, name), "utf8");
}
