import { count } from "../config/wording.js";
import type { RunReport } from "./report.js";

export function summaryLine({ diagnostics, summary, baselined, palette }: RunReport): string {
  const { files, classes, errors, warnings } = summary;
  const scope = `${count(files, "file")}, ${count(classes, "class", "classes")}`;
  const found = [errors > 0 && palette.error(count(errors, "error")), warnings > 0 && palette.warn(count(warnings, "warning"))].filter(
    Boolean,
  );
  const fixable = diagnostics.filter(({ fix }) => fix).length;
  const sentences = [
    found.length > 0 ? `Found ${found.join(" and ")} (checked ${scope}).` : `${palette.success("No problems found")} (checked ${scope}).`,
    fixable > 0 && `${fixable} can be fixed with --fix.`,
    baselined > 0 && `The baseline hides ${count(baselined, "finding")}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}
