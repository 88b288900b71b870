import fs from "node:fs";
import path from "node:path";
import { ScriptTarget } from "typescript/ast";
import type { API, CompilerOptions, Diagnostic } from "typescript/sync";
import { joinPath, relativePath } from "../config/paths.js";
import { FieldlintError } from "../config/failure.js";
import type { SeenFolders } from "./folders.js";
import { textAt } from "./manifests.js";
import { cached } from "./memo.js";
import { decodeSource } from "./source-text.js";
import { isJavaScript } from "./sources.js";
import { chainOf } from "./tsconfig-chain.js";

export interface Tsconfig {
  file: string;
  options: CompilerOptions;
  files: ReadonlySet<string>;
  references: string[];
  /** The compiler's words for each `extends` that it could not read. */
  missingBases: string[];
}

export interface ConfigParser {
  /** Starts on a tsconfig that `parse` will be asked for. */
  expect(file: string): void;
  parse(file: string): ReturnType<API["parseConfigFile"]>;
  parseText(file: string, text: string): ReturnType<API["parseConfigFileTextToJson"]>;
}

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];
const isSyntaxError = (code: number): boolean => (code >= 1000 && code < 2000) || code === 5092;
const ES5 = 1 as NonNullable<CompilerOptions["target"]>;
const UNKNOWN_VALUE = 6046;
const WRONG_TYPE = 5024;
/** Taking one of these for absent would misjudge every class. */
const DECISIVE = /'(?:extends|compilerOptions|target|useDefineForClassFields|experimentalDecorators|emitDecoratorMetadata)'/;
const CIRCULAR_EXTENDS = 18000;
const UNREADABLE_FILE = [5012, 5083, 6053];

const isFatal = ({ code, text }: Diagnostic): boolean =>
  isSyntaxError(code) || code === CIRCULAR_EXTENDS || (code === WRONG_TYPE && DECISIVE.test(text));

export const configAt = (location: string): string =>
  fs.statSync(location, { throwIfNoEntry: false })?.isDirectory() ? joinPath(location, "tsconfig.json") : location;

/** Finds the tsconfig that owns each file. */
export class Tsconfigs {
  private readonly parsed = new Map<string, Tsconfig>();
  private readonly families = new Map<string, Tsconfig[]>();
  private readonly byFolder = new Map<string, string[]>();
  private readonly variants = new Map<string, string[]>();
  private readonly opened = new Set<string>();
  private readonly chains = new Map<string, string[]>();
  readonly forced: string | undefined;

  constructor(
    private readonly parser: ConfigParser,
    private readonly cwd: string,
    project: string | undefined,
    private readonly seen: SeenFolders,
  ) {
    this.forced = project === undefined ? undefined : configAt(project);
    if (this.forced && !fs.existsSync(this.forced)) throw new FieldlintError(`The tsconfig '${this.shown(this.forced)}' does not exist.`);
  }

  /** The files whose change, or appearance, could change an answer given so far. */
  get consulted(): string[] {
    const possible = [...this.byFolder.keys()].flatMap((folder) => CONFIG_NAMES.map((name) => joinPath(folder, name)));
    const chains = [...this.opened].flatMap((file) => cached(this.chains, file, () => chainOf(file).map((link) => link.file)));
    return [...possible, ...chains];
  }

  /**
   * The nearest tsconfig that includes the file. A file that none includes, such as an excluded test, takes the
   * nearest one all the same: that is how test runners compile it.
   */
  ownerOf(file: string): Tsconfig | undefined {
    const candidates = this.forced ? [this.forced] : this.above(path.dirname(file));
    for (const candidate of candidates) {
      const owner = this.family(candidate).find((config) => config.files.has(file));
      if (owner) return owner;
    }
    if (candidates.length === 0) return undefined;
    const variant = this.forced || isJavaScript(file) ? undefined : this.variantIncluding(file, path.dirname(candidates[0]));
    return variant ?? this.closestInFamily(file, candidates[0]);
  }

  /** Lets the parser start on what `ownerOf` will need first for a folder's files. */
  expectOwnerIn(folder: string): void {
    const nearest = this.forced ?? this.above(folder)[0];
    if (nearest !== undefined && !this.opened.has(nearest)) this.parser.expect(nearest);
  }

  /** The path of the tsconfig closest to a file, which need not include it. */
  nearestTo(file: string): string | undefined {
    return this.forced ?? this.above(path.dirname(file))[0];
  }

