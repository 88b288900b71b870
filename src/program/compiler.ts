import { API } from "typescript/sync";
import { describeError, FieldlintError } from "../config/failure.js";

/** Starts the compiler's process. */
export function openCompiler(cwd: string): API {
  // The process lives for seconds and keeps most of what it allocates, so frequent collection only costs time.
  const userSetting = process.env.GOGC;
  process.env.GOGC ??= "200";
  try {
    return new API({ cwd });
  } catch (error) {
    throw new FieldlintError(`The TypeScript compiler could not be started: ${describeError(error)}`, { cause: error });
  } finally {
    if (userSetting === undefined) delete process.env.GOGC;
  }
}

export function isCompilerDeath(error: unknown): boolean {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return code === "EPIPE" || code === "ECONNRESET" || /Unexpected EOF|SyncRpcChannel/.test(describeError(error));
}
