import path from "node:path";
import { parsePlace } from "./findings.js";
import { readJsonIfPresent } from "./json.js";
import { flatName } from "./locations.js";

export const VERDICTS = ["real", "harmless", "false"];
export const UNLABELLED = "unlabelled";

export const verdictFileOf = (entry, manifest) => path.join(path.dirname(manifest), "verdicts", `${flatName(entry.repository)}.json`);

/**
 * `{ labels, firstSight, verdicts }`. A verdict is `{ rule, verdict, reason }` with either
 * `at`, a list of places, or the `folder` and `count` of some syntax errors.
 */
export function readVerdicts(file) {
  const record = readJsonIfPresent(file) ?? { labels: "model-labelled", firstSight: null, verdicts: [] };
  for (const verdict of record.verdicts) {
    const problem = problemOf(verdict);
    if (problem) throw new Error(`${file}: a verdict on ${verdict.rule} ${problem}`);
  }
  return record;
}

function problemOf({ rule, verdict, reason, at, folder, count }) {
  if (![...VERDICTS, UNLABELLED].includes(verdict)) return `is '${verdict}', and must be one of ${VERDICTS.join(", ")}`;
  if (verdict !== UNLABELLED && !reason) return "has no reason";
  if (folder === undefined) return Array.isArray(at) && at.every(parsePlace) ? undefined : "needs 'at', a list of file:line:column";
  if (rule !== "syntax-error") return "covers a folder, which only syntax errors may";
  return Number.isInteger(count) ? undefined : "covers a folder and needs a count";
}
