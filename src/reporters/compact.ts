import { printable, printablePlace } from "./printable.js";
import type { RunReport } from "./report.js";

/** One line for each finding and nothing else, for editors and `grep`. */
export function compact({ diagnostics, palette }: RunReport): string {
  return diagnostics
    .map((diagnostic) => {
      const { severity, rule, message } = diagnostic;
      return `${printablePlace(diagnostic)}: ${palette[severity](`${severity === "warn" ? "warning" : "error"}[${rule}]`)} ${printable(message)}\n`;
    })
    .join("");
}
