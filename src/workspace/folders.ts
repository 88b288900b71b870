import type fs from "node:fs";

/** The folders that the search for files has read. Configs and manifests are looked for in each, and most have none. */
export class SeenFolders {
  private readonly listings = new Map<string, readonly fs.Dirent[]>();

  note(folder: string, entries: readonly fs.Dirent[]): void {
    this.listings.set(folder, entries);
  }

  namesIn(folder: string): string[] | undefined {
    return this.listings.get(folder)?.map(({ name }) => name);
  }

  /** Whether the disk need not be asked for a file. Some systems find it in any case, so `name` is given in lower case. */
  surelyLacks(folder: string, name: string): boolean {
    return this.listings.get(folder)?.every((entry) => entry.name.length !== name.length || entry.name.toLowerCase() !== name) ?? false;
  }
}
