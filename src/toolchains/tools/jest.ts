import path from "node:path";
import { isWithin, resolvePath } from "../../config/paths.js";
import { matchPatterns, type PathTest } from "../../config/patterns.js";
import { isJavaScript } from "../../workspace/sources.js";
import { byBabel } from "../babel/compile.js";
import { Config, Unreadable } from "../config.js";
import { asCode, type Surroundings } from "../surroundings.js";
import { type Compilation, optionsOf, pathsMatching, type Starts, type Tool, type Use, usualTests, withCompilerOptions } from "../use.js";
import { byNext } from "./next.js";
import { bySwc, withSwcrc } from "./swc.js";
import { byTypeScript, withOlderDefault } from "./typescript.js";

const CONFIGS = [...asCode("jest.config"), "jest.config.json"];
const BABEL_PRESETS = /^(?:react-native|@react-native\/jest-preset|jest-expo(?:\/.*)?|@testing-library\/react-native)$/;

interface JestProject {
  around: Surroundings;
  config: Config;
  root: string;
}

const located = (root: string, given: string): string => resolvePath(root, given.replace(/^<rootDir>\/?/, ""));

function transformerOfPreset({ config }: JestProject, file: string): string | undefined {
  const preset = config.at("preset").text();
  if (preset === undefined) return config.at("transform").exists ? undefined : "babel-jest";
  if (BABEL_PRESETS.test(preset)) return "babel-jest";
  if (!/^ts-jest(?:\/|$)/.test(preset)) throw new Unreadable(`fieldlint does not know the preset '${preset}' of '${config.origin}'`);
  if (!isJavaScript(file) || preset.includes("js-with-ts")) return "ts-jest";
  return preset.includes("js-with-babel") ? "babel-jest" : undefined;
}

function byTsJest({ around, config, root }: JestProject, options: Config, file: string): Compilation | undefined {
  const globals = config.at("globals", "ts-jest");
  const given = options.at("tsconfig").or(globals.at("tsconfig")).or(globals.at("tsConfig"));
  const named = given.text();
  const tsconfig = around.tsconfig(named && located(root, named), root);
  if (given.flag() === false) given.fail();
  const merged = withCompilerOptions(optionsOf(tsconfig), named === undefined ? given : Config.ABSENT);
  return tsconfig && byTypeScript(around, tsconfig, file, withOlderDefault(merged), "ts-jest");
}

function byTransformer(project: JestProject, file: string): Compilation | undefined {
  const { around, config, root } = project;
  const transforms = config.at("transform").entries();
  const [transformer, options = Config.ABSENT] = transforms.find(([pattern]) => config.compile(pattern).test(file))?.[1].items() ?? [];
  const name = transformer ? transformer.text()?.replace(/^.*node_modules\//, "") : transformerOfPreset(project, file);
  const through = (compilation: Compilation | undefined): Compilation | undefined =>
    compilation && { ...compilation, name: `${name} (${compilation.name})` };
  switch (name) {
    case undefined:
      return undefined;
    case "ts-jest":
    case "ts-jest/legacy":
      return byTsJest(project, options, file);
    case "babel-jest":
      return through(byBabel(around, { folder: root, file, env: "test", inline: options }));
    case "@swc/jest":
      return through(bySwc(around, root, file, withSwcrc(around, file, options)));
    default:
      throw new Unreadable(`fieldlint does not know the transformer '${name}' of '${config.origin}'`);
  }
}

function anyPattern(patterns: Config, root: string): PathTest {
  const expressions = patterns.items().flatMap((item) => {
    const source = item.text();
    return (source === undefined ? item.pattern() : item.compile(source.replace("<rootDir>", root))) ?? [];
  });
  return (file) => expressions.some((expression) => expression.test(file));
}

function testsOf({ config, root }: JestProject): Starts {
  const roots = config.at("roots").texts();
  const isInRoots = (file: string): boolean => roots.length === 0 || roots.some((one) => isWithin(located(root, one), file));
  const globs = config.at("testMatch").texts();
  const patterns = globs.map((glob) => glob.replace(/<rootDir>\/?/, ""));
  const byPattern = config.at("testRegex").exists ? anyPattern(config.at("testRegex"), root) : usualTests(root).includes;
  const isTest = patterns.length > 0 ? matchPatterns(root, patterns) : byPattern;
  const isIgnored = anyPattern(config.at("testPathIgnorePatterns"), root);
  return { folder: root, includes: (file) => isInRoots(file) && isTest(file) && !isIgnored(file) };
}

function usesOf(around: Surroundings, given: Config, folder: string): Use[] {
  const isNext = /^next\/jest(?:\.js)?$/.test(given.module ?? "");
  const config = isNext ? given.argument : given;
  const project = { around, config, root: located(folder, config.at("rootDir").text() ?? ".") };
  const compile = (file: string): Compilation | undefined => {
    const compilation = isNext ? byNext(around, folder, file, "webpack") : byTransformer(project, file);
    return compilation && { ...compilation, configs: [...(config.exists ? [config.origin] : []), ...(compilation.configs ?? [])] };
  };
  return [{ role: "test", starts: testsOf(project), compile }];
}

/** The config at a path, which names the file or its folder. */
function configAt(around: Surroundings, location: string): { config: Config; folder: string } {
  const isFile = /\.(?:json|[cm]?[jt]s)$/.test(location);
  const folder = isFile ? path.dirname(location) : location;
  const file = isFile ? location : (around.find(folder, CONFIGS) ?? around.find(folder, ["package.json"]));
  const config = around.config(file);
  return { config: file?.endsWith("/package.json") ? config.at("jest") : config, folder };
}

export const jestTool: Tool = (command, around) => {
  if (command.has("--preset", "--transform", "--projects")) throw new Unreadable(`the script '${command.script}' sets options with flags`);
  const { config, folder } = configAt(around, command.path("-c", "--config") ?? command.folder);
  const projects = config.module === undefined ? config.at("projects").items() : [];
  if (projects.length === 0) return usesOf(around, config, command.path("--rootDir") ?? folder);
  return projects.flatMap((project) => {
    const pattern = project.text()?.replace(/^<rootDir>\/?/, "");
    if (pattern === undefined) return usesOf(around, project, folder);
    return pathsMatching(folder, pattern)
      .map((one) => configAt(around, one))
      .flatMap((one) => usesOf(around, one.config, one.folder));
  });
};
