import { count } from "../config/wording.js";
import { gapsOf } from "../engine/notes.js";
import { printable } from "./printable.js";
import type { RunReport } from "./report.js";

export function summaryLine({ diagnostics, summary, baselined, notes, palette }: RunReport): string {
  const { files, classes, errors, warnings } = summary;
  const scope = `${count(files, "file")}, ${count(classes, "class", "classes")}`;
  const found = [errors > 0 && palette.error(count(errors, "error")), warnings > 0 && palette.warn(count(warnings, "warning"))].filter(
    Boolean,
  );
  const fixable = diagnostics.filter(({ fix }) => fix).length;
  const gaps = gapsOf(notes);
  const clean = gaps.length > 0 ? "Found nothing in what could be checked" : palette.success("No problems found");
  const sentences = [
    found.length > 0 ? `Found ${found.join(" and ")} (checked ${scope}).` : `${clean} (checked ${scope}).`,
    fixable > 0 && `${fixable} can be fixed with --fix.`,
    baselined > 0 && `The baseline hides ${count(baselined, "finding")}.`,
    gaps.length > 0 && `${palette.warn("The check is incomplete:")} ${printable(gaps.join("; "))}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}
