import path from "node:path";
import { joinPath, nearest, resolvePath } from "../../config/paths.js";
import { matchPatterns } from "../../config/patterns.js";
import { readText } from "../../workspace/manifests.js";
import { isJavaScript } from "../../workspace/sources.js";
import type { Tsconfig } from "../../workspace/tsconfigs.js";
import type { Version } from "../../workspace/versions.js";
import { changesClasses } from "../babel/steps.js";
import { attempt, type Config, Unreadable } from "../config.js";
import { vite } from "../records/index.js";
import { asCode, type Surroundings } from "../surroundings.js";
import {
  byRecord,
  type Compilation,
  optionsOf,
  pathsMatching,
  type Starts,
  startsAt,
  type Tool,
  type Use,
  withCompilerOptions,
} from "../use.js";
import { byUnpluginSwc } from "./swc.js";

export const VITE_CONFIGS = asCode("vite.config");
const FIRST_WITH_OXC = 8;
/** Plugins that compile TypeScript themselves, in ways that have not been measured. */
const COMPILING_PLUGIN = /swc|babel|typescript|angular|decorator|vite-plugin-node$/;
/** The Vite that each major of Vitest brings when the project names none. */
const VITE_OF_VITEST: Record<number, Version> = { 1: [5, 0], 2: [5, 0], 3: [7, 0], 4: [8, 0], 5: [8, 0] };

function pluginsOf(list: Config): Config[] {
  return list.items().flatMap((item) => (item.isList ? pluginsOf(item) : (item.possibly?.flatMap(pluginsOf) ?? item)));
}

/** Fails for a plugin that may compile classes in Vite's place. */
function requireHarmless(plugin: Config): void {
  const { module } = plugin;
  if (module === undefined) return plugin.at("enforce").text() === "pre" && plugin.at("transform").exists ? plugin.fail() : undefined;
  const babel = plugin.argument.at("babel");
  const runsBabel = babel.exists && (babel.at("babelrc").flag() || babel.at("configFile").flag() || changesClasses(babel));
  if (COMPILING_PLUGIN.test(module) || runsBabel) throw new Unreadable(`the plugin '${module}' in '${plugin.origin}' compiles it too`);
}

const including = (family: readonly Tsconfig[], file: string): Tsconfig | undefined => family.find(({ files }) => files.has(file));

function withEsbuild(around: Surroundings, version: Version | undefined, config: Config, file: string): Compilation {
  if (config.at("esbuild").flag() === false) config.fail();
  const closest = around.tsconfig(undefined, path.dirname(file));
  const tsconfig = closest && (including(around.family(closest.file), file) ?? closest);
  const raw = config.at("esbuild", "tsconfigRaw");
  if (raw.text() !== undefined) raw.fail();
  const options = withCompilerOptions(optionsOf(tsconfig), raw.at("compilerOptions"));
  return { ...byRecord(vite, version, options, file), configs: tsconfig && [around.shown(tsconfig.file)] };
}

function withOxc(around: Surroundings, version: Version, config: Config, file: string): Compilation {
  const oxc = config.at("oxc");
  if (oxc.flag() === false) config.fail();
  const tsconfig = nearest(path.dirname(file), (folder) => {
    const found = around.find(folder, ["tsconfig.json"]);
    return found === undefined ? undefined : including(around.family(found), file);
  });
  const fromTsconfig = optionsOf(tsconfig);
  const decorators = {
    experimentalDecorators: oxc.at("decorator", "legacy").flag() ?? fromTsconfig?.experimentalDecorators,
    emitDecoratorMetadata: oxc.at("decorator", "emitDecoratorMetadata").flag() ?? fromTsconfig?.emitDecoratorMetadata,
  };
  if (tsconfig) return { ...byRecord(vite, version, { ...fromTsconfig, ...decorators }, file), configs: [around.shown(tsconfig.file)] };
  // Oxc's own options for fields count only for a file that no tsconfig includes.
  const assigns = oxc.at("assumptions", "setPublicClassFields").flag() ?? false;
  if (assigns !== (oxc.at("typescript", "removeClassFieldsWithoutInitializer").flag() ?? false))
    throw new Unreadable(`fieldlint has not measured the 'oxc' options of '${config.origin}'`);
  return {
    ...byRecord(vite, version, { ...decorators, useDefineForClassFields: !assigns }, file),
    configs: ["no tsconfig includes the file"],
    advice: { assign: "include the file in a tsconfig that turns useDefineForClassFields off" },
  };
}

