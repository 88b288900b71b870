import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { API } from "typescript/sync";
import { describeError, FieldlintError } from "../config/failure.js";

const LONG_WINDOWS_PATH = 240;

const require = createRequire(import.meta.url);

function manifestOf(name: string): string | undefined {
  try {
    return require.resolve(`${name}/package.json`);
  } catch {
    return undefined;
  }
}

/**
 * The native compiler comes straight from its platform's package, and its client is bundled.
 * Depending on `typescript` would put that package and its `tsc` where a project's own are looked for.
 */
function executable(): string {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const wanted: string | undefined = require("fieldlint/package.json").optionalDependencies[name];
  if (wanted === undefined) throw new Error(`there is none for ${process.platform} on ${process.arch}.`);
  const manifest = manifestOf(name);
  if (manifest === undefined || require(manifest).version !== wanted)
    throw new Error(`'${name}' ${wanted} is not installed. Install fieldlint on this system, with its optional dependencies.`);
  const file = fileURLToPath(new URL("lib/tsc", pathToFileURL(manifest)));
  if (process.platform === "win32") return `${file.length < LONG_WINDOWS_PATH ? file : path.toNamespacedPath(file)}.exe`;
  // Node reports a failed start only later, as an exception that nothing can catch.
  fs.accessSync(file, fs.constants.X_OK);
  return file;
}

/** How many times the compiler will load a project. */
export type Loads = "one" | "many";

/** For the compiler's runtime, unless the user has set them. */
function goSettings(loads: Loads): Record<string, string> {
  // Nothing reads its memory profile, and a stack that is shrunk must grow again for the next tree.
  const GODEBUG = "memprofilerate=0,gcshrinkstackoff=1";
  if (loads === "many") return { GODEBUG, GOGC: "200" };
  // Most of what one load allocates is needed to the end, so it is collected only when memory gets short.
  const memory = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  return { GODEBUG, GOGC: "off", GOMEMLIMIT: String(Math.floor(memory / 2)) };
}

/** Starts the compiler's process. */
export function openCompiler(cwd: string, loads: Loads = "many"): API {
  const unset = Object.entries(goSettings(loads)).filter(([name]) => process.env[name] === undefined);
  for (const [name, value] of unset) process.env[name] = value;
  try {
    return new API({ cwd, tsserverPath: executable() });
  } catch (error) {
    throw new FieldlintError(`The TypeScript compiler could not be started: ${describeError(error)}`, { cause: error });
  } finally {
    for (const [name] of unset) delete process.env[name];
  }
}

/** Keeps a spread of arguments within the stack. */
const BATCH_SIZE = 2_000;

/** Asks many questions in few requests. */
export function inBatches<Result>(api: API, questions: readonly Generator<unknown, Result, never>[]): Result[] {
  const answers: Result[] = [];
  for (let start = 0; start < questions.length; start += BATCH_SIZE)
    answers.push(...(api.batch(...(questions.slice(start, start + BATCH_SIZE) as Parameters<API["batch"]>)) as Result[]));
  return answers;
}

export function isCompilerDeath(error: unknown): boolean {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return code === "EPIPE" || code === "ECONNRESET" || /Unexpected EOF|SyncRpcChannel/.test(describeError(error));
}
