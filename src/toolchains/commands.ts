// Finds the programs that a package's scripts start.
import { resolvePath } from "../config/paths.js";

/** One program that a script starts, with wrappers such as `cross-env` taken off. */
export class Command {
  constructor(
    readonly program: string,
    readonly args: readonly string[],
    /** The script that leads to it. */
    readonly script: string,
    readonly folder: string,
    readonly env: Readonly<Record<string, string>>,
    /** Another command follows once it has ended, so it is not the application. */
    readonly isPreparation = false,
  ) {}

  has(...flags: string[]): boolean {
    return this.args.some((arg) => flags.some((flag) => arg === flag || arg.startsWith(`${flag}=`)));
  }

  /** Every value of a flag, whether it is written `--flag value` or `--flag=value`. */
  values(...flags: string[]): string[] {
    return this.args.flatMap((arg, index) => {
      if (flags.includes(arg)) return this.args[index + 1] ?? [];
      return flags.flatMap((flag) => (arg.startsWith(`${flag}=`) ? arg.slice(flag.length + 1) : []));
    });
  }

  value(...flags: string[]): string | undefined {
    return this.values(...flags).at(-1);
  }

  /** A flag that is on unless `false` follows it. */
  switch(flag: string): boolean | undefined {
    return this.has(flag) ? this.value(flag) !== "false" : undefined;
  }

  path(...flags: string[]): string | undefined {
    const value = this.value(...flags);
    return value === undefined ? undefined : resolvePath(this.folder, value);
  }

  /** The words that are neither flags nor the values of the given flags. */
  operands(...flagsWithValues: string[]): string[] {
    return this.args.filter((arg, index) => !arg.startsWith("-") && !flagsWithValues.includes(this.args[index - 1]));
  }
}

/** Programs that start the command which follows their own options. */
const WRAPPERS = new Set(
  `npx pnpx bunx cross-env cross-env-shell env env-cmd dotenv dotenvx dotenv-flow concurrently conc nodemon nyc c8 time exec sh bash
  tsc-watch wait-on start-server-and-test xvfb-run sudo doppler infisical`.split(/\s+/),
);
const PACKAGE_MANAGERS = new Set(["npm", "yarn", "pnpm", "bun"]);
const ELSEWHERE = /^(?:-w|--workspace|--workspaces|-F|--filter|-r|--recursive|--prefix|--cwd|-C|--dir|workspaces?)(?:=|$)/;
const BUN_COMMANDS = new Set(["test", "build"]);
const MOST_NESTED_SCRIPTS = 8;
const WORD_OR_SEPARATOR = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\&|;()])+|&&|[&|;\n()]/g;
const ASSIGNMENT = /^(\w+)=(.*)$/s;

interface Part {
  words: string[];
  /** The separator that ends it. */
  end?: string;
}

function splitLine(line: string): Part[] {
  const parts: Part[] = [{ words: [] }];
  for (const [token] of line.matchAll(WORD_OR_SEPARATOR)) {
    const current = parts.at(-1)!;
    if (/^[&|;\n()]+$/.test(token)) {
      current.end = token;
      parts.push({ words: [] });
    } else current.words.push(unquoted(token));
  }
  return parts.filter(({ words }) => words.length > 0);
}

const unquoted = (word: string): string =>
  word.replace(/"((?:\\.|[^"\\])*)"|'([^']*)'/g, (_, double?: string, single?: string) => single ?? double!.replaceAll('\\"', '"'));

/** `node_modules/.bin/jest` and `node_modules/jest/bin/jest.js` are both `jest`. */
function programOf(word: string): string {
  if (!word.includes("node_modules/")) return word.replace(/(?<=.)@[^/]*$/, "");
  return word.slice(word.lastIndexOf("/") + 1).replace(/\.[cm]?js$/, "");
}

interface Context {
  script: string;
  folder: string;
  env: Record<string, string>;
  /** The scripts being followed. */
  within: readonly string[];
  isPreparation?: boolean;
}

class ScriptReader {
  readonly commands: Command[] = [];

  constructor(
    private readonly scripts: ReadonlyMap<string, string>,
    private readonly isTool: (program: string) => boolean,
  ) {}

