import { placeOf } from "./findings.js";
import { UNLABELLED } from "./verdict-file.js";

/** The verdict file after a run: gone findings dropped, new ones unlabelled. */
export function recordRun(record, { findings, crashed }) {
  const firstSight = record.firstSight ?? { crashed, rules: crashed ? {} : null };
  // A run that crashed may have missed any finding, so it says nothing about the verdicts.
  if (crashed) return { ...record, firstSight };

  const kept = record.verdicts.flatMap((label) => whatRemains(label, findings));
  const added = findings
    .filter((finding) => !finding.label)
    .map((finding) => ({ rule: finding.rule, verdict: UNLABELLED, reason: "", at: [placeOf(finding)] }));
  // The first run's verdicts are tallied as soon as all are labelled, before any is dropped.
  const firstVerdicts = record.firstSight ? record.verdicts : added;
  return { ...record, firstSight: { ...firstSight, rules: firstSight.rules ?? tally(firstVerdicts) }, verdicts: [...kept, ...added] };
}

function whatRemains(label, findings) {
  const places = findings.filter((finding) => finding.label === label).map(placeOf);
  if (places.length === 0) return [];
  return [label.at ? { ...label, at: places } : { ...label, count: places.length }];
}

/** `{ rule: { verdict: count } }`, or null while some are unlabelled. */
function tally(verdicts) {
  if (verdicts.some(({ verdict }) => verdict === UNLABELLED)) return null;
  const rules = {};
  for (const { rule, verdict, at, count } of verdicts) {
    rules[rule] ??= {};
    rules[rule][verdict] = (rules[rule][verdict] ?? 0) + (at?.length ?? count);
  }
  return rules;
}
