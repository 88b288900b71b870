// One cause can give a hundred findings, which would bury the others.
import path from "node:path";
import type { Diagnostic } from "../engine/diagnostic.js";
import { SYNTAX_ERROR } from "../engine/suppressions.js";
import { cached } from "../workspace/memo.js";
import type { RunReport } from "./report.js";

/** Findings that are shown as one. */
export interface Fold {
  diagnostics: Diagnostic[];
  /** Present for files that do not parse: the folder that holds them. */
  folder?: string;
}

const FEWEST_UNPARSED = 5;

export const fieldOf = ({ subject }: Diagnostic): string => subject.slice(subject.lastIndexOf(".") + 1);

function wordsOf({ rule, severity, message, help, fix, related }: Diagnostic): string[] {
  const texts = [rule, severity, message, help, fix?.description, ...related.flatMap((cause) => [cause.file, cause.message])];
  return texts.join("\n").split(/([\p{ID_Continue}$#]+)/u);
}

/** Whether two findings say the same, each of its own field. */
function areAlike(one: Diagnostic, other: Diagnostic): boolean {
  const [field, otherField] = [fieldOf(one), fieldOf(other)];
  const [words, otherWords] = [wordsOf(one), wordsOf(other)];
  return (
    words.length === otherWords.length &&
    words.every((word, index) => word === otherWords[index] || (word === field && otherWords[index] === otherField))
  );
}

function fieldFolds({ diagnostics, classOf }: RunReport): Fold[] {
  const byClass = new Map<string, Fold[]>();
  for (const diagnostic of diagnostics) {
    const start = classOf(diagnostic);
    if (start === undefined || !diagnostic.subject.includes(".")) continue;
    const folds = cached(byClass, `${start} ${diagnostic.rule} ${diagnostic.file}`, () => []);
    const isNewField = ({ diagnostics: held }: Fold): boolean => held.every((other) => fieldOf(other) !== fieldOf(diagnostic));
    const fold = folds.find((one) => areAlike(one.diagnostics[0], diagnostic) && isNewField(one));
    if (fold) fold.diagnostics.push(diagnostic);
    else folds.push({ diagnostics: [diagnostic] });
  }
  return [...byClass.values()].flat();
}

/** Innermost first, and without the current folder or one above it, which nobody wants to exclude. */
function foldersOf(file: string): string[] {
  const folder = path.posix.dirname(file);
  return [".", "..", ""].includes(path.posix.basename(folder)) ? [] : [folder, ...foldersOf(folder)];
}

/** The deepest folders that hold enough such files, so that excluding them drops little else. */
function unparsedFolds({ diagnostics }: RunReport): Fold[] {
  const byFolder = new Map<string, Diagnostic[]>();
  for (const diagnostic of diagnostics.filter(({ rule }) => rule === SYNTAX_ERROR)) {
    for (const folder of foldersOf(diagnostic.file)) cached(byFolder, folder, () => []).push(diagnostic);
  }
  const folderOf = new Map<Diagnostic, string>();
  for (const [folder, below] of [...byFolder].sort(([one], [other]) => other.length - one.length)) {
    if (below.filter((diagnostic) => !folderOf.has(diagnostic)).length < FEWEST_UNPARSED) continue;
    for (const diagnostic of below) folderOf.set(diagnostic, folder);
  }
  return [...new Set(folderOf.values())].map((folder) => ({ folder, diagnostics: byFolder.get(folder)! }));
}

/** Every finding in exactly one fold, in the order of the folds' first findings. */
export function foldsOf(report: RunReport): Fold[] {
  const folds = [...fieldFolds(report), ...unparsedFolds(report)];
  const foldOf = new Map(folds.flatMap((fold) => fold.diagnostics.map((diagnostic) => [diagnostic, fold] as const)));
  return [...new Set(report.diagnostics.map((diagnostic) => foldOf.get(diagnostic) ?? { diagnostics: [diagnostic] }))];
}