export function byVite(around: Surroundings, folder: string, config: Config, file: string): Compilation {
  const plugins = pluginsOf(config.at("plugins"));
  const swc = plugins.find(({ module }) => module === "unplugin-swc");
  if (swc) return byUnpluginSwc(around, folder, file, swc.argument);
  const version = around.version(vite.package, folder) ?? VITE_OF_VITEST[around.version("vitest", folder)?.[0] ?? 0];
  if (isJavaScript(file)) return byRecord(vite, version, undefined, file);
  plugins.forEach(requireHarmless);
  return version && version[0] >= FIRST_WITH_OXC ? withOxc(around, version, config, file) : withEsbuild(around, version, config, file);
}

const MODULE_SCRIPT = /<script\b[^>]*\bsrc=["']\/?([^"']+)["']/g;

function entriesOf(root: string, config: Config): string[] {
  const page = readText(joinPath(root, "index.html")) ?? "";
  const build = config.at("build");
  const inputs = [build.at("ssr"), build.at("lib", "entry"), build.at("rollupOptions", "input"), build.at("rolldownOptions", "input")];
  const named = (input: Config): string[] => [...input.texts(), ...input.entries().flatMap(([, entry]) => entry.texts())];
  const readable = (input: Config): string[] =>
    attempt(
      () => named(input),
      () => [],
    );
  return [...Array.from(page.matchAll(MODULE_SCRIPT), ([, source]) => source), ...inputs.flatMap(readable)];
}

const VITE_FLAGS = ["-c", "--config", "-m", "--mode", "--port", "--host", "--outDir", "--base", "--ssr", "--target", "-l", "--logLevel"];
const SUBCOMMANDS = ["dev", "serve", "build", "vite:dev", "vite:build"];

export const viteTool: Tool = (command, around) => {
  const operands = command.operands(...VITE_FLAGS);
  if (["preview", "optimize", "typegen"].includes(operands[0])) return [];
  const folder = resolvePath(command.folder, operands.find((operand) => !SUBCOMMANDS.includes(operand)) ?? ".");
  const config = around.config(command.path("-c", "--config") ?? around.find(folder, VITE_CONFIGS));
  const given = config.at("root");
  const root = resolvePath(folder, (given.isOpaque ? undefined : given.text()) ?? ".");
  const routes = command.program === "vite" ? [] : ["app/**"];
  const starts = startsAt(root, [...command.values("--ssr"), ...entriesOf(root, config), ...routes]);
  return [{ role: "build", starts, territory: root, compile: (file) => byVite(around, folder, config, file) }];
};

function testsOf(root: string, test: Config): Starts {
  const folder = resolvePath(root, test.at("dir").or(test.at("root")).text() ?? ".");
  const include = test.at("include").exists ? test.at("include").texts() : ["**/*.{test,spec}.?(c|m)[jt]s?(x)"];
  // A list that starts from Vitest's defaults has items that cannot be read, and those name no test.
  const readable = test.at("exclude").items();
  const exclude = readable.flatMap((item) => (item.isOpaque ? [] : `!${item.text()}`));
  return { folder, includes: matchPatterns(folder, [...include, ...exclude]) };
}

const VITEST_CONFIGS = [...asCode("vitest.config"), ...VITE_CONFIGS];
const WORKSPACE_CONFIGS = [...asCode("vitest.workspace"), "vitest.workspace.json"];

/** The tests that `tests` describes, compiled as `compiling` says. */
function testUse(around: Surroundings, folder: string, tests: Config, compiling = tests): Use {
  const starts = testsOf(resolvePath(folder, tests.at("root").text() ?? "."), tests.at("test"));
  return { role: "test", starts, compile: (file) => byVite(around, folder, compiling, file) };
}

function usesOfProject(around: Surroundings, folder: string, root: Config, project: Config): Use[] {
  const pattern = project.text();
  if (pattern !== undefined) {
    return pathsMatching(folder, pattern).flatMap((location) => {
      if (/\.[cm]?[jt]s$/.test(location)) return testUse(around, path.dirname(location), around.config(location));
      return around.manifest(location).exists ? testUse(around, location, around.configIn(location, VITEST_CONFIGS)) : [];
    });
  }
  const extended = project.at("extends");
  if (!extended.exists || extended.flag() === false) return [testUse(around, folder, project)];
  if (["plugins", "esbuild", "oxc"].some((key) => project.at(key).exists)) project.fail();
  const named = extended.text();
  return [testUse(around, folder, project, named === undefined ? root : around.config(resolvePath(folder, named)))];
}

export const vitestTool: Tool = (command, around) => {
  const folder = command.path("-r", "--root") ?? command.folder;
  const file = command.path("-c", "--config") ?? around.findAbove(folder, VITEST_CONFIGS);
  const config = around.config(file);
  const projects = config.at("test", "projects").or(config.at("test", "workspace")).or(around.configIn(folder, WORKSPACE_CONFIGS));
  if (!projects.exists) return [testUse(around, folder, config)];
  return projects.items().flatMap((project) => usesOfProject(around, file === undefined ? folder : path.dirname(file), config, project));
};
