import { realPath } from "../config/paths.js";
import { FieldlintError, describeError } from "../config/failure.js";
import { requireSupportedNode } from "../config/node-version.js";
import { parseArguments } from "./arguments.js";
import { helpText } from "./help.js";
import { installedVersion } from "./installation.js";
import { tell, write } from "./streams.js";

async function run(argv: readonly string[]): Promise<number> {
  const args = parseArguments(argv);
  if (args.command === "help" || args.command === "version") {
    await write(process.stdout, args.command === "help" ? helpText() : `${installedVersion()}\n`);
    return 0;
  }
  requireSupportedNode();
  const cwd = realPath(process.cwd());
  // The commands bring the compiler with them, which help and a mistyped flag should not wait for.
  return (await import("./run-command.js")).runCommand(args.command, args, cwd);
}

async function reportFailure(error: unknown): Promise<number> {
  const message =
    error instanceof FieldlintError ? error.message : `Unexpected failure: ${describeError(error)} (FIELDLINT_DEBUG=1 shows where).`;
  await tell("fieldlint", [message]);
  if (process.env.FIELDLINT_DEBUG) console.error(error);
  return 2;
}

/** Runs the command line and ends the process, even if a plugin left a timer running. */
export async function main(argv: readonly string[]): Promise<never> {
  // Node's own exit code for a crash is 1, which would read as "errors found".
  process.on("uncaughtException", (error) => void reportFailure(error).then(process.exit));
  process.exit(await run(argv).catch(reportFailure));
}