  private above(folder: string): string[] {
    return cached(this.byFolder, folder, () => {
      const own = CONFIG_NAMES.filter((name) => !this.seen.surelyLacks(folder, name))
        .map((name) => joinPath(folder, name))
        .filter((file) => fs.existsSync(file));
      const parent = path.dirname(folder);
      return parent === folder ? own : [...own, ...this.above(parent)];
    });
  }

  /** A tsconfig and all that it references, itself first. */
  family(file: string): Tsconfig[] {
    return cached(this.families, file, () => {
      const members = new Set([this.read(file)]);
      for (const member of members) for (const reference of member.references) members.add(this.read(reference));
      return [...members];
    });
  }

  /** Looks in the likes of `tsconfig.spec.json`, which nothing may reference. */
  private variantIncluding(file: string, folder: string): Tsconfig | undefined {
    const names = cached(this.variants, folder, () =>
      fs
        .readdirSync(folder)
        .filter((name) => /^tsconfig\..+\.json$/.test(name))
        .sort(),
    );
    for (const name of names.filter((candidate) => !candidate.includes("base"))) {
      try {
        const config = this.read(joinPath(folder, name));
        if (config.files.has(file)) return config;
      } catch (error) {
        // The user did not point at this file, so its faults are not this run's.
        if (!(error instanceof FieldlintError)) throw error;
      }
    }
    return undefined;
  }

  /** A solution tsconfig has no options of its own, so a new file goes with its neighbours. */
  private closestInFamily(file: string, root: string): Tsconfig {
    const family = this.family(root);
    if (family.length === 1 || family[0].files.size > 0) return family[0];
    for (let folder = path.dirname(file); folder.length > path.dirname(root).length; folder = path.dirname(folder)) {
      const neighbour = family.find((config) => [...config.files].some((other) => other.startsWith(`${folder}/`)));
      if (neighbour) return neighbour;
    }
    return family[0];
  }

  read(file: string): Tsconfig {
    return cached(this.parsed, file, () => {
      const { options, fileNames, projectReferences, errors } = this.parse(file);
      const fatal = errors.find(isFatal);
      if (fatal) throw this.refusal(fatal, file);
      const missingBases = errors.filter(({ code }) => UNREADABLE_FILE.includes(code)).map(({ text }) => text);
      const references = (projectReferences ?? []).map((reference) => configAt(reference.path)).filter((one) => fs.existsSync(one));
      if (errors.some(({ code, text }) => code === UNKNOWN_VALUE && text.includes("--target")))
        options.target = this.unknownTarget(file) ?? options.target;
      return { file, options, files: new Set<string>(fileNames), references, missingBases };
    });
  }

  private parse(file: string): ReturnType<API["parseConfigFile"]> {
    this.opened.add(file);
    let text: string;
    try {
      text = decodeSource(fs.readFileSync(file)).text;
    } catch (error) {
      throw new FieldlintError(`The tsconfig '${this.shown(file)}' cannot be read (${(error as NodeJS.ErrnoException).code}).`);
    }
    // The compiler takes some other texts for an empty tsconfig.
    if (/^\s*[^\s{/]/.test(text))
      throw new FieldlintError(`The tsconfig '${this.shown(file)}' cannot be read: it does not start with '{'.`);
    // `parseConfigFile` leaves out the syntax errors of the file that it starts from.
    const { error } = this.parser.parseText(file, text);
    if (error && isFatal(error)) throw this.refusal(error, file);
    return this.parser.parse(file);
  }

  /** What stands for a target that this compiler does not know, which must not pass for an absent one. */
  private unknownTarget(file: string): CompilerOptions["target"] {
    const [written] = chainOf(file).flatMap((link) => {
      const name = textAt(link.json, "compilerOptions", "target");
      return name === undefined ? [] : [{ name, file: link.file }];
    });
    if (!written) return undefined;
    const name = written.name.toLowerCase();
    if (name === "es3" || name === "es5") return ES5;
    if (Object.keys(ScriptTarget).some((known) => known.toLowerCase() === name) || name === "es6") return undefined;
    if (/^es20[2-9]\d$/.test(name)) return ScriptTarget.ESNext;
    throw new FieldlintError(
      `The tsconfig '${this.shown(written.file)}' cannot be read: '${written.name}' is not a target, such as 'ES2022'.`,
    );
  }

  private refusal({ startPosition, fileName, text }: Diagnostic, file: string): FieldlintError {
    const line = startPosition ? ` at line ${startPosition.line + 1}` : "";
    return new FieldlintError(`The tsconfig '${this.shown(fileName ?? file)}' cannot be read${line}: ${text}`);
  }

  private shown(file: string): string {
    return relativePath(this.cwd, file);
  }
}
