// Finds the Babel configs of a file, and merges them as Babel does.
import path from "node:path";
import { nearest, resolvePath } from "../../config/paths.js";
import { matchPatterns } from "../../config/patterns.js";
import { Config } from "../config.js";
import { asCode, type Surroundings } from "../surroundings.js";
import { type Item, itemsIn, pluginMatters, presetMatters } from "./steps.js";

export const PROJECT_CONFIGS = ["babel.config.json", ...asCode("babel.config")];
export const RELATIVE_CONFIGS = [".babelrc", ".babelrc.json", ...asCode(".babelrc")];
const MOST_EXTENDS = 8;

export interface BabelRun {
  /** Where Babel is started. */
  folder: string;
  file: string;
  env: string;
  /** The options that a tool passes, which win over the config files. */
  inline?: Config;
  /** Presets that a tool passes before those. */
  presets?: readonly string[];
  /** The tool tells Babel to read no config file. */
  ignoresConfigs?: boolean;
}

export interface BabelOptions {
  plugins: Item[];
  presets: Item[];
  targets: Config;
  assumesAssign: boolean;
  configs: string[];
}

interface Source {
  config: Config;
  folder: string;
}

/** A `.babelrc` counts only inside the package in which Babel is started. */
function relativeConfig(around: Surroundings, { folder: root, file }: BabelRun): Source | undefined {
  const home = path.dirname(around.findAbove(path.dirname(file), ["package.json"]) ?? file);
  if (home !== path.dirname(around.findAbove(root, ["package.json"]) ?? file)) return undefined;
  return nearest(path.dirname(file), (folder) => {
    const config = around.configIn(folder, RELATIVE_CONFIGS).or(around.manifest(folder).at("babel"));
    return config.exists || folder === home ? { config, folder } : undefined;
  });
}

function sourcesOf(around: Surroundings, run: BabelRun): Source[] {
  const { folder, inline = Config.ABSENT } = run;
  if (run.ignoresConfigs) return [{ config: inline, folder }];
  const named = inline.at("configFile").text()?.replace("<rootDir>", ".");
  const goesUp = inline.at("rootMode").text()?.startsWith("upward");
  const found = goesUp ? around.findAbove(folder, PROJECT_CONFIGS) : around.find(folder, PROJECT_CONFIGS);
  const project = inline.at("configFile").flag() === false ? undefined : named ? resolvePath(folder, named) : found;
  const relative = inline.at("babelrc").flag() === false ? undefined : relativeConfig(around, run);
  return [
    ...(project ? [{ config: around.config(project), folder: path.dirname(project) }] : []),
    ...(relative ? [relative] : []),
    { config: inline, folder },
  ];
}

function applies({ config, folder }: Source, file: string): boolean {
  const matches = (key: string): boolean | undefined => {
    const patterns = config.at(key).items();
    const test = (pattern: Config): boolean => {
      const text = pattern.text();
      return text === undefined ? (pattern.pattern()?.test(file) ?? false) : matchPatterns(folder, [text])(file);
    };
    return patterns.length === 0 ? undefined : patterns.some(test);
  };
  return matches("test") !== false && matches("include") !== false && matches("exclude") !== true;
}

/** The parts of a config that hold for a file, each overriding those before it. */
function partsOf(around: Surroundings, source: Source, run: BabelRun, depth = 0): Config[] {
  const { config, folder } = source;
  if (!config.exists || !applies(source, run.file)) return [];
  const extended = config.at("extends").text();
  if (extended !== undefined && (depth >= MOST_EXTENDS || !extended.startsWith("."))) config.fail();
  const base = extended === undefined ? [] : [resolvePath(folder, extended)];
  const nested = [config.at("env", run.env), ...config.at("overrides").items()];
  return [
    ...base.flatMap((file) => partsOf(around, { config: around.config(file), folder: path.dirname(file) }, run, depth + 1)),
    config,
    ...nested.flatMap((part) => partsOf(around, { config: part, folder }, run, depth)),
  ];
}

/** An item that is listed again keeps its place and takes the later options. */
const withoutRepeats = (items: readonly Item[]): Item[] => [...new Map(items.map((item) => [item.name, item])).values()];

export function babelOptionsOf(around: Surroundings, run: BabelRun): BabelOptions {
  const parts = sourcesOf(around, run).flatMap((source) => partsOf(around, source, run));
  const last = (...keys: string[]): Config => parts.map((part) => part.at(...keys)).findLast(({ exists }) => exists) ?? Config.ABSENT;
  const given = (run.presets ?? []).map((name) => ({ name, options: Config.ABSENT }));
  return {
    plugins: withoutRepeats(parts.flatMap((part) => itemsIn(part.at("plugins"), pluginMatters))),
    presets: withoutRepeats([...given, ...parts.flatMap((part) => itemsIn(part.at("presets"), presetMatters))]),
    targets: last("targets"),
    assumesAssign: last("assumptions", "setPublicClassFields").flag() ?? false,
    configs: [...new Set(parts.map(({ origin }) => origin))].filter(Boolean),
  };
}
