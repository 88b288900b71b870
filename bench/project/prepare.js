import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { inRepository } from "../locations.js";
import { plantCanary } from "./canary.js";
import { copyProject, SOURCE_FILE } from "./copy.js";
import { readPortableConfig } from "./tsconfig.js";

const DECLARATION_FILE = /\.d\.[cm]?ts$/;
const CLASS_DECLARATION = /^\s*(export )?(default )?(abstract )?class /m;

/**
 * Makes a copy that holds one program and nothing else, so that every tool does the same work.
 * A copy also keeps the original safe, and oxlint has no other way to take a repaired tsconfig.
 */
export function prepareProject(original, scratch, { file, paths }) {
  const { folder, files } = copyProject(original, scratch);
  const relative = (name) => path.relative(folder, path.resolve(folder, name)).replaceAll(path.sep, "/");
  const configFile = path.join(folder, "tsconfig.json");
  if (!files.includes(configFile)) throw new Error(`${original} has no tsconfig.json of its own`);

  const { compilerOptions, fileNames, adjustments } = readPortableConfig(configFile);
  fs.writeFileSync(configFile, JSON.stringify({ compilerOptions, files: fileNames }));
  const program = listProgram(folder);
  const sources = files.filter((name) => SOURCE_FILE.test(name) && program.has(name));

  // The linters would prefer a nested tsconfig, and would check sources that tsc leaves out.
  const isForeign = (name) => (SOURCE_FILE.test(name) ? !program.has(name) : /^[jt]sconfig\.json$/.test(path.basename(name)));
  for (const name of files) if (name !== configFile && isForeign(name)) fs.rmSync(name);

  // Real projects list folders, and searching them is part of each tool's cost.
  const include = [...new Set(sources.map((name) => relative(name).split("/")[0]))];
  const copied = new Set(sources);
  const outside = fileNames.filter((name) => !copied.has(path.resolve(name)));
  fs.writeFileSync(configFile, JSON.stringify({ compilerOptions, include, files: outside.length > 0 ? outside : undefined }, null, 2));

  const texts = new Map(sources.map((name) => [relative(name), fs.readFileSync(name, "utf8")]));
  const lintedPaths = paths?.map((name) => relative(name) || ".") ?? include;
  const namedFile = chooseNamedFile(texts, lintedPaths, file && relative(file));
  return {
    folder,
    scratch,
    adjustments,
    namedFile,
    paths: lintedPaths,
    canaryLine: plantCanary(path.join(folder, namedFile)),
    fileCount: sources.length,
    lineCount: [...texts.values()].reduce((sum, text) => sum + text.split("\n").length - 1, 0),
  };
}

function listProgram(folder) {
  const args = [inRepository("node_modules/typescript/bin/tsc"), "--listFilesOnly", "--pretty", "false"];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", maxBuffer: Infinity });
  const names = stdout.split(/\r?\n/).filter((line) => path.isAbsolute(line));
  if (names.length === 0) throw new Error(`tsc could not list the program's files\n${stdout}${stderr}`);
  return new Set(names.map((name) => path.resolve(name)));
}

function chooseNamedFile(texts, paths, requested) {
  const isUnder = (name, entry) => entry === "." || `${name}/`.startsWith(`${entry}/`);
  const names = [...texts.keys()].sort();
  const empty = paths.find((entry) => !names.some((name) => isUnder(name, entry)));
  if (empty) throw new Error(`--paths: '${empty}' holds no file of the tsconfig's program`);

  const candidates = names.filter((name) => !DECLARATION_FILE.test(name) && paths.some((entry) => isUnder(name, entry)));
  if (candidates.length === 0) throw new Error("there is no source file to check");
  if (requested) {
    if (!candidates.includes(requested)) throw new Error(`--file: '${requested}' is not among the checked source files`);
    return requested;
  }
  // A file with no class may be screened out by its text, which would flatter fieldlint.
  const withClass = candidates.filter((name) => CLASS_DECLARATION.test(texts.get(name)));
  const bySize = (withClass.length > 0 ? withClass : candidates).sort((a, b) => texts.get(a).length - texts.get(b).length);
  return bySize[Math.floor(bySize.length / 2)];
}
