import path from "node:path";
import { runChecker } from "./checker.js";
import { compareWithSaved, compareWithVerdicts } from "./compare.js";
import { readJson, writeJson } from "./json.js";
import { layOut } from "./layout/index.js";
import { flatName } from "./locations.js";
import { recordRun } from "./record.js";
import { readVerdicts, verdictFileOf } from "./verdict-file.js";

/** Lays out one repository, checks it and compares. Gives the run with its `findings` and `differences`. */
export async function examine(entry, options) {
  const outputIn = (folder) => path.join(folder, `${flatName(entry.repository)}.json`);
  const verdictFile = verdictFileOf(entry, options.manifest);
  const record = readVerdicts(verdictFile);
  const saved = options.against && readJson(outputIn(options.against));

  const folder = layOut(entry, options);
  const run = await runChecker(folder, options);
  if (options.save) writeJson(outputIn(options.save), run);

  const result = { ...run, ...compare(run, { record, saved }, options.rule), entry, folder };
  const updated = options.record ? recordRun(record, result) : record;
  if (options.record) writeJson(verdictFile, updated);
  return { ...result, firstSight: updated.firstSight };
}

function compare({ report }, { record, saved }, rule) {
  if (!report) return { findings: [], differences: [] };
  const ofRule = (items) => items.filter((item) => rule === undefined || item.rule === rule);
  if (saved) return compareWithSaved(ofRule(report.diagnostics), ofRule(saved.report?.diagnostics ?? []));
  return compareWithVerdicts(ofRule(report.diagnostics), ofRule(record.verdicts));
}
