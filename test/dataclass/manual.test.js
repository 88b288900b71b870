import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { findingsIn, layOutCase } from "../support/case-suite.js";
import { parseCases } from "../support/markdown-cases.js";
import { compile, runCompiled } from "../support/run-program.js";
import { removeFolder, root, scratchFolder } from "../support/scratch.js";

// Each block is a program of its own. They assert what throws, so all of them exit 0.
const blocks = fs.readFileSync(path.join(root, "docs/dataclass.md"), "utf8").match(/^```[jt]s\n[\s\S]*?^```$/gm);
const examples = parseCases(blocks.map((block) => `## ${/\bclass (\w+) extends/.exec(block)[1]}\n${block}\n`).join(""));

test.each(examples)("the manual's $title example compiles, runs and is checked as it says", async (example) => {
  const folder = scratchFolder();
  onTestFinished(() => removeFolder(folder));
  const files = layOutCase(folder, { ...example, settings: { compilerOptions: { types: ["node"] } } });

  expect(compile(folder)).toEqual([]);
  expect(runCompiled(folder)).toMatchObject({ status: 0, stderr: "" });
  expect(await findingsIn(folder, files)).toEqual(example.expected);
});
