import path from "node:path";
import { ScriptTarget } from "typescript/ast";
import { isWithin, resolvePath } from "../../config/paths.js";
import type { Tsconfig } from "../../workspace/tsconfigs.js";
import type { Config } from "../config.js";
import type { Options } from "../record.js";
import type { Surroundings } from "../surroundings.js";
import { type Compilation, optionsOf, type Tool, type Use } from "../use.js";
import { byTypeScript } from "./typescript.js";

/** The Angular CLI compiles for ES2022, and keeps an older target's way with fields. */
function angularOptions(config: Tsconfig): Options {
  const options = optionsOf(config);
  const isModern = (options?.target ?? ScriptTarget.ES2015) >= ScriptTarget.ES2022;
  if (isModern || options?.incomplete) return { ...options };
  return { ...options, target: ScriptTarget.ES2022, useDefineForClassFields: options?.useDefineForClassFields ?? false };
}

export const byAngular = (around: Surroundings, config: Tsconfig, file: string): Compilation =>
  byTypeScript(around, config, file, angularOptions(config), "the Angular CLI");

export const buildTargetOf = (project: Config): Config => project.at("architect").or(project.at("targets")).at("build");

/** How a project is built, as `angular.json` or Nx's `project.json` describes it. Its paths start at `root`. */
export function projectBuild(around: Surroundings, root: string, project: Config, folder = root, compile = byAngular): Use | undefined {
  const build = buildTargetOf(project);
  const given = build
    .at("options", "tsConfig")
    .or(build.at("configurations", "production", "tsConfig"))
    .text();
  if (given === undefined) return undefined;
  const resolve = (name: string): string => resolvePath(root, name.replace("{projectRoot}", folder).replace("{workspaceRoot}", root));
  const [config] = around.family(resolve(given));
  const sources = resolve(project.at("sourceRoot").or(project.at("root")).text() ?? folder);
  // An application's tsconfig may list only its entry point.
  const lists = (file: string): boolean => config.files.has(file) || (isWithin(sources, file) && !/\.(?:spec\.ts|[cm]?jsx?)$/.test(file));
  return { role: "build", lists, compile: (file) => compile(around, config, file) };
}

export function angularProjects(around: Surroundings, folder: string): Use[] {
  const workspace = around.findAbove(folder, ["angular.json"]);
  const projects = around.config(workspace).at("projects").entries();
  return projects.flatMap(([, project]) => projectBuild(around, path.dirname(workspace!), project) ?? []);
}

export const angularTool: Tool = (command, around) =>
  ["build", "serve", "b", "s"].includes(command.operands()[0]) ? angularProjects(around, command.folder) : [];
