import { pairFindings, parsePlace } from "./findings.js";
import { UNLABELLED } from "./verdict-file.js";

// Both comparisons give `{ findings, differences }`. A difference is `{ kind, finding, detail }`.

/** Each finding that has a verdict gets it as `label`. A finding that is gone has its label too. */
export function compareWithVerdicts(diagnostics, verdicts) {
  const recorded = verdicts.flatMap((label) => (label.at ?? []).map((place) => ({ ...parsePlace(place), rule: label.rule, label })));
  const { kept, added, gone } = pairFindings(recorded, diagnostics);
  const folders = verdicts.filter((label) => label.folder !== undefined);
  const findings = [
    ...kept.map(({ before, after }) => ({ ...after, label: before.label })),
    ...added.map((finding) => ({ ...finding, label: folders.find((label) => coversFolder(label, finding)) })),
  ];

  const differences = [
    ...findings.filter(({ label }) => !label).map((finding) => ({ kind: "new", finding })),
    ...findings.filter(({ label }) => label?.verdict === UNLABELLED).map((finding) => ({ kind: UNLABELLED, finding })),
    ...gone.map((finding) => ({ kind: "gone", finding, detail: `${finding.label.verdict}: ${finding.label.reason}` })),
    ...folders.flatMap((label) => folderDifference(label, findings)),
  ];
  return { findings, differences };
}

const coversFolder = ({ rule, folder }, finding) => finding.rule === rule && finding.file.startsWith(`${folder}/`);

function folderDifference(label, findings) {
  const count = findings.filter((finding) => finding.label === label).length;
  if (count === label.count) return [];
  const finding = { rule: label.rule, file: label.folder };
  return [{ kind: count > label.count ? "new" : "gone", finding, detail: `${count} in this folder, and ${label.count} are recorded` }];
}

/** Two runs can be compared more closely than a run and its verdicts: severity and message count too. */
export function compareWithSaved(diagnostics, saved) {
  const { kept, added, gone } = pairFindings(saved, diagnostics);
  const wording = ({ severity, message }) => `${severity}: ${message}`;
  const changed = kept.filter(({ before, after }) => wording(before) !== wording(after));
  const differences = [
    ...added.map((finding) => ({ kind: "new", finding })),
    ...gone.map((finding) => ({ kind: "gone", finding })),
    ...changed.map(({ before, after }) => ({ kind: "changed", finding: after, detail: `was ${wording(before)}` })),
  ];
  return { findings: diagnostics, differences };
}
