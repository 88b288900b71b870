import path from "node:path";
import { readJson } from "../json.js";
import { FULL_COMMIT, layoutProblemOf } from "../manifest.js";

export const fixesFileOf = (manifest) => path.join(path.dirname(manifest), "fixes.json");

/** `file:12` or `file:12-20`, as `{ file, first, last }`. */
export function parseLines(text) {
  const [, file, first, last = first] = /^([^-].*):(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  return file && { file, first: Number(first), last: Number(last) };
}

/** Commits that fixed a shipped bug, each a manifest entry with `parent`, `kind`, `fault`, `at` and, once recorded, `caught`. */
export function readFixes(file) {
  const fixes = readJson(file).map((fix) => ({ folder: ".", install: {}, tags: [], ...fix }));
  for (const fix of fixes) {
    const problem = layoutProblemOf(fix) ?? problemOf(fix);
    if (problem) throw new Error(`${file}: ${fix.repository}: ${problem}`);
  }
  return fixes;
}

function problemOf({ parent, kind, fault, at }) {
  if (!FULL_COMMIT.test(parent)) return "the parent must have all 40 digits";
  if (!kind || !fault) return "it needs a kind and a fault";
  return Array.isArray(at) && at.length > 0 && at.every(parseLines) ? undefined : "it needs 'at', a list of file:line or file:first-last";
}
