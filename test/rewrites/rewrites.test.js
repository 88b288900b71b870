import { expect, test } from "vitest";
import { findingsOfCase } from "../support/case-suite.js";
import { casePages } from "../support/markdown-cases.js";
import { addTemptingText, addUnrelatedObject, importThroughBarrels, renameImports } from "./rewrites.js";

const REWRITES = [renameImports, importThroughBarrels, addUnrelatedObject, addTemptingText];

test.each(REWRITES)("%o changes a case", (rewrite) => {
  const files = { "main.ts": 'import { Base } from "./base.js";\nclass Row extends Base { id = 1; }\n' };
  expect(rewrite(files)).not.toEqual(files);
});

for (const { page, cases } of casePages()) {
  // A case that brings its own tsconfig lists its own files.
  const faulty = cases.filter(({ expected, files }) => expected.length > 0 && !files["tsconfig.json"]);

  test.each(faulty)(`${page}: $title`, async ({ files, settings, expected }) => {
    const rewritten = REWRITES.reduce((all, rewrite) => rewrite(all), files);
    expect(await findingsOfCase({ files: rewritten, settings })).toEqual(expected);
  });
}
