// The compilers that the `compiler` setting can name. Their configs are still read.
import type { CompilerName } from "../config/compiler-names.js";
import { byBabel } from "./babel/compile.js";
import { Command } from "./commands.js";
import { Config } from "./config.js";
import type { Surroundings } from "./surroundings.js";
import { byAngular } from "./tools/angular.js";
import { byCreateReactApp, byMetro } from "./tools/babel.js";
import { byEsbuild, byTsx } from "./tools/esbuild.js";
import { byNext } from "./tools/next.js";
import { byBun, byDeno, byNodeAlone } from "./tools/runtimes.js";
import { byNestSwc, bySwc, withSwcrc } from "./tools/swc.js";
import { byTsNode, byTypeScript } from "./tools/typescript.js";
import { byVite, VITE_CONFIGS } from "./tools/vite.js";
import type { Compilation } from "./use.js";

type Named = (around: Surroundings, folder: string, file: string) => Compilation | undefined;

const plainCommand = (folder: string): Command => new Command("", [], "", folder, {});

const withOwnTsconfig =
  (compile: typeof byAngular): Named =>
  (around, _folder, file) => {
    const config = around.ownerOf(file);
    return config && compile(around, config, file);
  };

export const NAMED_COMPILERS: Record<Exclude<CompilerName, "auto">, Named> = {
  tsc: withOwnTsconfig(byTypeScript),
  "ts-node": (around, folder, file) => byTsNode(plainCommand(folder), around, folder)(file),
  angular: withOwnTsconfig(byAngular),
  babel: (around, folder, file) => byBabel(around, { folder, file, env: "production" }),
  "create-react-app": byCreateReactApp,
  "react-native": (around, folder, file) => byMetro(around, folder, file, "@react-native"),
  expo: (around, folder, file) => byMetro(around, folder, file, "expo"),
  swc: (around, folder, file) => bySwc(around, folder, file, withSwcrc(around, file, Config.ABSENT)),
  "nest-swc": byNestSwc,
  "next-webpack": (around, folder, file) => byNext(around, folder, file, "webpack"),
  "next-turbopack": (around, folder, file) => byNext(around, folder, file, "turbopack"),
  esbuild: byEsbuild,
  tsx: (around, folder, file) => byTsx(plainCommand(folder), around)(file),
  vite: (around, folder, file) => byVite(around, folder, around.configIn(folder, VITE_CONFIGS), file),
  bun: byBun,
  deno: byDeno,
  node: (_around, folder, file) => byNodeAlone(plainCommand(folder), file),
};
