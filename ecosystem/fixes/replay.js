import fs from "node:fs";
import path from "node:path";
import { runChecker } from "../checker.js";
import { readJson, writeJson } from "../json.js";
import { layOut } from "../layout/index.js";
import { parseLines } from "./list.js";

/** Gives `{ fix, caughtBy }`: the findings at the faulty lines of the parent that the fix commit no longer has. */
export async function replay(fix, options) {
  const places = fix.at.map(parseLines);
  const isAtFault = ({ file, line }) => places.some((place) => place.file === file && place.first <= line && line <= place.last);
  const before = await findingsAt({ ...fix, commit: fix.parent }, places, options);
  const suspects = before.filter((finding) => [finding, ...(finding.related ?? [])].some(isAtFault));
  if (suspects.length === 0) return { fix, caughtBy: [] };

  const after = await findingsAt(fix, places, options);
  // A fix moves lines, so a finding is known by its words here.
  const countIn = (findings, { file, message }) => findings.filter((other) => other.file === file && other.message === message).length;
  return { fix, caughtBy: suspects.filter((finding) => countIn(after, finding) < countIn(before, finding)) };
}

async function findingsAt(entry, places, options) {
  const folder = layOut(entry, options);
  const files = [...new Set(places.map(({ file }) => file))];
  const absent = files.find((file) => !fs.existsSync(path.join(folder, file)));
  if (absent) throw new Error(`commit ${entry.commit} has no ${absent}`);
  const { crashed, stderr, report } = await runChecker(folder, { ...options, flags: [...options.flags, ...files] });
  if (crashed) throw new Error(`fieldlint crashed in ${folder}\n${stderr.trim()}`);
  return report.diagnostics.filter(({ rule }) => rule !== "syntax-error" && (options.rule ?? rule) === rule);
}

/** Keeps the outcome in the list. The first one is kept for good, as `caughtAtFirstSight`. */
export function recordReplay(file, { fix, caughtBy }) {
  const caught = caughtBy.length > 0;
  const updated = (other) => ({ ...other, caughtAtFirstSight: other.caughtAtFirstSight ?? caught, caught });
  const fixes = readJson(file).map((other) => (other.commit === fix.commit ? updated(other) : other));
  writeJson(file, fixes);
}
