import { loadDiff } from "../config/on-demand.js";
import { type AbsolutePath, isWithin, nearest, relativePath } from "../config/paths.js";
import type { FileChange } from "../engine/write-files.js";

// Latin-1 maps each byte to one character, so the patch holds every file's own encoding and line ends.
const BYTES = "latin1";

/** Spells a name as git does: quoted if it holds unusual bytes, and ended by a tab if it holds a space. */
function headerName(name: string): string {
  const bytes = Buffer.from(name).toString(BYTES);
  const escaped = bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return escaped !== bytes ? `"${escaped}"` : name.includes(" ") ? `${name}\t` : name;
}

function filePatch({ file, before, after }: FileChange, cwd: string): string {
  const name = relativePath(cwd, file);
  const { hunks } = loadDiff().structuredPatch(name, name, before?.toString(BYTES) ?? "", after.toString(BYTES), "", "", { context: 3 });
  const body = hunks.map(
    ({ oldStart, oldLines, newStart, newLines, lines }) => `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@\n${lines.join("\n")}\n`,
  );
  // With no `diff --git` line, `git apply` reads the paths from the current folder rather than the repository's root.
  return `--- ${headerName(`a/${name}`)}\n+++ ${headerName(`b/${name}`)}\n${body.join("")}`;
}

/** The nearest folder, from `cwd` up, that holds every change. `git apply` and `patch` refuse a path that leaves theirs. */
export function patchFolder(changes: readonly FileChange[], cwd: AbsolutePath): AbsolutePath {
  return nearest(cwd, (folder) => (changes.every(({ file }) => isWithin(folder, file)) ? folder : undefined)) ?? cwd;
}

/** A unified diff for `git apply` or `patch -p1`. */
export function patch(changes: readonly FileChange[], cwd: string): Buffer {
  return Buffer.from(changes.map((change) => filePatch(change, cwd)).join(""), BYTES);
}
