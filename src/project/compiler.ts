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

interface Channel {
  readTuple?: () => void;
}

/**
 * Makes a request, and does other work while the compiler is on it. That work must not use the compiler.
 * The synchronous client has no hook between sending and waiting, so its reading step is wrapped for one call.
 */
export function whileCompilerWorks<Result>(api: API, request: () => Result, work: () => void): Result {
  const { channel } = (api as unknown as { client: { channel: Channel } }).client;
  // The first request of a session is a handshake, which would use up the wrapper.
  api.parseCommandLine([]);
  channel.readTuple = (): void => {
    delete channel.readTuple;
    work();
    (channel as Required<Channel>).readTuple();
  };
  return request();
}

export function isCompilerDeath(error: unknown): boolean {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return code === "EPIPE" || code === "ECONNRESET" || /Unexpected EOF|SyncRpcChannel/.test(describeError(error));
}
