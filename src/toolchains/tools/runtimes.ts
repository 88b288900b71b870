// The programs that run TypeScript directly: Bun, Deno, and Node by itself or with a loader.
import path from "node:path";
import { resolvePath } from "../../config/paths.js";
import { readText } from "../../workspace/manifests.js";
import { isJavaScript } from "../../workspace/sources.js";
import { parseVersion, type Version } from "../../workspace/versions.js";
import { byBabel } from "../babel/compile.js";
import { Command } from "../commands.js";
import { bun, deno, nodeStripping, swcWithTsconfig } from "../records/index.js";
import type { Surroundings } from "../surroundings.js";
import {
  byRecord,
  type Compilation,
  optionsOf,
  running,
  startsAt,
  startsMatching,
  territoryOf,
  type Tool,
  type Use,
  usualTests,
  withCompilerOptions,
} from "../use.js";
import { byTsx } from "./esbuild.js";
import { bySwc, swcrcFor } from "./swc.js";
import { byTsNode } from "./typescript.js";

const FLAGS_WITH_VALUES = `-r --require --import --loader --experimental-loader --env-file --tsconfig -C --conditions --watch-path
  --test-reporter --test-name-pattern --include --exclude --ignore --preload --outdir --outfile --target --format --external -e
  --cwd --config -c --timeout --reporter -R -t --extensions -x --presets --config-file`.split(/\s+/);

const isTypeScript = (operand: string): boolean => /\.[cm]?tsx?$/.test(operand);

/** Bun is rarely a dependency, and its types need not be of the version that runs. */
function bunVersion(around: Surroundings, folder: string): Version | undefined {
  const pinned = around.findAbove(folder, [".bun-version"]);
  const manager = around.manifest(folder).at("packageManager").text();
  const named = pinned ? readText(pinned) : manager?.startsWith("bun@") ? manager.slice("bun@".length) : undefined;
  return parseVersion(named?.trim()) ?? (around.declares("bun", folder) ? around.version("bun", folder) : undefined);
}

/** Bun reads the tsconfig of the folder that it is started in. */
export function byBun(around: Surroundings, folder: string, file: string, from = folder): Compilation {
  const config = around.tsconfig(undefined, from);
  const version = bunVersion(around, folder);
  const under = (one: Version | undefined): Compilation => byRecord(bun, one, optionsOf(config), file);
  const compilation = { ...under(version), configs: config && [around.shown(config.file)] };
  if (compilation.emit?.initialized !== undefined || version) return compilation;
  return { ...compilation, emit: under(bun.releases[0].since).emit, doubt: "versions of Bun differ here, and the project names none" };
}

export const bunTool: Tool = (command, around) => {
  const { folder } = command;
  const [first, ...rest] = command.operands(...FLAGS_WITH_VALUES).filter((operand) => operand !== "run");
  const compile = (file: string): Compilation => byBun(around, folder, file);
  if (first === "test") return [{ role: "test", starts: startsMatching(folder, ["**/*[._]{test,spec}.*"]), compile }];
  if (first !== "build") return /\.[cm]?[jt]sx?$|\//.test(first ?? "") ? running(command, first, compile) : [];
  return rest.map((entry) => ({
    role: "build",
    starts: startsAt(folder, [entry]),
    territory: territoryOf(folder, entry),
    compile: (file) => byBun(around, folder, file, path.dirname(file)),
  }));
};

export const DENO_CONFIGS = ["deno.json", "deno.jsonc"];

export function byDeno(around: Surroundings, folder: string, file: string): Compilation {
  const config = around.config(around.findAbove(folder, DENO_CONFIGS));
  const own = config.at("compilerOptions");
  const beside = config.exists && !own.exists ? around.find(folder, ["tsconfig.json"]) : undefined;
  const options = withCompilerOptions(beside ? optionsOf(around.tsconfig(beside, folder)) : {}, own);
  return { ...byRecord(deno, undefined, options, file), configs: config.exists ? [config.origin] : [] };
}

export const denoTool: Tool = (command, around) => {
  const { folder } = command;
  const operands = command.operands(...FLAGS_WITH_VALUES);
  const compile = (file: string): Compilation => byDeno(around, folder, file);
  if (operands[0] === "test") return [{ role: "test", starts: startsMatching(folder, ["**/*[._]test.*", "**/test.*"]), compile }];
  const runs = ["run", "serve", "compile"].includes(operands[0]) || isTypeScript(operands[0] ?? "");
  return runs ? running(command, operands.find(isTypeScript), compile) : [];
};

