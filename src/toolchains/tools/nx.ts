// Nx builds each project as the `project.json` in its folder says.
import path from "node:path";
import { isWithin } from "../../config/paths.js";
import { cached, memoizePair } from "../../workspace/memo.js";
import { isJavaScript } from "../../workspace/sources.js";
import { attempt, type Config } from "../config.js";
import type { Surroundings } from "../surroundings.js";
import type { Tool, Use } from "../use.js";
import { angularProjects, buildTargetOf, byAngular, projectBuild } from "./angular.js";
import { byTypeScript } from "./typescript.js";

const ANGULAR_EXECUTOR = /^(?:@(?:nx|nrwl)\/angular|@angular\/build|@angular-devkit\/build-angular|@angular-builders\/[\w-]+):/;
const TSC_EXECUTOR = /^@(?:nx|nrwl)\/(?:js|workspace):tsc$/;
const WEBPACK_EXECUTOR = /^@(?:nx|nrwl)\/(?:webpack|node):webpack$/;

function compilerOf(build: Config): typeof byAngular | undefined {
  const executor = build.at("executor").or(build.at("builder")).text() ?? "";
  if (ANGULAR_EXECUTOR.test(executor)) return byAngular;
  const isTsc = TSC_EXECUTOR.test(executor) || (WEBPACK_EXECUTOR.test(executor) && build.at("options", "compiler").text() === "tsc");
  return isTsc ? byTypeScript : undefined;
}

const BUILT_BY_ITS_USERS: Use = {
  role: "build",
  incidental: true,
  lists: (file) => !isJavaScript(file),
  compile: () => ({ name: "Nx", doubt: "a library with no build target is compiled under the tsconfig of each application that uses it" }),
};

function useOf(around: Surroundings, root: string, file: string): Use | undefined {
  const project = around.config(file);
  const build = buildTargetOf(project);
  if (!build.exists) return project.at("projectType").text() === "library" ? BUILT_BY_ITS_USERS : undefined;
  const compile = compilerOf(build);
  return compile && projectBuild(around, root, project, path.dirname(file), compile);
}

const usesOfWorkspace = memoizePair((around: Surroundings, root: string): Use[] => {
  const known = new Map<string, Use | undefined>();
  // Looking up from each file spares a search of the whole workspace.
  const useFor = (file: string): Use | undefined => {
    const project = around.findAbove(path.dirname(file), ["project.json"]);
    if (project === undefined || !isWithin(root, project)) return undefined;
    return cached(known, project, () =>
      attempt(
        () => useOf(around, root, project),
        () => undefined,
      ),
    );
  };
  const ofProjects = (incidental: true | undefined): Use => ({
    role: "build",
    incidental,
    lists: (file) => useFor(file)?.incidental === incidental && useFor(file)?.lists?.(file) === true,
    compile: (file) => useFor(file)?.compile(file),
  });
  const listed = attempt(
    () => angularProjects(around, root),
    () => [],
  );
  return [ofProjects(undefined), ...listed, ofProjects(true)];
});

export const nxTool: Tool = (command, around) => {
  const workspace = around.findAbove(command.folder, ["nx.json"]);
  return workspace === undefined ? [] : usesOfWorkspace(around, path.dirname(workspace));
};
