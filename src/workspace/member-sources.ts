// Maps what a package of a monorepo exports, which is output that may not be built, back to its sources.
import fs from "node:fs";
import path from "node:path";
import { isWithin, joinPath, relativePath, resolvePath } from "../config/paths.js";
import { type Manifest, textAt, valueAt } from "./manifests.js";
import type { Package } from "./packages.js";
import { isDeclarationFile } from "./sources.js";
import { chainOf, type Link } from "./tsconfig-chain.js";

export interface MemberSources {
  /** In the form of a tsconfig's `paths`. */
  paths: Record<string, string[]>;
  /** Its tsconfig, if its own imports cannot be resolved without that. */
  aliasing?: string;
}

const TSCONFIGS = ["tsconfig.build.json", "tsconfig.lib.json", "tsconfig.json"];
const OUTPUT_FOLDER = /^(?:dist|build|lib|out|output|es|esm|cjs|mjs|commonjs|module|types|typings|dts)(?:[-_.]\w+)?$/;
const SOURCE_FOLDERS = ["src", "source", "lib", "."];
const EXTENSION = /(?:\.(?:esm?|cjs|module))?(?:\.d)?\.[cm]?[jt]sx?$/;
const TYPESCRIPT = [".ts", ".tsx", ".mts", ".cts"];
const JAVASCRIPT = [".js", ".jsx"];

const exists = (file: string): boolean => fs.existsSync(file);

function leavesOf(target: unknown): string[] {
  if (typeof target === "string") return [target];
  return typeof target === "object" && target ? Object.values(target).flatMap(leavesOf) : [];
}

/** The files that each subpath may lead to, under any condition. */
function entriesOf(manifest: Manifest | undefined, outputs: readonly string[]): [subpath: string, targets: string[]][] {
  const exports = valueAt(manifest, "exports");
  const subpaths = typeof exports === "object" && exports ? Object.entries(exports).filter(([key]) => key.startsWith(".")) : [];
  if (subpaths.length > 0) return subpaths.map(([subpath, target]) => [subpath, leavesOf(target)]);
  if (exports) return [[".", leavesOf(exports)]];
  const main = ["types", "typings", "main", "module"].flatMap((field) => textAt(manifest, field) ?? []);
  const [output] = main.map((file) => path.posix.dirname(path.posix.normalize(file))).filter((folder) => folder !== ".");
  const folders = new Set([output ?? [], outputs].flat());
  return [[".", main], ...[...folders].map((folder): [string, string[]] => [`./${folder}/*`, [`${folder}/*`]])];
}

/** A folder that a tsconfig or one of its bases names. */
function folderOption(chain: readonly Link[], name: string): string[] {
  const link = chain.find(({ json }) => textAt(json, "compilerOptions", name) !== undefined);
  const folder = link && textAt(link.json, "compilerOptions", name)?.replace("${configDir}", path.dirname(chain[0].file));
  return link && folder !== undefined ? [resolvePath(path.dirname(link.file), folder)] : [];
}

class Layout {
  readonly outputs: string[];
  private readonly roots: string[];

  constructor(
    private readonly folder: string,
    chains: readonly Link[][],
  ) {
    const named = (name: string): string[] => chains.flatMap((chain) => folderOption(chain, name)).filter((one) => isWithin(folder, one));
    this.outputs = [...named("declarationDir"), ...named("outDir")];
    this.roots = [...new Set([...named("rootDir"), ...SOURCE_FOLDERS.map((name) => resolvePath(folder, name))])].filter(exists);
  }

  /** The sources that a file, or a pattern with one `*`, may be built from. */
  sourcesOf(target: string): string[] {
    const file = resolvePath(this.folder, target);
    if (/\.[cm]?tsx?$/.test(file) && !isDeclarationFile(file)) return file.includes("*") || exists(file) ? [file] : [];
    const stems = this.namesInOutput(file).flatMap((name) =>
      this.roots.map((root) => ({ stem: joinPath(root, name.replace(EXTENSION, "")), isOutput: isWithin(root, file) })),
    );
    // JavaScript beside the output is the output, or a shim for it.
    const candidates = stems.flatMap(({ stem, isOutput }) =>
      [stem, `${stem}/index`].flatMap((one) => [...TYPESCRIPT, ...(isOutput ? [] : JAVASCRIPT)].map((extension) => one + extension)),
    );
    if (!file.includes("*")) return candidates.filter((one) => this.isSource(one) && exists(one)).slice(0, 1);
    return candidates.filter(
      (pattern) => /\.tsx?$/.test(pattern) && exists(pattern.slice(0, pattern.lastIndexOf("/", pattern.indexOf("*")))),
    );
  }

  /** JavaScript with declarations written for it is known best by those. */
  private isSource(file: string): boolean {
    return !/\.jsx?$/.test(file) || !exists(file.replace(/\.jsx?$/, ".d.ts"));
  }

  /** The path of a built file below its output folder: by the tsconfig, then by the usual names. */
  private namesInOutput(file: string): string[] {
    const names = this.outputs.filter((output) => isWithin(output, file)).map((output) => relativePath(output, file));
    const parts = relativePath(this.folder, file).split("/");
    for (let depth = 0; depth < parts.length - 1 && OUTPUT_FOLDER.test(parts[depth]); depth++) names.push(parts.slice(depth + 1).join("/"));
    // Output may also lie beside its source.
    return [...new Set([...names, parts.join("/")])];
  }
}

export function sourcesOfMember({ name, folder }: Package, manifest: Manifest | undefined): MemberSources {
  const chains = TSCONFIGS.map((config) => joinPath(folder, config))
    .filter(exists)
    .map((file) => chainOf(file));
  const layout = new Layout(folder, chains);
  const outputs = layout.outputs.filter((output) => output !== folder).map((output) => relativePath(folder, output));
  const mapped = entriesOf(manifest, outputs).flatMap(([subpath, targets]) => {
    const code = targets.filter((target) => EXTENSION.test(target) || path.posix.extname(target) === "");
    const sources = code.map((target) => layout.sourcesOf(target)).find((found) => found.length > 0);
    const isPattern = (text: string): boolean => text.split("*").length === 2;
    return sources?.every((source) => isPattern(source) === isPattern(subpath)) ? [[name + subpath.slice(1), sources] as const] : [];
  });
  const hasAliases = ({ json }: Link): boolean => ["paths", "baseUrl"].some((option) => valueAt(json, "compilerOptions", option));
  return { paths: Object.fromEntries(mapped), aliasing: chains.find((chain) => chain.some(hasAliases))?.[0].file };
}
