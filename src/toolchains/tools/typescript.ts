// The tools that hand their files to TypeScript itself.
import path from "node:path";
import { ScriptTarget } from "typescript/ast";
import { ModuleKind } from "typescript/sync";
import { resolvePath } from "../../config/paths.js";
import { parseJson, valueAt } from "../../workspace/manifests.js";
import { memoize } from "../../workspace/memo.js";
import { isJavaScript } from "../../workspace/sources.js";
import { chainOf } from "../../workspace/tsconfig-chain.js";
import type { Tsconfig } from "../../workspace/tsconfigs.js";
import type { Version } from "../../workspace/versions.js";
import type { Command } from "../commands.js";
import { Config, dataOfJson } from "../config.js";
import { NATIVE } from "../emit.js";
import { emitOf, isFrom, type Options, targetNamed } from "../record.js";
import { swcWithTsconfig, tsc } from "../records/index.js";
import type { Surroundings } from "../surroundings.js";
import { byRecord, type Compilation, optionsOf, running, type Tool, type Use, withCompilerOptions } from "../use.js";

export const isNodeModule = (module: ModuleKind | undefined): boolean =>
  module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;

const NEWEST = tsc.releases[0].since;

/** Where nothing tells the project's version, the newest is assumed. */
export const typescriptFor = (around: Surroundings, config: Tsconfig): Version =>
  around.version("typescript", path.dirname(config.file)) ?? NEWEST;

export const emitsCode = ({ file, options }: Tsconfig): boolean =>
  !options.noEmit && !options.emitDeclarationOnly && path.basename(file) !== "jsconfig.json";

/** What TypeScript makes of a file under a tsconfig, or under other options that a tool derives from it. */
export function byTypeScript(around: Surroundings, config: Tsconfig, file: string, given = optionsOf(config), name = "tsc"): Compilation {
  const version = typescriptFor(around, config);
  const configs = [around.shown(config.file)];
  if (isJavaScript(file) && !config.files.has(file)) return { name, emit: NATIVE, configs };
  // Node's module kinds imply a modern target.
  const target = given?.target ?? (isNodeModule(config.options.module) ? ScriptTarget.ES2022 : undefined);
  const lowersAccessors = target !== ScriptTarget.ESNext && (target ?? ScriptTarget.ES2015) >= ScriptTarget.ES2015;
  const emit = emitOf(tsc, version, { ...given, target }, false, { accessorKeyword: isFrom(version, [4, 9]) && lowersAccessors });
  return { name, emit, configs, advice: tsc.advice, isTypeScript: true };
}

/** ts-jest and ts-node choose an older target than `tsc` when the tsconfig names none. */
export const withOlderDefault = (options: Options | undefined): Options => ({ ...options, target: options?.target ?? ScriptTarget.ES2015 });

/** `tsc` as it compiles all the files of one tsconfig. */
export function projectUse(around: Surroundings, config: Tsconfig, options = optionsOf(config), name?: string): Use {
  const lists = (file: string): boolean => config.files.has(file) || (!isJavaScript(file) && around.ownerOf(file) === config);
  const compile = (file: string): Compilation => byTypeScript(around, config, file, options, name);
  let ofListed: Compilation | undefined;
  return { role: "build", lists, compile: (file) => (config.files.has(file) ? (ofListed ??= compile(file)) : compile(file)) };
}

export function tsconfigsOf(command: Command, around: Surroundings): Tsconfig[] {
  if (command.has("-b", "--build")) {
    const given = command.operands();
    return (given.length > 0 ? given : ["."]).flatMap((one) => around.family(resolvePath(command.folder, one)));
  }
  const namesFiles = command.operands().some((operand) => /\.[cm]?tsx?$/.test(operand));
  const config = namesFiles ? undefined : around.tsconfig(command.path("-p", "--project"), command.folder);
  return config ? [config] : [];
}

export function onlyChecks(command: Command, { options }: Tsconfig): boolean {
  const isOn = (name: "noEmit" | "emitDeclarationOnly"): boolean => command.switch(`--${name}`) ?? options[name] ?? false;
  return isOn("noEmit") || isOn("emitDeclarationOnly");
}

export const tscTool: Tool = (command, around) => {
  if (command.has("--clean", "--init", "--version", "-v", "--showConfig")) return [];
  const emitting = tsconfigsOf(command, around).filter((config) => !onlyChecks(command, config));
  return emitting.map((config) => {
    const options = {
      ...optionsOf(config),
      target: targetNamed(command.value("--target", "-t")) ?? config.options.target,
      useDefineForClassFields: command.switch("--useDefineForClassFields") ?? config.options.useDefineForClassFields,
    };
    return { ...projectUse(around, config, options), incidental: !config.options.outDir && !command.has("--outDir") };
  });
};

const tsNodeSettings = memoize((config: Tsconfig): unknown =>
  chainOf(config.file)
    .map(({ json }) => valueAt(json, "ts-node"))
    .find(Boolean),
);

/** ts-node, as a command or as a loader. It looks for its tsconfig from `folder` up. */
export function byTsNode(command: Command, around: Surroundings, folder: string): Use["compile"] {
  const { TS_NODE_PROJECT, TS_NODE_COMPILER_OPTIONS } = command.env;
  const given = command.path("-P", "--project") ?? (TS_NODE_PROJECT ? resolvePath(command.folder, TS_NODE_PROJECT) : undefined);
  const inline = parseJson(command.value("-O", "--compiler-options", "--compilerOptions") ?? TS_NODE_COMPILER_OPTIONS);
  const compile: Use["compile"] = (file) => {
    const config = around.tsconfig(given, folder);
    if (!config) return undefined;
    const settings = new Config(dataOfJson(tsNodeSettings(config)), around.shown(config.file));
    const layers = [settings.at("compilerOptions"), new Config(dataOfJson(inline), command.script)];
    const options = withOlderDefault(layers.reduce(withCompilerOptions, optionsOf(config)));
    const compilation = byTypeScript(around, config, file, options, "ts-node");
    if (isJavaScript(file) || !(command.has("--swc") || settings.at("swc").flag())) return compilation;
    return {
      ...compilation,
      name: "ts-node with SWC",
      isTypeScript: false,
      emit: byRecord(swcWithTsconfig, undefined, options, file).emit,
    };
  };
  // It compiles all TypeScript files alike, and a monorepo may run it in hundreds of scripts.
  let ofTypeScript: Compilation | undefined;
  return (file) => (isJavaScript(file) ? compile(file) : (ofTypeScript ??= compile(file)));
}

const FLAGS_WITH_VALUES = `-r --require -P --project -O --compiler-options --compilerOptions -C --compiler --cwd --dir -I --ignore
  --ignore-watch --watch --debounce --interval --deps-level`.split(/\s+/);

export const tsNodeTool: Tool = (command, around) => {
  const [entry] = command.operands(...FLAGS_WITH_VALUES);
  const folder = entry === undefined ? command.folder : path.dirname(resolvePath(command.folder, entry));
  return running(command, entry, byTsNode(command, around, folder));
};
