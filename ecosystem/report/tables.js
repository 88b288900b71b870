import { VERDICTS } from "../verdict-file.js";

const MIB = 1024 * 1024;
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

export function ruleTable(results) {
  const findings = results.flatMap((result) => result.findings);
  const rowOf = (name, ofRule) => {
    const count = (test) => ofRule.filter(test).length;
    const bySeverity = ["error", "warn"].map((level) => count(({ severity }) => severity === level));
    const byVerdict = VERDICTS.map((verdict) => count(({ label }) => label?.verdict === verdict));
    return [name, ...bySeverity, ...byVerdict, ofRule.length - sum(byVerdict)];
  };
  const findingsOf = (rule) => findings.filter((finding) => finding.rule === rule);
  const rows = [...new Set(findings.map(({ rule }) => rule))].sort().map((rule) => rowOf(rule, findingsOf(rule)));
  return table(["Rule", "Errors", "Warnings", ...VERDICTS, "No verdict"], [...rows, rowOf("all", findings)]);
}

export function repositoryTable(results) {
  const rows = results.map(({ entry, report, findings, differences, crashed, time, memory }) => [
    entry.repository,
    report?.summary.files ?? "-",
    findings.length,
    crashed ? "crashed" : differences.length,
    `${(time / 1000).toFixed(1)} s`,
    memory === undefined ? "-" : `${Math.round(memory / MIB)} MiB`,
  ]);
  return table(["Repository", "Files", "Findings", "Differences", "Time", "Peak memory"], rows);
}

/** The recorded tally of the repositories that the checker was not tuned on when it first saw them. */
export function firstSightLine(results) {
  const tallies = results.filter(({ entry, firstSight }) => firstSight?.rules && !entry.tags.includes("tuned")).map((r) => r.firstSight);
  if (tallies.length === 0) return undefined;
  const counts = tallies.flatMap(({ rules }) => Object.entries(rules)).filter(([rule]) => rule !== "syntax-error");
  const totals = VERDICTS.map((verdict) => `${sum(counts.map(([, byVerdict]) => byVerdict[verdict] ?? 0))} ${verdict}`);
  const crashes = tallies.filter(({ crashed }) => crashed).length;
  return `At first sight, on ${tallies.length} of these and besides syntax errors: ${totals.join(", ")}, ${crashes} crashed (model-labelled).`;
}

function table(header, rows) {
  const cells = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  return cells.map((row) => row.map(pad).join("  ")).join("\n");
}
