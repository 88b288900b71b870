import path from "node:path";
import { resolvePath } from "../../src/config/paths.ts";
import { readConfigData } from "../../src/evaluate/config-data.ts";
import { check } from "../../src/index.ts";
import { openCompiler } from "../../src/program/compiler.ts";
import { Workspace } from "../../src/program/workspace.ts";
import { ROW } from "../cli/support.js";

/** The compilers that fieldlint finds for some files of a project, the builder first. */
export function compilersOf(folder, files, compiler = "auto", readConfig = readConfigData) {
  const cwd = resolvePath(folder);
  const api = openCompiler(cwd);
  try {
    const { toolchains } = new Workspace(api, cwd, undefined, () => [], readConfig);
    return files.map((file) => toolchains.semanticsOf(resolvePath(path.join(cwd, file)), { classFields: "auto", compiler }).compilers);
  } finally {
    api.close();
  }
}

export const manifest = (scripts, devDependencies = {}, rest = {}) => ({
  "package.json": { name: "app", scripts, devDependencies, ...rest },
});

export const tsconfig = (compilerOptions, rest = {}) => ({
  "tsconfig.json": { compilerOptions: { strict: true, types: [], ...compilerOptions }, ...rest },
});

/** A class whose field `depth`, on line 7, is wiped unless a field with no initializer is left out. */
export const BERTH = `${ROW}export class Berth extends Row<Berth> {\n  depth!: number;\n}\n`;

export const diagnosticsIn = async (cwd, options = {}) => (await check({ cwd, ...options })).diagnostics;
