import type { Edit, Fix } from "../workspace/location.js";

const byRange = (a: Edit, b: Edit): number => a.start - b.start || a.end - b.end;

/** Two edits that start at one place clash too, since their order would be a guess. */
function clash(a: Edit, b: Edit): boolean {
  return a.start === b.start || (a.start < b.end && b.start < a.end);
}

function isSound(sorted: readonly Edit[], length: number): boolean {
  return sorted.every(({ start, end }, index) => start >= (sorted[index - 1]?.end ?? 0) && start <= end && end <= length);
}

/** Applies each fix whole or not at all. One that overlaps an earlier fix is left for the next pass. */
export function applyFixes(text: string, fixes: readonly Fix[]): { text: string; applied: number } {
  const candidates = fixes
    .map(({ edits }) => edits.toSorted(byRange))
    .filter((edits) => isSound(edits, text.length) && edits.some((edit) => text.slice(edit.start, edit.end) !== edit.text))
    .sort(([a], [b]) => byRange(a, b));

  const chosen: Edit[][] = [];
  let withinReach: Edit[] = [];
  for (const edits of candidates) {
    withinReach = withinReach.filter(({ end }) => end >= edits[0].start);
    if (edits.some((edit) => withinReach.some((other) => clash(edit, other)))) continue;
    chosen.push(edits);
    withinReach.push(...edits);
  }

  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  let fixed = "";
  let copiedTo = 0;
  for (const edit of chosen.flat().sort(byRange)) {
    fixed += text.slice(copiedTo, edit.start) + edit.text.replace(/(?<!\r)\n/g, lineEnd);
    copiedTo = edit.end;
  }
  return { text: fixed + text.slice(copiedTo), applied: chosen.length };
}
