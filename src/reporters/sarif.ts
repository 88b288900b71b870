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

/** SARIF reads `[text](target)` in a message as a link, and `{0}` as a placeholder. */
function messageOf(text: string): object {
  return { text: text.replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](").replace(/[{}]/g, "$&$&") };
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

/** A page is shown far from the files that it links to. */
function withoutRelativeLinks(page: string): string {
  return page.replace(/\[([^[\]]+)\]\((?!\w+:)([^()\s#]*)(?:#[^()\s]*)?\)/g, (link, text: string, target: string) => {
    if (target === "") return link.includes("](#") ? text : link;
    return target.endsWith(".md") ? `${text} (\`${path.posix.join("rules", target)}\` in the fieldlint package)` : link;
  });
}

function invocationOf({ notes, failed }: RunReport): object {
  const toolExecutionNotifications = notes.map(({ message, gap, failure }) => ({
    level: failure ? "error" : gap ? "warning" : "note",
    message: messageOf(message),
  }));
  return { executionSuccessful: !failed, toolExecutionNotifications };
}

function descriptorOf({ id, summary, severity = "error" }: Rule, source: string | undefined): object {
  const page = source && withoutRelativeLinks(source);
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
    invocations: [invocationOf(report)],
    newlineSequences: ["\r\n", "\n", "\r"],
    columnKind: "utf16CodeUnits",
    results,
  };
  return printableJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] });
}
