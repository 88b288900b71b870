import { gapsOf, messagesOf } from "../engine/notes.js";
import { printableJson } from "./printable.js";
import type { RunReport } from "./report.js";

export function json({ diagnostics, summary, notes }: RunReport): string {
  return printableJson({ version: 1, diagnostics, summary, notes: messagesOf(notes), complete: gapsOf(notes).length === 0 });
}
