import fs from "node:fs";
import path from "node:path";
import { placeOf } from "../findings.js";

const CONTEXT_LINES = 3;
const LINE_WIDTH = 160;

/** What is new, gone or crashed in one repository, a block of text for each. */
export function describeDifferences({ entry, folder, crashed, status, stderr, differences }) {
  const crash = crashed ? [`crashed: ${entry.repository} (exit ${status}) in ${folder}\n${indent(stderr.trim())}`] : [];
  return [...crash, ...differences.map((difference) => describe(difference, entry, folder))];
}

function describe({ kind, finding, detail }, entry, folder) {
  const lines = [
    finding.message && `${finding.severity}: ${finding.message}`,
    detail,
    ...codeAround(finding, folder),
    ...(finding.related ?? []).map((cause) => `${placeOf(cause)}: ${cause.message}`),
  ];
  const place = finding.line ? placeOf(finding) : finding.file;
  return `${kind}: ${entry.repository} ${place} [${finding.rule}]\n${indent(lines.filter(Boolean).join("\n"))}`;
}

function codeAround({ file, line }, folder) {
  const source = path.join(folder, file);
  if (!line || !fs.existsSync(source)) return [];
  const first = Math.max(1, line - CONTEXT_LINES);
  const lines = fs.readFileSync(source, "utf8").split(/\r\n?|\n/);
  return lines.slice(first - 1, line + CONTEXT_LINES).map((text, index) => {
    const number = first + index;
    return `${number === line ? ">" : " "} ${String(number).padStart(5)} | ${printable(text)}`.trimEnd();
  });
}

// The code is someone else's, and must not send commands to the terminal.
const printable = (text) => text.slice(0, LINE_WIDTH).replaceAll(/\p{Cc}/gu, " ");
const indent = (text) => text.replaceAll(/^/gm, "  ");
