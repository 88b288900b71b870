import { isBuiltin } from "node:module";
import { describeError } from "../config/failure.js";
import { relativePath } from "../config/paths.js";
import { count } from "../config/wording.js";
import type { UnresolvedImport } from "../program/unresolved-imports.js";
import { cached } from "../workspace/memo.js";
import type { Tsconfig } from "../workspace/tsconfigs.js";

/** Something that the user should know, and that is no finding. */
export interface Note {
  message: string;
  /** Present when part of the code went unchecked: the cause in a few words. */
  gap?: string;
  /** The internal error behind it. */
  failure?: Error;
}

const ASSET =
  /\.(css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|avif|ico|json5?|html?|mdx?|txt|ya?ml|wasm|woff2?|ttf|mp[34]|glsl|graphql|gql|node|vue|svelte|astro)($|\?)|[?!]|^(virtual|node|bun|data):/;
const MOST_EXAMPLES = 3;

function examples(names: Iterable<string>): string {
  const quoted = [...names].sort().map((name) => `'${name}'`);
  return [...quoted.slice(0, MOST_EXAMPLES), ...(quoted.length > MOST_EXAMPLES ? ["…"] : [])].join(", ");
}

const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));
const firstLine = (error: unknown): string => describeError(error).split("\n")[0].replace(/\.$/, "");

/** Collects what makes a clean result mean less, so that one cause gives one note. */
export class Notes {
  private readonly single = new Map<string, Note>();
  private readonly missingBases = new Map<string, readonly string[]>();
  private readonly importersByLibrary = new Map<string, Set<string>>();
  private readonly unresolved = new Set<string>();
  private isPlugAndPlay = false;

  constructor(private readonly cwd: string) {}

  add(note: Note): void {
    this.single.set(note.message, note);
  }

  skip(file: string, reason: string): void {
    this.add({ message: `Skipped '${this.shown(file)}': ${reason}.`, gap: "some code was skipped" });
  }

  skipPart(file: string, part: string): void {
    this.add({ message: `Skipped ${part} in '${this.shown(file)}'.`, gap: "some code was skipped" });
  }

  failFile(file: string, error: unknown): void {
    this.fail(`Skipped '${this.shown(file)}': an internal error stopped its check`, error);
  }

  failProject(config: Tsconfig | undefined, files: readonly string[], error: unknown): void {
    const owner = config ? `of '${this.shown(config.file)}'` : "without a tsconfig";
    const skipped = `${count(files.length, "file")} ${owner} (${examples(files.map((file) => this.shown(file)))})`;
    this.fail(`Skipped ${skipped}: an internal error stopped the analysis of the project as a whole`, error);
  }

  addConfig(config: Tsconfig | undefined): void {
    if (config?.missingBases.length) this.missingBases.set(this.shown(config.file), config.missingBases);
  }

  addImports(imports: readonly UnresolvedImport[]): void {
    for (const { specifier, importer, library, isPlugAndPlay } of imports) {
      if (isBuiltin(specifier) || ASSET.test(specifier)) continue;
      if (isPlugAndPlay) this.isPlugAndPlay = true;
      else if (library) cached(this.importersByLibrary, library, () => new Set()).add(this.shown(importer));
      else this.unresolved.add(specifier);
    }
  }

  list(): Note[] {
    return [...this.single.values(), ...this.aboutBases(), ...this.aboutInstall(), ...this.aboutUnresolved()];
  }

  private fail(what: string, error: unknown): void {
    this.add({ message: `${what} (${firstLine(error)}).`, gap: "an internal error occurred", failure: asError(error) });
  }

  private aboutBases(): Note[] {
    if (this.missingBases.size === 0) return [];
    const configs = [...this.missingBases.keys()];
    const subject =
      configs.length === 1
        ? `'${configs[0]}' extends a file that cannot be read, so what depends on its settings`
        : `${configs.length} tsconfigs (${examples(configs)}) extend a file that cannot be read, so what depends on its settings`;
    const reasons = [...new Set([...this.missingBases.values()].flat())];
    const more = reasons.length > MOST_EXAMPLES ? " …" : "";
    return [
      { message: `${subject} is not checked. ${reasons.slice(0, MOST_EXAMPLES).join(" ")}${more}`, gap: "an extended tsconfig is missing" },
    ];
  }

  private aboutInstall(): Note[] {
    const libraries = [...this.importersByLibrary.keys()].sort().map((library) => ({
      message: `'${library}' is imported (by ${examples(this.importersByLibrary.get(library)!)}) but not installed, so the classes that use it are not checked. Install the project's dependencies.`,
      gap: `'${library}' is not installed`,
    }));
    const plugAndPlay = {
      message:
        "This project uses Plug'n'Play, whose packages fieldlint cannot read, so the classes that use them are not checked. Set 'nodeLinker: node-modules' in .yarnrc.yml and install again.",
      gap: "Plug'n'Play packages cannot be read",
    };
    return this.isPlugAndPlay ? [plugAndPlay, ...libraries] : libraries;
  }

  private aboutUnresolved(): Note[] {
    if (this.unresolved.size === 0) return [];
    const gap = `${count(this.unresolved.size, "import does", "imports do")} not resolve`;
    const message = `${gap} (${examples(this.unresolved)}), so classes that depend on them are only partly checked. Are the dependencies installed?`;
    return [{ message, gap }];
  }

  private shown(file: string): string {
    return relativePath(this.cwd, file);
  }
}

export const messagesOf = (notes: readonly Note[]): string[] => notes.map(({ message }) => message);

/** Why the check is incomplete, each cause once. */
export const gapsOf = (notes: readonly Note[]): string[] => [...new Set(notes.flatMap(({ gap }) => gap ?? []))];
