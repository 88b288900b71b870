export type Version = readonly [major: number, minor: number, patch?: number];

/** Drops what an alias or Yarn puts before a version or range: `npm:typescript@^5` and `npm:^5` give `^5`. */
export const withoutProtocol = (specifier: string): string => specifier.replace(/^npm:(?:@?[^@]+@)?/, "");

export function parseVersion(text: string | undefined): Version | undefined {
  const match = /^(\d+)\.(\d+)(?:\.(\d+))?/.exec(text ?? "");
  if (!match) return undefined;
  const [major, minor] = [Number(match[1]), Number(match[2])];
  return match[3] === undefined ? [major, minor] : [major, minor, Number(match[3])];
}

/** The lowest version of each alternative of a range. Nothing when one is open-ended, a tag, a path or an address. */
function floorsOf(range: string): Version[] | undefined {
  const floors = withoutProtocol(range)
    .split("||")
    .map((alternative): Version | undefined => {
      const match = /^\s*(>=?|[~^=])?\s*v?(\d+)(?:\.(\d+))?(?=$|[.\s])/.exec(alternative);
      if (!match) return undefined;
      const floor: Version = [Number(match[2]), Number(match[3] ?? 0)];
      const spansMajors = match[1]?.startsWith(">") || alternative.includes(" - ");
      return spansMajors ? lastMajorOf(alternative, floor) : floor;
    });
  return floors.every((floor) => floor !== undefined) ? floors : undefined;
}

/** For `>=4.8 <6` or `4.8 - 5.2`: where the last major that it allows begins. */
function lastMajorOf(alternative: string, floor: Version): Version | undefined {
  const match = /(<=?| - )\s*v?(\d+)(?:\.(\d+))?/.exec(alternative);
  if (!match) return undefined;
  const excludesMajor = match[1] === "<" && Number(match[3] ?? 0) === 0;
  const major = Number(match[2]) - (excludesMajor ? 1 : 0);
  return major > floor[0] ? [major, 0] : floor;
}

/** The major that a fresh install would take, at the lowest minor that the range allows in it. */
export function versionInRange(range: string): Version | undefined {
  return floorsOf(range)
    ?.sort((a, b) => a[0] - b[0] || a[1] - b[1])
    .at(-1);
}

/** Whether a range surely rules out a major. */
export function excludesMajor(range: string, [major]: Version): boolean {
  if (/[<>]| - /.test(range)) return false;
  return floorsOf(range)?.every((floor) => floor[0] !== major) ?? false;
}
