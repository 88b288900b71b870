import fs from "node:fs";
import path from "node:path";
import type { ParseError } from "jsonc-parser";
import { FieldlintError } from "../config/failure.js";
import { loadJsoncParser } from "../config/on-demand.js";
import { joinPath, nearest, relativePath } from "../config/paths.js";
import type { SeenFolders } from "../workspace/folders.js";
import { parseJson, readText } from "../workspace/manifests.js";
import { cached } from "../workspace/memo.js";
import type { Packages } from "../workspace/packages.js";
import { configAt, type Tsconfig, type Tsconfigs } from "../workspace/tsconfigs.js";
import type { Version } from "../workspace/versions.js";
import { Config, type Data, dataOfJson, OPAQUE, Unreadable } from "./config.js";

/** Gives what a config file that is code exports, or would with another text. */
export type ModuleReader = (file: string, text?: string) => Data;

const isCode = (file: string): boolean => /\.[cm]?[jt]s$/.test(file);

/** The names under which a config that may be code is looked for. */
export const asCode = (stem: string): string[] => ["js", "ts", "mjs", "mts", "cjs", "cts"].map((extension) => `${stem}.${extension}`);

/** The configs, tsconfigs and packages around the checked files, each read once. */
export class Surroundings {
  private readonly listings = new Map<string, ReadonlySet<string>>();
  private readonly sought = new Set<string>();
  private readonly configs = new Map<string, Config>();
  private readonly found = new Map<string, string | undefined>();
  private readonly located = new Map<string, string>();
  private readonly broken = new Set<string>();

  constructor(
    private readonly cwd: string,
    private readonly packages: Packages,
    private readonly tsconfigs: Tsconfigs,
    private readonly readModule: ModuleReader,
    private readonly seen: SeenFolders,
  ) {}

  /** The files whose change could change an answer given so far. */
  get consulted(): string[] {
    return [...this.configs.keys()];
  }

  /** The folders in which a config was looked for. */
  get listed(): string[] {
    return [...this.listings.keys()];
  }

  /** Lists a folder again, and tells whether a name that was looked for has come or gone. */
  listAgain(folder: string): boolean {
    const before = this.listings.get(folder)!;
    const now = new Set(namesIn(folder));
    this.listings.set(folder, now);
    return [...this.sought].some((name) => before.has(name) !== now.has(name));
  }

  shown(file: string): string {
    return relativePath(this.cwd, file);
  }

  /** The first of some files that a folder has. */
  find(folder: string, names: readonly string[]): string | undefined {
    const listing = cached(this.listings, folder, () => new Set(this.seen.namesIn(folder) ?? namesIn(folder)));
    for (const one of names) this.sought.add(one);
    const name = names.find((one) => listing.has(one));
    return name === undefined ? undefined : joinPath(folder, name);
  }

  findAbove(start: string, names: readonly string[]): string | undefined {
    return cached(this.found, `${start}\0${names[0]}`, () => nearest(start, (folder) => this.find(folder, names)));
  }

  config(file: string | undefined): Config {
    return file === undefined ? Config.ABSENT : cached(this.configs, file, () => new Config(this.dataIn(file), this.shown(file)));
  }

  /** The first of some configs that a folder has. */
  configIn(folder: string, names: readonly string[]): Config {
    return this.config(this.find(folder, names));
  }

  manifest(folder: string): Config {
    return this.configIn(folder, ["package.json"]);
  }

  version(name: string, folder: string): Version | undefined {
    return this.packages.versionOf(name, folder)?.version;
  }

  declares(name: string, folder: string): boolean {
    return this.packages.declared(name, folder) !== undefined;
  }

  ownerOf(file: string): Tsconfig | undefined {
    return this.tsconfigs.ownerOf(file);
  }

  /** The tsconfig at a path, then all that it references. `--project` stands in for any. */
  family(location: string): Tsconfig[] {
    const file = this.tsconfigs.forced ?? cached(this.located, location, () => configAt(location));
    try {
      if (!this.broken.has(file)) return this.tsconfigs.family(file);
    } catch (error) {
      // The user did not point at this file, so its faults are not this run's.
      if (!(error instanceof FieldlintError)) throw error;
      this.broken.add(file);
    }
    throw new Unreadable(`'${this.shown(file)}' cannot be read`);
  }

  /** The tsconfig that a tool is pointed at, or else the nearest from a folder up. */
  tsconfig(given: string | undefined, folder: string): Tsconfig | undefined {
    const location = this.tsconfigs.forced ?? given ?? this.findAbove(folder, ["tsconfig.json"]);
    return location === undefined ? undefined : this.family(location)[0];
  }

  private dataIn(file: string): Data {
    const text = readText(file);
    if (text === undefined) return OPAQUE;
    if (isCode(file)) return this.readModule(file);
    const errors: ParseError[] = [];
    const json: unknown = parseJson(text) ?? loadJsoncParser().parse(text, errors, { allowTrailingComma: true });
    if (errors.length === 0) return dataOfJson(json);
    // Babel takes JSON5, which is a JavaScript expression.
    return path.basename(file).includes("babel") ? this.readModule(`${file}.js`, `export default ${text}`) : OPAQUE;
  }
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}
