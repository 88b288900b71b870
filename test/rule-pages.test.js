import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { builtinRules } from "../rules/index.ts";
import { check } from "../src/index.ts";
import { layOutCase } from "./support/case-suite.js";
import { parseCases } from "./support/markdown-cases.js";
import { removeFolder, root, scratchFolder } from "./support/scratch.js";

const pagesFolder = path.join(root, "rules");
const names = fs
  .readdirSync(pagesFolder)
  .filter((file) => file.endsWith(".md"))
  .map((file) => path.basename(file, ".md"));

/** The distinct rules that report on one section's example, with the page's own rule turned on. */
async function rulesReporting(name, example) {
  const cwd = scratchFolder();
  onTestFinished(() => removeFolder(cwd));
  expect(layOutCase(cwd, example)).toHaveLength(1);
  const { diagnostics } = await check({ cwd, rules: { [name]: "error" } });
  return [...new Set(diagnostics.map(({ rule }) => rule))];
}

test("every rule has a page, and every page a rule", () => {
  expect(names.toSorted()).toEqual(builtinRules.map(({ id }) => id).toSorted());
});

describe.each(names)("%s", (name) => {
  const page = fs.readFileSync(path.join(pagesFolder, `${name}.md`), "utf8");
  const section = (heading) => parseCases(page).find(({ title }) => title === heading);

  test("opens with its name and a summary", () => {
    expect(page).toMatch(new RegExp(`^# ${name}\n\n.+\\.\n\n`));
  });

  test("Wrong gives this rule and no other", async () => {
    expect(await rulesReporting(name, section("Wrong"))).toEqual([name]);
  });

  test("Right gives nothing", async () => {
    expect(await rulesReporting(name, section("Right"))).toEqual([]);
  });
});
