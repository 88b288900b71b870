import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

export const keyOf = (value) => createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 10);

/** Has `fill` make `folder` unless it exists. It appears whole or not at all, so a run may be interrupted or share the cache. */
export function ensureFolder(folder, fill) {
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const unfinished = fs.mkdtempSync(`${folder}.unfinished-`);
  try {
    fill(unfinished);
    if (!fs.existsSync(folder)) fs.renameSync(unfinished, folder);
  } finally {
    fs.rmSync(unfinished, { recursive: true, force: true });
  }
  return folder;
}
