// What the cached script exports.
import type { AbsolutePath } from "../config/paths.js";
import type { Arguments } from "./arguments.js";
import { checkCommand } from "./check-command.js";
import { explainCommand } from "./explain-command.js";
import { rulesCommand } from "./rules-command.js";

export const COMMANDS = {
  check: checkCommand,
  explain: explainCommand,
  rules: rulesCommand,
} satisfies Record<string, (args: Arguments, cwd: AbsolutePath) => Promise<number>>;
