import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "./cli/support.js";
import { root } from "./support/scratch.js";

/** The rules that the project's linter settings find broken in some files. */
function brokenRules(files) {
  const cwd = folderWith({ ".oxlintrc.json": fs.readFileSync(path.join(root, ".oxlintrc.json")), ...files });
  const { stdout } = spawnSync(process.execPath, [path.join(root, "node_modules/oxlint/bin/oxlint"), "-f", "json"], {
    cwd,
    encoding: "utf8",
  });
  return [...new Set(JSON.parse(stdout).diagnostics.map(({ code }) => code))];
}

const uses = (specifier) => `import { value as other } from "${specifier}";\nexport const value = () => other;\n`;
const LEAF = "export const value = 1;\nexport type Kind = 1;\n";

test("a folder may import from an earlier floor", () => {
  expect(brokenRules({ "src/faults/a.ts": uses("../model/b.js"), "src/model/b.ts": LEAF })).toEqual([]);
});

test.each([
  ["src/model/life/a.ts", uses("../../faults/b.js")],
  ["src/model/a.ts", 'import type { Kind } from "../faults/b.js";\nexport type Other = Kind;\n'],
  ["rules/a.ts", uses("../src/engine/b.js")],
])("%s may not import from a later one", (name, text) => {
  expect(brokenRules({ [name]: text, "src/faults/b.ts": LEAF, "src/engine/b.ts": LEAF })).toEqual(["eslint(no-restricted-imports)"]);
});

test("only the evaluator may have a circle", () => {
  const circleIn = (folder) => ({ [`${folder}/a.ts`]: uses("./b.js"), [`${folder}/b.ts`]: uses("./a.js") });
  expect(brokenRules(circleIn("src/evaluate"))).toEqual([]);
  expect(brokenRules(circleIn("src/model"))).toEqual([expect.stringContaining("no-cycle")]);
});

test("every folder has its floor", () => {
  const { overrides } = JSON.parse(fs.readFileSync(path.join(root, ".oxlintrc.json"), "utf8"));
  const placed = new Set(overrides.map(({ files }) => files[0].split("/")[1]));
  // The plugin is the last floor, and the runtime imports nothing.
  const folders = fs.readdirSync(path.join(root, "src")).filter((name) => !name.includes(".") && !["eslint", "dataclass"].includes(name));
  expect(folders.filter((name) => !placed.has(name))).toEqual([]);
});
