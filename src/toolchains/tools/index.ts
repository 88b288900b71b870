import type { Tool, Use } from "../use.js";
import { angularTool } from "./angular.js";
import { babelTool, createReactAppTool, metroTool } from "./babel.js";
import { unmeasuredBuilderTool, webpackTool } from "./bundlers.js";
import { esbuildTool } from "./esbuild.js";
import { jestTool } from "./jest.js";
import { nextTool } from "./next.js";
import { nxTool } from "./nx.js";
import { bunTool, denoTool, mochaTool, nodeTool } from "./runtimes.js";
import { nestTool, swcTool } from "./swc.js";
import { tscTool, tsNodeTool } from "./typescript.js";
import { viteTool, vitestTool } from "./vite.js";

export interface KnownProgram {
  tool: Tool;
  /** What it is taken to be for when its config cannot be read. */
  role: Use["role"];
}

const programs = (role: Use["role"], tool: Tool, names: string): [string, KnownProgram][] =>
  names.split(" ").map((name) => [name, { tool, role }]);

/** The programs that compile code, by the name that a script calls them. */
export const PROGRAMS: ReadonlyMap<string, KnownProgram> = new Map([
  ...programs("script", tscTool, "tsc tsgo ttsc tspc tsc-watch vue-tsc ngc"),
  ...programs("script", tsNodeTool, "ts-node ts-node-esm ts-node-script ts-node-dev tsnd"),
  ...programs("script", angularTool, "ng"),
  ...programs("script", nxTool, "nx"),
  ...programs("build", nestTool, "nest"),
  ...programs("build", babelTool, "babel"),
  ...programs("build", createReactAppTool, "react-scripts craco react-app-rewired"),
  ...programs("build", metroTool, "react-native expo"),
  ...programs("build", swcTool, "swc"),
  ...programs("build", nextTool, "next"),
  ...programs("build", esbuildTool, "esbuild"),
  ...programs("build", viteTool, "vite react-router"),
  ...programs("build", webpackTool, "webpack webpack-cli webpack-dev-server"),
  ...programs(
    "build",
    unmeasuredBuilderTool,
    "rollup rolldown tsup tsdown unbuild parcel rspack rsbuild rslib nuxt nuxi astro gatsby remix",
  ),
  ...programs("build", unmeasuredBuilderTool, "electron-forge electron-vite vue-cli-service microbundle tsdx wrangler"),
  ...programs("script", bunTool, "bun"),
  ...programs("script", denoTool, "deno"),
  ...programs("script", nodeTool, "node tsx babel-node"),
  ...programs("test", jestTool, "jest"),
  ...programs("test", vitestTool, "vitest"),
  ...programs("test", mochaTool, "mocha ts-mocha"),
]);
