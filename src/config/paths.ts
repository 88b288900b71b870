import path from "node:path";

/** A path as reports and patterns spell it: relative to `folder`, with forward slashes. */
export function relativePath(folder: string, file: string): string {
  const relative = file.startsWith(folder + path.sep) ? file.slice(folder.length + 1) : path.relative(folder, file);
  return path.sep === "/" ? relative : relative.replaceAll(path.sep, "/");
}

/** Whether `file` is `folder` or lies below it. Both are absolute. */
export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** Orders text the same way in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
