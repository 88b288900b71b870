import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fixtures } from "./scratch.js";

const ts = createRequire(path.join(fixtures, "package.json"))("typescript");
const parsedDependencies = new Map();

/** Compiles a folder into `out/` with the fixtures' TypeScript, and returns its type errors. */
export function compile(folder) {
  const { config } = ts.readConfigFile(path.join(folder, "tsconfig.json"), ts.sys.readFile);
  const { options, fileNames, errors } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getCurrentDirectory = () => folder;
  host.getSourceFile = (file, ...rest) => {
    if (file.startsWith(folder)) return parse(file, ...rest);
    if (!parsedDependencies.has(file)) parsedDependencies.set(file, parse(file, ...rest));
    return parsedDependencies.get(file);
  };
  const program = ts.createProgram(fileNames, options, host);
  const own = program
    .getSourceFiles()
    .filter((file) => file.fileName.startsWith(folder) && !file.fileName.includes("node_modules", folder.length));
  const problems = own.flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
  program.emit();
  return [...errors, ...problems].map((problem) => ts.formatDiagnostic(problem, host).trim());
}

/** Runs the compiled `main` file under Node. */
export function runCompiled(folder, nodeArguments = []) {
  const out = path.join(folder, "out");
  const entry = fs.readdirSync(out).find((name) => /^main\.[cm]?js$/.test(name));
  return spawnSync(process.execPath, [...nodeArguments, path.join(out, entry)], { encoding: "utf8", timeout: 60_000, maxBuffer: 1 << 26 });
}
