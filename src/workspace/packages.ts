import fs from "node:fs";
import path from "node:path";
import { isWithin, joinPath, nearest, relativePath } from "../config/paths.js";
import { SeenFolders } from "./folders.js";
import { blockMappings, type Lockfile, readLockfile } from "./lockfiles.js";
import { type Manifest, parseJson, readText, textAt } from "./manifests.js";
import { cached } from "./memo.js";
import { excludesMajor, parseVersion, type Version, versionInRange, withoutProtocol } from "./versions.js";

export interface Package {
  name: string;
  version: Version;
  folder: string;
}

/** A dependency in a `package.json`. */
export interface Declaration {
  /** With a `catalog:` reference looked up. */
  range: string;
  folder: string;
}

export interface UsedVersion {
  /** From a range, the minor is the lowest that it allows. */
  version: Version;
  source: "installed" | "lockfile" | "range";
  /** The manifest or lockfile that says so. */
  file: string;
}

const DEPENDENCY_SECTIONS = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];

/** Tells packages by their manifest, so that aliases, links and pnpm's layout make no difference. */
export class Packages {
  private readonly manifests = new Map<string, Manifest | undefined>();
  private readonly lockfiles = new Map<string, Lockfile | undefined>();
  private readonly packages = new Map<string, Package | undefined>();
  private readonly owners = new Map<string, Package | undefined>();
  private readonly ofFile = new Map<string, Package | undefined>();
  private readonly plugAndPlay = new Map<string, boolean>();
  private readonly versions = new Map<string, UsedVersion | undefined>();

  constructor(private readonly seen = new SeenFolders()) {}

  /** The `package.json` in exactly this folder. */
  manifest(folder: string): Manifest | undefined {
    return cached(this.manifests, folder, () =>
      this.seen.surelyLacks(folder, "package.json") ? undefined : parseJson(readText(joinPath(folder, "package.json"))),
    );
  }

  owning(file: string): Package | undefined {
    return this.ofFile.get(file) ?? cached(this.ofFile, file, () => this.around(path.dirname(file)));
  }

  /** The package that `name` resolves to from a folder. */
  installed(name: string, start: string): Package | undefined {
    return nearest(start, (folder) => this.packageIn(joinPath(folder, `node_modules/${name}`)));
  }

  /** The nearest `package.json` that lists `name` as a dependency of any kind. */
  declared(name: string, start: string): Declaration | undefined {
    return nearest(start, (folder) => {
      const [range] = DEPENDENCY_SECTIONS.flatMap((section) => textAt(this.manifest(folder), section, name) ?? []);
      return range === undefined ? undefined : { range: this.fromCatalog(name, range, folder) ?? range, folder };
    });
  }

  /** Whether the packages of a folder are installed by Plug'n'Play, in archives that the compiler cannot read. */
  isPlugAndPlay(start: string): boolean {
    const hasLoader = (folder: string): boolean => [".pnp.cjs", ".pnp.js"].some((name) => fs.existsSync(joinPath(folder, name)));
    return cached(this.plugAndPlay, start, () => nearest(start, (folder) => hasLoader(folder) || undefined) ?? false);
  }

  /** The version of `name` that code in a folder uses: the installed one, else the locked one, else that of the declared range. */
  versionOf(name: string, folder: string): UsedVersion | undefined {
    return cached(this.versions, `${name}\0${folder}`, () => {
      const declared = this.declared(name, folder);
      return this.installedVersion(name, folder, declared) ?? this.lockedVersion(name, folder, declared) ?? rangeVersion(declared);
    });
  }

  private around(folder: string): Package | undefined {
    const parent = path.dirname(folder);
    return cached(this.owners, folder, () => this.packageIn(folder) ?? (parent === folder ? undefined : this.around(parent)));
  }

  private packageIn(folder: string): Package | undefined {
    return cached(this.packages, folder, () => {
      const manifest = this.manifest(folder);
      const name = textAt(manifest, "name");
      return name === undefined ? undefined : { name, version: parseVersion(textAt(manifest, "version")) ?? [NaN, NaN], folder };
    });
  }

  private installedVersion(name: string, folder: string, declared: Declaration | undefined): UsedVersion | undefined {
    const found = this.installed(name, folder);
    if (!found || Number.isNaN(found.version[0])) return undefined;
    // A nested project that is not installed would otherwise take the outer project's copy for its own.
    const isOuterCopy = declared && !isWithin(declared.folder, found.folder) && excludesMajor(declared.range, found.version);
    return isOuterCopy ? undefined : { version: found.version, source: "installed", file: joinPath(found.folder, "package.json") };
  }

  private lockedVersion(name: string, start: string, declared: Declaration | undefined): UsedVersion | undefined {
    const lockfile = nearest(declared?.folder ?? start, (folder) =>
      cached(this.lockfiles, folder, () => readLockfile(folder, textAt(this.manifest(folder), "packageManager"))),
    );
    if (!lockfile) return undefined;
    const locked = declared
      ? lockfile.direct({ name, range: declared.range, member: relativePath(path.dirname(lockfile.file), declared.folder) })
      : lockfile.indirect(name);
    const version = parseVersion(locked && withoutProtocol(locked));
    return version && { version, source: "lockfile", file: lockfile.file };
  }

  /** pnpm, Yarn and Bun can keep the ranges of a workspace in one place. */
  private fromCatalog(name: string, range: string, start: string): string | undefined {
    if (!range.startsWith("catalog:")) return undefined;
    const catalog = range.slice("catalog:".length) || "default";
    return nearest(start, (folder) => {
      const manifest = this.manifest(folder);
      const settings = ["pnpm-workspace.yaml", ".yarnrc.yml"].map((file) => blockMappings(readText(joinPath(folder, file)) ?? ""));
      return [...settings, manifest, manifest?.workspaces]
        .map((holder) => textAt(holder, "catalogs", catalog, name) ?? (catalog === "default" ? textAt(holder, "catalog", name) : undefined))
        .find((found) => found !== undefined);
    });
  }
}

function rangeVersion(declared: Declaration | undefined): UsedVersion | undefined {
  const version = declared && versionInRange(declared.range);
  return version && { version, source: "range", file: joinPath(declared.folder, "package.json") };
}
