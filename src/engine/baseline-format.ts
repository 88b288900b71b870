import { FieldlintError, describeError } from "../config/failure.js";
import { compareText } from "../config/paths.js";

const VERSION = 1;

export interface BaselineEntry {
  rule: string;
  subject: string;
  /** A hash of the source line, to tell a recorded finding from a new one about the same subject. */
  code: string;
}

/** One entry per finding, by the file's path from the baseline's folder. */
export type BaselineEntries = ReadonlyMap<string, readonly BaselineEntry[]>;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isEntry(value: unknown): value is BaselineEntry {
  return isRecord(value) && typeof value.rule === "string" && typeof value.subject === "string" && typeof value.code === "string";
}

export function parseBaseline(text: string, shownAs: string): BaselineEntries {
  function refuse(problem: string): never {
    throw new FieldlintError(`The baseline '${shownAs}' is damaged: ${problem}. Repair it, or delete it and run with --update-baseline.`);
  }

  if (text.trim() === "") refuse("it is empty");
  if (/^<{7}/m.test(text)) refuse("it holds an unresolved merge conflict");
  let root: unknown;
  try {
    root = JSON.parse(text);
  } catch (error) {
    refuse(`it is not valid JSON (${describeError(error)})`);
  }
  if (!isRecord(root) || typeof root.version !== "number") refuse("it has no 'version' number");
  if (root.version !== VERSION) {
    throw new FieldlintError(`The baseline '${shownAs}' has version ${root.version}, and this fieldlint reads only version ${VERSION}.`);
  }
  if (!isRecord(root.files)) refuse("it has no 'files' object");
  return new Map(
    Object.entries(root.files).map(([file, entries]) => {
      if (!Array.isArray(entries) || !entries.every(isEntry))
        refuse(`'${file}' must hold a list of entries, each with 'rule', 'subject' and 'code'`);
      return [file, entries];
    }),
  );
}

/** Sorted, with one finding a line, so that changes on two branches seldom touch. */
export function formatBaseline(entries: BaselineEntries): string {
  const quote = JSON.stringify;
  const blocks = [...entries]
    .filter(([, own]) => own.length > 0)
    .sort(([a], [b]) => compareText(a, b))
    .map(([file, own]) => {
      const lines = own.map(
        ({ rule, subject, code }) => `      { "rule": ${quote(rule)}, "subject": ${quote(subject)}, "code": ${quote(code)} }`,
      );
      return `    ${quote(file)}: [\n${lines.sort().join(",\n")}\n    ]`;
    });
  return `{\n  "version": ${VERSION},\n  "files": ${blocks.length > 0 ? `{\n${blocks.join(",\n")}\n  }` : "{}"}\n}\n`;
}
