import { expect, test } from "vitest";
import { findingsOfCase } from "./support/case-suite.js";
import { casePages } from "./support/markdown-cases.js";

for (const { page, cases } of casePages()) {
  const richest = cases.toSorted((a, b) => b.expected.length - a.expected.length)[0];
  const silent = cases.findLast(({ expected }) => expected.length === 0);
  for (const one of new Set([richest, silent ?? richest]))
    test(`${page}: ${one.title}`, async () => expect(await findingsOfCase(one)).toEqual(one.expected));
}