  readScript(name: string, extra: readonly string[], context: Context): void {
    const line = this.scripts.get(name);
    if (line === undefined || context.within.includes(name) || context.within.length >= MOST_NESTED_SCRIPTS) return;
    this.readLine(line, extra, { ...context, within: [...context.within, name] });
  }

  private readLine(line: string, extra: readonly string[], start: Context): void {
    const context = { ...start, env: { ...start.env } };
    splitLine(line).forEach(({ words, end }, index, all) => {
      if (words[0] === "cd" && words[1]) context.folder = resolvePath(context.folder, words[1]);
      else if (words[0] === "export" || words[0] === "set") Object.assign(context.env, environmentIn(words));
      else if (index === all.length - 1) this.readWords([...words, ...extra], context);
      else this.readWords(words, { ...context, isPreparation: context.isPreparation || end === "&&" || end === ";" });
    });
  }

  private readWords(words: readonly string[], outer: Context): void {
    const start = words.findIndex((word) => !ASSIGNMENT.test(word));
    if (start < 0) return;
    const context = { ...outer, env: { ...outer.env, ...environmentIn(words.slice(0, start)) } };
    const program = programOf(words[start]);
    const args = words.slice(start + 1);
    if (PACKAGE_MANAGERS.has(program) && this.readManager(program, args, context)) return;
    if (WRAPPERS.has(program) && this.readWrapped(args, context) && program !== "tsc-watch") return;
    const launched = program === "node" ? args.findIndex((arg) => arg.includes("node_modules/") && this.isTool(programOf(arg))) : -1;
    if (launched >= 0) this.readWords(args.slice(launched), context);
    else if (this.isTool(program))
      this.commands.push(new Command(program, args, context.script, context.folder, context.env, context.isPreparation));
  }

  /** Whether a package manager was asked for a script or a program, and not to run code itself, as Bun can be. */
  private readManager(manager: string, args: readonly string[], context: Context): boolean {
    const at = args.findIndex((arg) => !arg.startsWith("-") && !["run", "run-script", "exec", "dlx", "x"].includes(arg));
    if (at < 0 || (manager === "bun" && BUN_COMMANDS.has(args[at]) && !args.slice(0, at).includes("run"))) return false;
    const own = manager === "npm" ? args.slice(0, args.includes("--") ? args.indexOf("--") : undefined) : args.slice(0, at + 1);
    if (own.some((arg) => ELSEWHERE.test(arg))) return true;
    const rest = args.slice(at + 1).filter((arg) => arg !== "--");
    if (this.scripts.has(args[at]) && !context.within.includes(args[at])) this.readScript(args[at], rest, context);
    else if (this.startsCommand(args[at])) this.readWords(args.slice(at), context);
    else return false;
    return true;
  }

  /** Whether a command was found among a wrapper's arguments. A quoted one is a whole line. */
  private readWrapped(args: readonly string[], context: Context): boolean {
    const lines = args.filter((arg) => /\s/.test(arg) && !ASSIGNMENT.test(arg));
    const at = args.findIndex((arg) => this.startsCommand(arg));
    const inner = { ...context, env: { ...context.env, ...environmentIn(at < 0 ? args : args.slice(0, at)) } };
    const before = at < 0 ? lines : lines.filter((line) => args.indexOf(line) < at);
    for (const line of before) this.readLine(line, before.length === 1 && at < 0 ? args.slice(args.indexOf(line) + 1) : [], inner);
    if (at >= 0) this.readWords(args.slice(at), inner);
    return at >= 0 || lines.length > 0;
  }

  private startsCommand(word: string): boolean {
    const program = programOf(word);
    return this.isTool(program) || WRAPPERS.has(program) || PACKAGE_MANAGERS.has(program);
  }
}

const environmentIn = (words: readonly string[]): Record<string, string> =>
  Object.fromEntries(words.flatMap((word) => (ASSIGNMENT.test(word) ? [ASSIGNMENT.exec(word)!.slice(1)] : [])));

/** The tools that some scripts start, following `npm run` and its kin. */
export function commandsIn(scripts: ReadonlyMap<string, string>, folder: string, isTool: (program: string) => boolean): Command[] {
  const reader = new ScriptReader(scripts, isTool);
  for (const script of scripts.keys()) reader.readScript(script, [], { script, folder, env: {}, within: [] });
  return reader.commands;
}
