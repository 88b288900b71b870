import fs from "node:fs";
import path from "node:path";
import { cached } from "./memo.js";

export interface Package {
  name: string;
  version: readonly [major: number, minor: number];
  folder: string;
}

function readPackage(folder: string): Package | undefined {
  const manifest = path.join(folder, "package.json");
  if (!fs.existsSync(manifest)) return undefined;
  try {
    const { name, version } = JSON.parse(fs.readFileSync(manifest, "utf8").replace(/^\uFEFF/, "")) as Record<string, unknown>;
    const [major, minor] = String(version)
      .split(".")
      .map((part) => Number.parseInt(part, 10));
    return typeof name === "string" ? { name, version: [major, minor], folder } : undefined;
  } catch {
    // A broken manifest only means that the package cannot be recognised.
    return undefined;
  }
}

/** Tells packages by their manifest, so that aliases, links and pnpm's layout make no difference. */
export class Packages {
  private readonly owners = new Map<string, Package | undefined>();
  private readonly installs = new Map<string, Package | undefined>();

  owning(file: string): Package | undefined {
    const folder = path.dirname(file);
    return cached(this.owners, folder, () => readPackage(folder) ?? (folder === path.dirname(folder) ? undefined : this.owning(folder)));
  }

  /** The package that `name` resolves to from a folder. */
  installed(name: string, folder: string): Package | undefined {
    return cached(this.installs, `${name}\0${folder}`, () => {
      const parent = path.dirname(folder);
      return readPackage(path.join(folder, "node_modules", name)) ?? (parent === folder ? undefined : this.installed(name, parent));
    });
  }
}
