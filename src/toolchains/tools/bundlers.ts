// Bundlers that leave the compiling to a loader or a plugin, and builders that have not been measured.
import { resolvePath } from "../../config/paths.js";
import { isJavaScript } from "../../workspace/sources.js";
import { byBabel } from "../babel/compile.js";
import type { Command } from "../commands.js";
import { attempt, Config, Unreadable } from "../config.js";
import { asCode, type Surroundings } from "../surroundings.js";
import { type Compilation, optionsOf, startsAt, type Tool, withCompilerOptions } from "../use.js";
import { byEsbuild } from "./esbuild.js";
import { bySwc, withSwcrc } from "./swc.js";
import { byTypeScript } from "./typescript.js";

const RUN_TYPESCRIPT = ["ts-loader", "awesome-typescript-loader", "@rollup/plugin-typescript", "rollup-plugin-typescript2"];
const RUN_ANOTHER_COMPILER = `@babel/preset-typescript @babel/plugin-transform-typescript swc-loader esbuild-loader @rollup/plugin-swc
  @rollup/plugin-sucrase rollup-plugin-esbuild rollup-plugin-swc3 unplugin-swc`.split(/\s+/);

/** A bundler whose config cannot be read still uses TypeScript if the package has no other means. */
function byOnlyMeans({ folder, program }: Command, around: Surroundings, file: string, doubt: string): Compilation | undefined {
  if (isJavaScript(file)) return undefined;
  const means = RUN_TYPESCRIPT.find((name) => around.declares(name, folder));
  const config = around.ownerOf(file);
  if (!means || !config || RUN_ANOTHER_COMPILER.some((name) => around.declares(name, folder))) return { name: program, doubt };
  return byTypeScript(around, config, file);
}

function matches(condition: Config, file: string): boolean | undefined {
  const test = (one: Config): boolean => {
    const text = one.text();
    return text === undefined ? (one.pattern() ?? one.fail()).test(file) : file.startsWith(resolvePath(text));
  };
  return condition.exists ? condition.items().some(test) : undefined;
}

interface Loader {
  name: string;
  options: Config;
}

/** The loaders that some rules give a file, the one that runs first last. */
function loadersFor(rules: Config, file: string, onlyFirst = false): Loader[] {
  const applies = (rule: Config): boolean =>
    rule.exists &&
    matches(rule.at("test"), file) !== false &&
    matches(rule.at("include"), file) !== false &&
    !matches(rule.at("exclude"), file);
  const loaderOf = (use: Config): Loader[] => {
    const name = use.at("loader").or(use).text();
    return name === undefined ? [] : [{ name, options: use.at("options") }];
  };
  const applying = rules.items().filter(applies);
  return applying
    .slice(0, onlyFirst ? 1 : undefined)
    .flatMap((rule) => [...loadersFor(rule.at("oneOf"), file, true), ...[rule, ...rule.at("use").items()].flatMap(loaderOf)]);
}

function byLoader(around: Surroundings, folder: string, file: string, { name, options }: Loader): Compilation | undefined {
  if (name === "babel-loader") return byBabel(around, { folder, file, env: "production", inline: options });
  if (name === "swc-loader") return bySwc(around, folder, file, withSwcrc(around, file, options));
  if (name === "esbuild-loader" && !options.at("tsconfigRaw").exists && !options.at("tsconfig").exists)
    return byEsbuild(around, folder, file);
  if (name !== "ts-loader") throw new Unreadable(`fieldlint has not measured ${name}`);
  const named = options.at("configFile").text();
  const config = named ? around.tsconfig(resolvePath(folder, named), folder) : around.ownerOf(file);
  return config && byTypeScript(around, config, file, withCompilerOptions(optionsOf(config), options.at("compilerOptions")));
}

const COMPILING_LOADER = /^(?:babel|swc|esbuild|ts|awesome-typescript)-loader$|sucrase|^builtin:swc/;

export const webpackTool: Tool = (command, around) => {
  const { folder } = command;
  const [config = Config.ABSENT] = around.config(command.path("-c", "--config") ?? around.find(folder, asCode("webpack.config"))).items();
  const byConfig = (file: string): Compilation | undefined => {
    const loader = loadersFor(config.at("module", "rules"), file).findLast(({ name }) => COMPILING_LOADER.test(name));
    if (!loader) throw new Unreadable("fieldlint finds no webpack loader for it");
    return byLoader(around, folder, file, loader);
  };
  const entry = config.at("entry");
  const entries = attempt(
    () => [...entry.texts(), ...entry.entries().flatMap(([, one]) => one.texts())],
    () => [],
  );
  const compile = (file: string): Compilation | undefined =>
    attempt(
      () => byConfig(file),
      (doubt) => byOnlyMeans(command, around, file, doubt),
    );
  return [{ role: "build", starts: startsAt(folder, entries.length > 0 ? entries : ["src"]), territory: folder, compile }];
};

export const unmeasuredBuilderTool: Tool = (command, around) => {
  const { folder, program } = command;
  const compile = (file: string): Compilation | undefined => byOnlyMeans(command, around, file, `fieldlint has not measured ${program}`);
  return [{ role: "build", starts: startsAt(folder, ["src"]), territory: folder, compile }];
};