export function bySwcRegister({ folder, env }: Command, around: Surroundings, file: string): Compilation {
  if (env.SWCRC) return bySwc(around, folder, file, [swcrcFor(around, file)]);
  const named = env.SWC_NODE_PROJECT ?? env.TS_NODE_PROJECT;
  const config = around.tsconfig(named && resolvePath(folder, named), folder);
  return { ...byRecord(swcWithTsconfig, undefined, optionsOf(config), file), configs: config && [around.shown(config.file)] };
}

/** What compiles the files of a Node process that loads some modules first. */
function loaderAmong(modules: readonly string[], command: Command, around: Surroundings): Use["compile"] | undefined {
  const { folder, env } = command;
  const loads = (name: string): boolean => modules.some((module) => module === name || module.startsWith(`${name}/`));
  if (command.program === "tsx" || loads("tsx")) return byTsx(command, around);
  if (command.program === "ts-mocha" || loads("ts-node")) return byTsNode(command, around, folder);
  if (loads("@swc-node/register")) return (file) => bySwcRegister(command, around, file);
  if (loads("@swc/register")) return (file) => bySwc(around, folder, file, [swcrcFor(around, file)]);
  if (command.program === "babel-node" || loads("@babel/register"))
    return (file) => byBabel(around, { folder, file, env: env.BABEL_ENV ?? env.NODE_ENV ?? "development" });
  return undefined;
}

/** Modules that are often loaded first, and compile nothing. */
const NO_LOADER = /^(?:dotenv|source-map-support|reflect-metadata|tsconfig-paths|module-alias)\b/;

function preloadsOf(command: Command): string[] {
  const options = new Command("node", command.env.NODE_OPTIONS?.split(/\s+/) ?? [], command.script, command.folder, {});
  return [command, options].flatMap((one) => one.values("-r", "--require", "--import", "--loader", "--experimental-loader"));
}

export function byNodeAlone(command: Command, file: string): Compilation {
  const compilation = byRecord(nodeStripping, undefined, undefined, file);
  const first = command.has("--experimental-transform-types") ? "fields" : undefined;
  return isJavaScript(file) ? compilation : { ...compilation, emit: { ...compilation.emit, first } };
}

/** `node`, and `tsx` and `babel-node`, which take the same arguments. */
export const nodeTool: Tool = (command, around) => {
  const operands = command.operands(...FLAGS_WITH_VALUES).filter((operand) => operand !== "watch");
  const preloads = preloadsOf(command);
  const stripsTypes =
    (operands.some(isTypeScript) || command.has("--experimental-strip-types")) && preloads.every((one) => NO_LOADER.test(one));
  const compile = loaderAmong(preloads, command, around) ?? (stripsTypes ? (file: string) => byNodeAlone(command, file) : undefined);
  if (!compile) return [];
  if (!command.has("--test")) return running(command, operands[0], compile);
  return [{ role: "test", starts: operands.length > 0 ? startsAt(command.folder, operands) : usualTests(command.folder), compile }];
};

export const mochaTool: Tool = (command, around) => {
  const { folder } = command;
  const file = command.path("--config") ?? around.find(folder, [".mocharc.cjs", ".mocharc.js", ".mocharc.jsonc", ".mocharc.json"]);
  const config = around.config(file).or(around.manifest(folder).at("mocha"));
  const preloads = [...preloadsOf(command), ...["require", "loader", "import"].flatMap((key) => config.at(key).texts())];
  const compile = loaderAmong(preloads, command, around);
  const named = [...command.operands(...FLAGS_WITH_VALUES, "-p"), ...config.at("spec").texts()];
  return compile ? [{ role: "test", starts: startsMatching(folder, named.length > 0 ? named : ["test"]), compile }] : [];
};

/** What `nodemon` runs when its command line names no program: its `exec` setting, or else ts-node for TypeScript. */
export function nodemonLine(command: Command, around: Surroundings): string {
  const file = command.path("--config") ?? around.find(command.folder, ["nodemon.json"]);
  const config = around.config(file).or(around.manifest(command.folder).at("nodemonConfig"));
  const [entry = ""] = command.operands(...FLAGS_WITH_VALUES, "--watch", "-w", "--ext", "-i", "--delay", "-d");
  const program = config.at("exec").or(config.at("execMap", "ts")).text() ?? (isTypeScript(entry) ? "ts-node" : "node");
  const env = config
    .at("env")
    .entries()
    .map(([name, value]) => `${name}=${JSON.stringify(value.text() ?? "")}`);
  return [...env, program, ...preloadsOf(command).map((module) => `-r ${module}`), entry].join(" ");
}
