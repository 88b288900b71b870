import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { ENV, project } from "../cli/support.js";
import { fixtures } from "../support/scratch.js";

export const ESLINT = path.join(fixtures, "node_modules/eslint/bin/eslint.js");

export const configWith = (rules = {}) => `import parser from "@typescript-eslint/parser";
import fieldlint from "fieldlint/eslint";

export default [{ files: ["**/*.ts"], languageOptions: { parser } }, fieldlint.configs.recommended, { rules: ${JSON.stringify(rules)} }];
`;

/** A project that has the fixtures' packages installed. */
export function eslintProject(files) {
  const folder = project({ "eslint.config.mjs": configWith(), ...files });
  fs.symlinkSync(path.join(fixtures, "node_modules"), path.join(folder, "node_modules"), "dir");
  return folder;
}

/** The time limit only turns a process that never exits into a failure. */
export function node(cwd, args, options) {
  return spawnSync(process.execPath, args, { cwd, env: ENV, encoding: "utf8", timeout: 150_000, ...options });
}

/** ESLint's messages, each with its file. */
export function messages(cwd, args = [], options) {
  const { status, stdout, stderr } = node(cwd, [ESLINT, "--format", "json", ...args], options);
  expect([0, 1], stderr).toContain(status);
  return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map((message) => ({ ...message, file: path.relative(cwd, filePath) })),
  );
}

/** The same, each as `file:line rule`. */
export function lint(cwd, args, options) {
  return messages(cwd, args, options).map(({ file, line, ruleId }) => `${file}:${line} ${ruleId}`);
}

/** Plays an editor: one process that lints and saves in turn. Returns each lint's messages as `line rule`. */
export function edit(cwd, steps, options) {
  const script = `import fs from "node:fs";
    import { ESLint } from "eslint";
    const eslint = new ESLint();
    const lints = [];
    for (const { lint, save, text } of JSON.parse(fs.readFileSync(0, "utf8"))) {
      if (save) fs.writeFileSync(save, text);
      else lints.push((await eslint.lintText(text, { filePath: lint }))[0].messages.map(({ line, ruleId }) => line + " " + ruleId));
    }
    console.log(JSON.stringify(lints));`;
  const { status, stdout, stderr } = node(cwd, ["--input-type=module", "--eval", script], { input: JSON.stringify(steps), ...options });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
