import { diagnosticsForCi } from "./for-ci.js";
import { printableJson } from "./printable.js";
import type { RunReport } from "./report.js";

/** A GitLab Code Quality report. */
export function gitlab(report: RunReport): string {
  return printableJson(
    diagnosticsForCi(report).map(({ rule, severity, message, file, line, endLine, fingerprint }) => ({
      type: "issue",
      check_name: rule,
      description: message,
      categories: ["Bug Risk"],
      severity: severity === "error" ? "major" : "minor",
      fingerprint,
      location: { path: file, lines: { begin: line, end: endLine } },
    })),
  );
}
