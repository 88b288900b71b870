// The commands are bundled as one script, so that V8's code for it can be kept. scripts/command-script.js writes it.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import * as failure from "../config/failure.js";
import * as importing from "../config/import-module.js";
import type { AbsolutePath } from "../config/paths.js";
import type { Arguments } from "./arguments.js";
import { CachedScript } from "./code-cache.js";
import type * as Commands from "./commands.js";
import { optimizeForShortRun } from "./optimizer.js";

/** The script has no copy of these. A custom rule that imports `FieldlintError` gets the class that the commands know. */
const LENT_MODULES: Record<string, unknown> = { "lent:failure": failure, "lent:import-module": importing };

type Start = (require: (name: string) => unknown, url: string) => typeof Commands;

export async function runCommand(name: keyof typeof Commands.COMMANDS, args: Arguments, cwd: AbsolutePath): Promise<number> {
  // V8 refuses code that was compiled under other flags.
  optimizeForShortRun();
  const url = new URL("commands.js", import.meta.url);
  const script = new CachedScript(fileURLToPath(url));
  const require = createRequire(url);
  const { COMMANDS } = (script.run() as Start)((wanted) => LENT_MODULES[wanted] ?? require(wanted), url.href);
  const status = await COMMANDS[name](args, cwd);
  script.keepCode();
  return status;
}
