import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Diagnostic } from "../engine/diagnostic.js";
import type { FileSpan, Span } from "../engine/lines.js";
import type { Rule } from "../rule.js";
import { diagnosticsForCi } from "./for-ci.js";
import { printableJson } from "./printable.js";
import type { RunReport } from "./report.js";

const ROOT = "%SRCROOT%";
const LEVELS = { error: "error", warn: "warning", off: "none" } as const;

/** SARIF reads `[text](target)` in a message as a link. */
function messageOf(text: string): object {
  return { text: text.replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](") };
}

function artifactOf(file: string): object {
  return { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT };
}

function regionOf({ line, column, endLine, endColumn }: Span): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function locationOf(span: FileSpan): object {
  return { physicalLocation: { artifactLocation: artifactOf(span.file), region: regionOf(span) } };
}

function fixesOf({ file, fix }: Diagnostic): object[] | undefined {
  if (!fix?.edits.length) return undefined;
  const replacements = fix.edits.map((edit) => ({ deletedRegion: regionOf(edit), insertedContent: { text: edit.text } }));
  return [{ description: messageOf(fix.description), artifactChanges: [{ artifactLocation: artifactOf(file), replacements }] }];
}

function descriptorOf({ id, summary, severity = "error" }: Rule, page: string | undefined): object {
  return {
    id,
    name: id,
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: { text: page ?? summary, markdown: page },
    defaultConfiguration: { enabled: severity !== "off", level: LEVELS[severity] },
    properties: { tags: ["correctness"] },
  };
}

/** SARIF 2.1.0, for code scanning. */
export function sarif(report: RunReport): string {
  const { rules, version, checkout, pageOf } = report;
  const results = diagnosticsForCi(report).map((diagnostic) => ({
    ruleId: diagnostic.rule,
    ruleIndex: rules.findIndex(({ id }) => id === diagnostic.rule),
    level: LEVELS[diagnostic.severity],
    message: messageOf(diagnostic.help ? `${diagnostic.message} ${diagnostic.help}` : diagnostic.message),
    locations: [locationOf(diagnostic)],
    relatedLocations: diagnostic.related.map((cause, index) => ({
      id: index + 1,
      ...locationOf(cause),
      message: messageOf(cause.message),
    })),
    partialFingerprints: { "fieldlint/v1": diagnostic.fingerprint },
    fixes: fixesOf(diagnostic),
  }));
  const run = {
    tool: { driver: { name: "fieldlint", version, rules: rules.map((rule) => descriptorOf(rule, pageOf(rule.id))) } },
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(path.join(checkout, path.sep)).href } },
    columnKind: "utf16CodeUnits",
    results,
  };
  return printableJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] });
}
