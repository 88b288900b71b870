import path from "node:path";
import { resolvePath } from "../../config/paths.js";
import { parseJson } from "../../workspace/manifests.js";
import type { Command } from "../commands.js";
import { Config, dataOfJson, OPAQUE } from "../config.js";
import { esbuild, tsx } from "../records/index.js";
import type { Surroundings } from "../surroundings.js";
import { byTsconfig, type Compilation, startsAt, territoryOf, type Tool, type Use, withCompilerOptions } from "../use.js";

/** esbuild reads the tsconfig nearest to each file, whether or not that includes it. */
export function byEsbuild(around: Surroundings, folder: string, file: string, given?: string): Compilation {
  return byTsconfig(esbuild, { around, folder, file }, around.tsconfig(given, path.dirname(file)));
}

export const esbuildTool: Tool = (command, around) => {
  const { folder } = command;
  const raw = command.value("--tsconfig-raw");
  const inline = new Config(dataOfJson(parseJson(raw)) ?? OPAQUE, "--tsconfig-raw").at("compilerOptions");
  const compile = (file: string): Compilation => {
    const compilation =
      raw === undefined
        ? byEsbuild(around, folder, file, command.path("--tsconfig"))
        : byTsconfig(esbuild, { around, folder, file }, undefined, withCompilerOptions(undefined, inline));
    // Its own target may move the fields into the constructor, behind the parameter properties.
    return command.has("--target") ? { ...compilation, emit: { ...compilation.emit, first: undefined } } : compilation;
  };
  const entries = command.operands().map((operand) => operand.replace(/^.*=/, ""));
  return entries.map((entry) => ({ role: "build", starts: startsAt(folder, [entry]), territory: territoryOf(folder, entry), compile }));
};

/** tsx reads one tsconfig, and only for the files that it includes. */
export function byTsx(command: Command, around: Surroundings): Use["compile"] {
  const { folder, env } = command;
  const given = command.path("--tsconfig") ?? (env.TSX_TSCONFIG_PATH ? resolvePath(folder, env.TSX_TSCONFIG_PATH) : undefined);
  return (file) => {
    const config = around.tsconfig(given, folder);
    const context = { around, folder, file };
    return config && !config.files.has(file)
      ? { ...byTsconfig(tsx, context, undefined, {}), configs: [`${around.shown(config.file)} leaves the file out`], advice: undefined }
      : byTsconfig(tsx, context, config);
  };
}
