// The Babel command, and the frameworks that build with Babel.
import { joinPath } from "../../config/paths.js";
import { matchPatterns } from "../../config/patterns.js";
import { isJavaScript } from "../../workspace/sources.js";
import { byBabel } from "../babel/compile.js";
import { PROJECT_CONFIGS, RELATIVE_CONFIGS } from "../babel/configs.js";
import type { Command } from "../commands.js";
import { attempt, Config, dataOfJson } from "../config.js";
import { asCode, type Surroundings } from "../surroundings.js";
import { type Compilation, startsAt, type Tool, usualTests } from "../use.js";

const FLAGS_WITH_VALUES = `-d --out-dir -o --out-file -x --extensions --config-file --env-name --ignore --only --presets --plugins
  -s --source-maps --root-mode --out-file-extension`.split(/\s+/);

export const hasBabelConfig = (around: Surroundings, folder: string): boolean =>
  around.find(folder, [...PROJECT_CONFIGS, ...RELATIVE_CONFIGS]) !== undefined || around.manifest(folder).at("babel").exists;

const listOf = (command: Command, ...flags: string[]): string[] => command.values(...flags).flatMap((value) => value.split(","));

export const babelTool: Tool = (command, around) => {
  const { folder, env } = command;
  const given = matchPatterns(folder, command.operands(...FLAGS_WITH_VALUES));
  const ignored = matchPatterns(folder, listOf(command, "--ignore"));
  const extensions = listOf(command, "-x", "--extensions").map((extension) => extension.trim());
  const isCompiled = (file: string): boolean => (extensions.length > 0 ? extensions.some((one) => file.endsWith(one)) : isJavaScript(file));
  const flags = {
    configFile: command.value("--config-file"),
    babelrc: command.has("--no-babelrc") ? false : undefined,
    rootMode: command.value("--root-mode"),
    presets: listOf(command, "--presets"),
    plugins: listOf(command, "--plugins"),
  };
  const run = {
    folder,
    env: command.value("--env-name") ?? env.BABEL_ENV ?? env.NODE_ENV ?? "development",
    inline: new Config(dataOfJson(flags), ""),
  };
  const lists = (file: string): boolean => given(file) && isCompiled(file) && !ignored(file);
  return [{ role: "build", lists, compile: (file) => byBabel(around, { ...run, file }) }];
};

export function byCreateReactApp(around: Surroundings, folder: string, file: string, inline?: Config): Compilation | undefined {
  return byBabel(around, { folder, file, env: "production", presets: ["react-app"], inline, ignoresConfigs: true });
}

/** What CRACO or react-app-rewired adds to Babel's options. */
function customisation({ program, folder }: Command, around: Surroundings): Config | undefined {
  if (program === "react-scripts") return undefined;
  if (program !== "craco") return around.configIn(folder, ["config-overrides.js"]);
  const config = around.configIn(folder, [...asCode("craco.config"), ".cracorc.js", ".cracorc"]);
  const swapsCompiler = (plugin: Config): boolean => /swc|esbuild/.test(plugin.at("plugin").module ?? "");
  if (config.at("babel", "loaderOptions").exists || config.at("plugins").items().some(swapsCompiler)) config.fail();
  return config.at("babel");
}

export const createReactAppTool: Tool = (command, around) => {
  const { folder } = command;
  const [action] = command.operands();
  const compile = (file: string): Compilation | undefined =>
    attempt(
      () => byCreateReactApp(around, folder, file, customisation(command, around)),
      (doubt) => ({ ...byCreateReactApp(around, folder, file)!, doubt }),
    );
  const territory = joinPath(folder, "src");
  if (action === "test") return [{ role: "test", starts: usualTests(territory), compile }];
  return action === "start" || action === "build" ? [{ role: "build", starts: startsAt(folder, ["src"]), territory, compile }] : [];
};

/** Metro falls back on its framework's preset when the project has no Babel config. */
export function byMetro(around: Surroundings, folder: string, file: string, preset: "expo" | "@react-native"): Compilation | undefined {
  return byBabel(around, { folder, file, env: "production", presets: hasBabelConfig(around, folder) ? [] : [preset] });
}

export const metroTool: Tool = ({ program, folder }, around) => {
  const main = around.manifest(folder).at("main").text();
  const entries = ["index.{js,jsx,ts,tsx}", "index.*.{js,ts}", "App", ...(program === "expo" ? ["app/**", "src/app/**"] : [])];
  const compile = (file: string): Compilation | undefined => byMetro(around, folder, file, program === "expo" ? "expo" : "@react-native");
  return [{ role: "build", starts: startsAt(folder, [...entries, ...(main ? [main] : [])]), territory: folder, compile }];
};
