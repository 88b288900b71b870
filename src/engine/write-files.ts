import fs from "node:fs";
import path from "node:path";
import { FieldlintError } from "../config/failure.js";
import { type AbsolutePath, joinPath, parentOf, realPath, relativePath } from "../config/paths.js";
import { systemReason } from "../config/wording.js";

export interface FileChange {
  file: AbsolutePath;
  /** `null` for a new file. */
  before: Buffer | null;
  after: Buffer;
}

function keepOwner(descriptor: number, { uid, gid }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch (error) {
    // Only root may give a file away.
    if (process.getuid?.() === 0 && (error as NodeJS.ErrnoException).code !== "EPERM") throw error;
  }
}

function writeDraft(draft: string, target: string, { before, after }: FileChange): void {
  let original: fs.Stats | undefined;
  if (before) {
    if (!fs.readFileSync(target).equals(before)) throw new Error("it changed during the check");
    fs.accessSync(target, fs.constants.W_OK);
    original = fs.statSync(target);
  } else fs.mkdirSync(path.dirname(target), { recursive: true });

  const descriptor = fs.openSync(draft, "wx", original?.mode);
  try {
    fs.writeFileSync(descriptor, after);
    if (original) {
      keepOwner(descriptor, original);
      fs.fchmodSync(descriptor, original.mode);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Writes every file beside its target before renaming any, so a full disk or a read-only file changes nothing. */
export function writeFiles(changes: readonly FileChange[], cwd: string): void {
  const drafts = new Map<string, string>();
  let current = "";
  try {
    for (const change of changes.filter(({ before, after }) => !before?.equals(after))) {
      current = change.file;
      const target = change.before ? realPath(change.file) : change.file;
      if (drafts.has(target)) continue;
      const draft = joinPath(parentOf(target), `.fieldlint-${process.pid}-${drafts.size}.tmp`);
      drafts.set(target, draft);
      writeDraft(draft, target, change);
    }
    for (const [target, draft] of drafts) {
      current = target;
      fs.renameSync(draft, target);
    }
  } catch (error) {
    for (const draft of drafts.values()) if (fs.existsSync(draft)) fs.rmSync(draft);
    throw new FieldlintError(`Cannot write '${relativePath(cwd, current)}': ${systemReason(error)}.`);
  }
}
