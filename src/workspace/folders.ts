import fs from "node:fs";
import type { AbsolutePath } from "../config/paths.js";
import { type IgnoreRules, ignoreRulesFor } from "./ignored.js";
import { cached } from "./memo.js";

/** The folders that the search for files has read. Configs and manifests are looked for in each, and most have none. */
export class SeenFolders {
  private readonly listings = new Map<string, readonly fs.Dirent[]>();
  private readonly ignoreRules = new Map<string, IgnoreRules>();

  read(folder: string): readonly fs.Dirent[] {
    return cached(this.listings, folder, () => fs.readdirSync(folder, { withFileTypes: true }));
  }

  ignoreRulesFor(folder: AbsolutePath, cwd: AbsolutePath): IgnoreRules {
    return cached(this.ignoreRules, `${folder}\0${cwd}`, () => ignoreRulesFor(folder, cwd));
  }

  namesIn(folder: string): string[] | undefined {
    return this.listings.get(folder)?.map(({ name }) => name);
  }

  /** Whether the disk need not be asked for a file. Some systems find it in any case, so `name` is given in lower case. */
  surelyLacks(folder: string, name: string): boolean {
    return this.listings.get(folder)?.every((entry) => entry.name.length !== name.length || entry.name.toLowerCase() !== name) ?? false;
  }
}
