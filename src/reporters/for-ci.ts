import { relativePath, resolvePath } from "../config/paths.js";
import type { Diagnostic } from "../engine/diagnostic.js";
import { digest } from "../engine/digest.js";
import type { RunReport } from "./report.js";

function rebased({ cwd, checkout }: RunReport, diagnostic: Diagnostic): Diagnostic {
  const rebase = <Place extends { file: string }>(place: Place): Place => ({
    ...place,
    file: relativePath(checkout, resolvePath(cwd, place.file)),
  });
  return { ...rebase(diagnostic), related: diagnostic.related.map(rebase) };
}

/** The findings with paths from the checkout's root, each with a unique fingerprint that survives moved lines. */
export function diagnosticsForCi(report: RunReport): (Diagnostic & { fingerprint: string })[] {
  const occurrences = new Map<string, number>();
  return report.diagnostics.map((original) => {
    const diagnostic = rebased(report, original);
    const identity = JSON.stringify([diagnostic.file, diagnostic.rule, diagnostic.subject]);
    const occurrence = occurrences.get(identity) ?? 0;
    occurrences.set(identity, occurrence + 1);
    return { ...diagnostic, fingerprint: digest([identity, occurrence], 32) };
  });
}
