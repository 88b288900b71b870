import { ScriptTarget } from "typescript/ast";
import { resolvePath } from "../../config/paths.js";
import { byBabel } from "../babel/compile.js";
import { PROJECT_CONFIGS, RELATIVE_CONFIGS } from "../babel/configs.js";
import { attempt, Unreadable } from "../config.js";
import { isFrom, type Options } from "../record.js";
import { nextTurbopack, nextWebpack } from "../records/index.js";
import { asCode, type Surroundings } from "../surroundings.js";
import { byRecord, type Compilation, optionsOf, startsMatching, type Tool } from "../use.js";
import { typescriptFor } from "./typescript.js";

const FIRST_WITH_SWC = 12;
const FIRST_WITH_TURBOPACK = 16;
const ROUTES = ["pages", "app", "src/pages", "src/app", "{,src/}{middleware,proxy,instrumentation}.*"];

function forcesSwc(around: Surroundings, folder: string): boolean {
  return attempt(
    () => around.configIn(folder, asCode("next.config")).at("experimental", "forceSwcTransforms").flag() ?? false,
    () => false,
  );
}

export function byNext(around: Surroundings, folder: string, file: string, bundler: "webpack" | "turbopack"): Compilation | undefined {
  const version = around.version("next", folder);
  const babelConfig = around.find(folder, [...RELATIVE_CONFIGS, ...PROJECT_CONFIGS]);
  if (babelConfig && bundler === "turbopack") throw new Unreadable("fieldlint has not measured Turbopack with a Babel config");
  if ((babelConfig && !forcesSwc(around, folder)) || (version && version[0] < FIRST_WITH_SWC))
    return byBabel(around, { folder, file, env: "production", presets: babelConfig ? [] : ["next/babel"] });
  const config = around.tsconfig(undefined, folder);
  const options: Options = { ...optionsOf(config) };
  // From 16 on, Next.js asks `tsc --showConfig`, which before TypeScript 6 also prints the flag that the target implies.
  const seesImpliedFlag = config && (version?.[0] ?? Infinity) >= FIRST_WITH_TURBOPACK && !isFrom(typescriptFor(around, config), [6, 0]);
  if (seesImpliedFlag && !options.incomplete)
    options.useDefineForClassFields ??= (options.target ?? ScriptTarget.ES2015) >= ScriptTarget.ES2022;
  const compilation = byRecord(bundler === "webpack" ? nextWebpack : nextTurbopack, version, options, file);
  return {
    ...compilation,
    name: `${compilation.name} with ${bundler === "webpack" ? "webpack" : "Turbopack"}`,
    configs: config && bundler === "webpack" ? [around.shown(config.file)] : [],
    doubt: version ? compilation.doubt : "nothing tells the version of Next.js",
  };
}

export const nextTool: Tool = (command, around) => {
  const operands = command.operands("-p", "--port", "-H", "--hostname");
  if (operands.length > 0 && operands[0] !== "dev" && operands[0] !== "build") return [];
  const folder = resolvePath(command.folder, operands[1] ?? ".");
  const isDefault = (around.version("next", folder)?.[0] ?? Infinity) >= FIRST_WITH_TURBOPACK && !command.has("--webpack");
  const bundler = isDefault || command.has("--turbo", "--turbopack") ? "turbopack" : "webpack";
  return [
    { role: "build", starts: startsMatching(folder, ROUTES), territory: folder, compile: (file) => byNext(around, folder, file, bundler) },
  ];
};
