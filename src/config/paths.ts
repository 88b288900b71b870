import fs from "node:fs";
import path from "node:path";

/**
 * The one spelling of a path, which is also the compiler's: absolute, with forward slashes and a capital drive letter.
 * `join` and `resolve` of `node:path` give another on Windows, so their results must not be compared or used as keys.
 */
export type AbsolutePath = string & { readonly spelling: "absolute" };

const isWindows = path.sep === "\\";

/** Elsewhere than on Windows, a backslash is part of a name. */
export const withSlashes = (text: string): string => (isWindows ? text.replaceAll("\\", "/") : text);

function spelled(absolute: string): AbsolutePath {
  if (!isWindows) return absolute as AbsolutePath;
  const plain = withSlashes(absolute)
    .replace(/^\/\/\?\/UNC\//i, "//")
    .replace(/^\/\/\?\//, "");
  return plain.replace(/^[a-z]:/, (drive) => drive.toUpperCase()) as AbsolutePath;
}

export const resolvePath = (...parts: string[]): AbsolutePath => spelled(path.resolve(...parts));

const asPrefix = (folder: string): string => (folder.endsWith("/") ? folder : `${folder}/`);

/** Quicker than `resolvePath`, for a folder in the one spelling and names without `.` or `..`. */
export const joinPath = (folder: string, names: string): AbsolutePath => (asPrefix(folder) + names) as AbsolutePath;

export const parentOf = (file: AbsolutePath): AbsolutePath => path.dirname(file) as AbsolutePath;

/** The first answer from a folder or one above it. */
export function nearest<Result>(start: string, answer: (folder: AbsolutePath) => Result | undefined): Result | undefined {
  for (let folder = start as AbsolutePath; ; folder = parentOf(folder)) {
    const result = answer(folder);
    if (result !== undefined || folder === parentOf(folder)) return result;
  }
}

function existingRealPath(file: string): AbsolutePath | undefined {
  if (!fs.existsSync(file)) return undefined;
  try {
    // Only the system's own call gives names the case that they have on disk. Some virtual drives refuse it.
    return spelled(fs.realpathSync.native(file));
  } catch {
    return spelled(fs.realpathSync(file));
  }
}

/** A path without links, in the case that it has on disk. Its end need not exist. */
export function realPath(given: string): AbsolutePath {
  const file = resolvePath(given);
  const real = nearest(file, (part) => {
    const found = existingRealPath(part);
    return found && resolvePath(found, relativePath(part, file));
  });
  return real ?? file;
}

/**
 * A path from the user, spelled as it is found from `cwd`, which is real. A shell's `$PWD` keeps the links that lead to
 * the current folder, and a name may be typed in another case. Any other link keeps its name.
 */
export function enterPath(cwd: AbsolutePath, given: string): AbsolutePath {
  const target = resolvePath(cwd, given);
  const real = realPath(target);
  if (real.toLowerCase() === target.toLowerCase()) return real;
  if (isWithin(cwd, target)) return target;
  const rejoined = nearest(target, (part) => {
    const realPart = realPath(part);
    return isWithin(cwd, realPart) || isWithin(realPart, cwd) ? resolvePath(realPart, relativePath(part, target)) : undefined;
  });
  return rejoined ?? target;
}

/** A path as reports and patterns spell it: relative to `folder`, with forward slashes. */
export function relativePath(folder: string, file: string): string {
  return file.startsWith(`${folder}/`) ? file.slice(folder.length + 1) : withSlashes(path.relative(folder, file));
}

/** Whether `file` is `folder` or lies below it. Both are in the one spelling. */
export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(asPrefix(folder));
}

/** Orders text the same way in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
