import { printableJson } from "./printable.js";
import type { RunReport } from "./report.js";

export function json({ diagnostics, summary }: RunReport): string {
  return printableJson({ version: 1, diagnostics, summary });
}
