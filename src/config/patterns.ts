import { loadPicomatch } from "./on-demand.js";
import { isWithin, relativePath, resolvePath } from "./paths.js";

/** Answers a question about an absolute path. */
export type PathTest = (file: string) => boolean;

export function looksLikeGlob(pattern: string): boolean {
  return /[*?[{(]/.test(pattern);
}

/** A name such as `app/[id]` or `app/(shop)` also stands for itself. */
function patternTest(folder: string, pattern: string): PathTest {
  const literal = resolvePath(folder, pattern.replace(/\/\*\*(?:\/\*)?$/, ""));
  if (!looksLikeGlob(pattern)) return (file) => isWithin(literal, file);
  const glob = relativePath(folder, resolvePath(folder, pattern));
  const matches = loadPicomatch()([glob, `${glob}/**/*`], { dot: true });
  return (file) => isWithin(literal, file) || (file !== folder && matches(relativePath(folder, file)));
}

/**
 * Matches what the patterns name, relative to `folder`, and everything below it.
 * The last pattern that matches decides, and one that starts with `!` takes paths out.
 * Names are normalized, since macOS may store an accented letter as two characters.
 */
export function matchPatterns(folder: string, patterns: readonly string[]): PathTest {
  const tests = patterns.map((pattern) => {
    const negated = pattern.startsWith("!");
    return { negated, matches: patternTest(folder.normalize(), pattern.slice(negated ? 1 : 0).normalize()) };
  });
  return (file) => tests.findLast(({ matches }) => matches(file.normalize()))?.negated === false;
}
