import path from "node:path";
import { loadFastGlob } from "../config/on-demand.js";
import { isWithin, joinPath, relativePath, resolvePath } from "../config/paths.js";
import { looksLikeGlob, matchPatterns, type PathTest } from "../config/patterns.js";
import { isJavaScript } from "../workspace/sources.js";
import type { Tsconfig } from "../workspace/tsconfigs.js";
import type { Version } from "../workspace/versions.js";
import type { Command } from "./commands.js";
import type { Config } from "./config.js";
import type { Emit } from "./emit.js";
import { type Advice, type CompilerRecord, emitOf, isMeasured, type Options, targetNamed } from "./record.js";
import type { Surroundings } from "./surroundings.js";

/** How one tool compiles one file. */
export interface Compilation {
  /** With its version, as in `Babel 7`. */
  name: string;
  /** Absent when there is not even a guess. */
  emit?: Emit;
  /** The config files that decide, as messages name them. */
  configs?: string[];
  /** Why `emit` is only a guess. It completes "…, because". */
  doubt?: string;
  advice?: Advice;
  /** It is TypeScript itself, whichever tool runs it. */
  isTypeScript?: boolean;
}

/** The files from which a tool follows imports. */
export interface Starts {
  folder: string;
  includes: PathTest;
}

/** One way in which a package runs a compiler. */
export interface Use {
  /** A `script` runs some of the code now and then, as a seed or a migration does. */
  role: "build" | "test" | "script";
  /** For a tool that compiles each file which it is given: which those are. */
  lists?: PathTest;
  /** For a tool that follows imports. */
  starts?: Starts;
  /** Where such a tool is taken to be the one that builds the code. */
  territory?: string;
  /** It counts only if nothing else builds the file, as with a `tsc` that writes beside the sources, which is rarely meant. */
  incidental?: boolean;
  /** Nothing for a file that it cannot compile. It may throw `Unreadable`. */
  compile(file: string): Compilation | undefined;
}

/** Tells what a command does. It may throw `Unreadable`. */
export type Tool = (command: Command, around: Surroundings) => Use[];

export function optionsOf(config: Tsconfig | undefined): Options | undefined {
  if (!config) return undefined;
  const { useDefineForClassFields, target, experimentalDecorators, emitDecoratorMetadata } = config.options;
  return { useDefineForClassFields, target, experimentalDecorators, emitDecoratorMetadata, incomplete: config.missingBases.length > 0 };
}

/** Options with some `compilerOptions` from a tool's own config laid over them. */
export function withCompilerOptions(options: Options | undefined, given: Config): Options | undefined {
  if (!given.exists) return options;
  return {
    ...options,
    target: targetNamed(given.at("target").text()) ?? options?.target,
    useDefineForClassFields: given.at("useDefineForClassFields").flag() ?? options?.useDefineForClassFields,
    experimentalDecorators: given.at("experimentalDecorators").flag() ?? options?.experimentalDecorators,
    emitDecoratorMetadata: given.at("emitDecoratorMetadata").flag() ?? options?.emitDecoratorMetadata,
  };
}

export function versionedName(name: string, version: Version | undefined): string {
  if (!version) return name;
  return version[0] === 0 ? `${name} 0.${version[1]}` : `${name} ${version[0]}`;
}

export const unmeasured = (name: string, [major, minor]: Version): string => `fieldlint has not measured ${name} ${major}.${minor}`;

/** What a record says of a file under some options. */
export function byRecord(record: CompilerRecord, version: Version | undefined, options: Options | undefined, file: string): Compilation {
  return {
    name: versionedName(record.name, version),
    emit: emitOf(record, version, options, isJavaScript(file)),
    doubt: version && !isMeasured(record, version) ? unmeasured(record.name, version) : undefined,
    advice: record.advice,
  };
}

/** The same, for a tool that reads a tsconfig. */
export function byTsconfig(
  record: CompilerRecord,
  { around, folder, file }: { around: Surroundings; folder: string; file: string },
  config: Tsconfig | undefined,
  options = optionsOf(config),
): Compilation {
  return { ...byRecord(record, around.version(record.package, folder), options, file), configs: config && [around.shown(config.file)] };
}

const withoutExtension = (file: string): string => file.replace(/\.[cm]?[jt]sx?$/, "");

/** The files that some entry points name: with an extension or without, by their folder, or by a pattern. */
export function startsAt(folder: string, entries: readonly string[]): Starts {
  const paths = entries.map((entry) => resolvePath(folder, entry));
  const stems = new Set(paths.flatMap((entry) => [withoutExtension(entry), `${entry}/index`]));
  const matches = matchPatterns(folder, entries.filter(looksLikeGlob));
  return { folder, includes: (file) => stems.has(withoutExtension(file)) || matches(file) };
}

export const startsMatching = (folder: string, patterns: readonly string[]): Starts => ({
  folder,
  includes: matchPatterns(folder, patterns),
});

/** The files and folders that a test runner's pattern for its projects names. */
export function pathsMatching(folder: string, pattern: string): string[] {
  if (pattern.startsWith("!")) return [];
  const options = { cwd: folder, onlyFiles: false, suppressErrors: true, ignore: ["**/node_modules/**"] };
  return (looksLikeGlob(pattern) ? loadFastGlob().sync(pattern, options) : [pattern]).map((found) => resolvePath(folder, found));
}

const TEST_FILE = /[./](?:test|spec)\.[cm]?[jt]sx?$|\/__tests__\//;

export const usualTests = (folder: string): Starts => ({ folder, includes: (file) => TEST_FILE.test(file.slice(folder.length)) });

/** The folder of a package, such as `src` or `server`, in which an entry point lies. */
export function territoryOf(folder: string, entry: string): string {
  const file = resolvePath(folder, entry);
  if (!isWithin(folder, file)) return path.dirname(file);
  const [top, ...below] = relativePath(folder, file).split("/");
  const isFolder = !looksLikeGlob(top) && (below.length > 0 || !top.includes("."));
  return isFolder && top !== "" ? joinPath(folder, top) : folder;
}

const RUNS_THE_APPLICATION = /^(?:start|dev|develop|serve|server|watch|prod|production)(?:$|[:_-])/;

/** Whether a script's name says that it builds or runs the package, and not some extra such as its documentation. */
export const isMainScript = (name: string): boolean => RUNS_THE_APPLICATION.test(name) || /^(?:build|bundle|compile)(?:$|[:_-])/.test(name);

/** A tool that runs one file, and compiles what that imports. */
export function running(command: Command, entry: string | undefined, compile: Use["compile"]): Use[] {
  if (entry === undefined || entry.includes("node_modules/")) return [];
  const starts = startsAt(command.folder, [entry]);
  if (command.isPreparation || !RUNS_THE_APPLICATION.test(command.script)) return [{ role: "script", starts, compile }];
  return [{ role: "build", starts, territory: territoryOf(command.folder, entry), compile }];
}
