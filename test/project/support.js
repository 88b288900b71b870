import fs from "node:fs";
import path from "node:path";
import { check } from "../../src/index.ts";
import { ROW } from "../cli/support.js";

/** A class whose field `depth`, at 3:3, is overwritten when class fields are defined, and sound when they are assigned. */
export const berthFrom = (specifier) =>
  `import { Row } from "${specifier}";\nexport class Berth extends Row<Berth> {\n  depth!: number;\n}\n`;
/** The same in one file, at 7:3. */
export const WHOLE = `${ROW}export class Berth extends Row<Berth> {\n  depth!: number;\n}\n`;
export const ROW_JS = "class Row {\n  constructor(values) {\n    Object.assign(this, values);\n  }\n}\n";

export const tsconfig = (compilerOptions, rest = {}) => ({ compilerOptions: { types: [], ...compilerOptions }, ...rest });
export const DEFINE = tsconfig({ target: "ES2022" });
export const ASSIGN = tsconfig({ target: "ES2020" });

export const typescript = (version, folder = ".") =>
  version ? { [`${folder}/node_modules/typescript/package.json`]: { name: "typescript", version } } : {};

export function link(folder, name, target) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.symlinkSync(target, path.join(folder, name), "dir");
  return folder;
}

/** The findings of a run, each as `file:line:column rule`, followed by its notes. */
export async function outcome(cwd, options = {}) {
  const { diagnostics, notes } = await check({ cwd, ...options });
  return [...diagnostics.map(({ file, line, column, rule }) => `${file}:${line}:${column} ${rule}`), ...notes];
}

export const overwritten = (file, line = 3, column = 3) => `${file}:${line}:${column} field-overwritten`;
