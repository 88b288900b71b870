import type { ClassFields } from "./transform-options.js";

/** The values of the `compiler` setting. */
export const COMPILER_NAMES = [
  "auto",
  "tsc",
  "ts-node",
  "angular",
  "babel",
  "create-react-app",
  "react-native",
  "expo",
  "swc",
  "nest-swc",
  "next-webpack",
  "next-turbopack",
  "esbuild",
  "tsx",
  "vite",
  "bun",
  "deno",
  "node",
] as const;

export type CompilerName = (typeof COMPILER_NAMES)[number];

/** What the user says of how a file is compiled. */
export interface CompileChoices {
  classFields: ClassFields;
  compiler: CompilerName;
}

/** The same for each file, as a request gives it. */
export interface ChoicesByFile {
  classFields?: (file: string) => ClassFields;
  compiler?: (file: string) => CompilerName;
}

export const choicesFor = ({ classFields, compiler }: ChoicesByFile, file: string): CompileChoices => ({
  classFields: classFields?.(file) ?? "auto",
  compiler: compiler?.(file) ?? "auto",
});
