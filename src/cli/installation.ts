import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

function manifestPath(): string {
  return createRequire(import.meta.url).resolve("fieldlint/package.json");
}

export function installedVersion(): string {
  return JSON.parse(fs.readFileSync(manifestPath(), "utf8")).version;
}

/** The page that ships with a built-in rule. */
export function rulePage(id: string): string | undefined {
  const page = path.join(path.dirname(manifestPath()), "rules", `${id}.md`);
  return /^[\w-]+$/.test(id) && fs.existsSync(page) ? fs.readFileSync(page, "utf8") : undefined;
}
