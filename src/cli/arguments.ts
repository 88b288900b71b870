import { parseArgs } from "node:util";
import { FieldlintError } from "../config/failure.js";
import { CLASS_FIELDS, RULE_LEVELS, type RuleLevel } from "../config/settings.js";
import type { ClassFields } from "../config/transform-options.js";
import { didYouMean, wrongChoice } from "../config/wording.js";
import { REPORTERS, type Format } from "../reporters/index.js";
import { CONFLICTS, FLAGS, type CommandName, type Flag, type FlagName } from "./flags.js";

export interface Arguments {
  command: CommandName | "help" | "version";
  operands: string[];
  project?: string;
  config?: string;
  format: Format;
  rules: Record<string, RuleLevel>;
  classFields?: ClassFields;
  quiet: boolean;
  maxWarnings: number;
  failOnIncomplete: boolean;
  fix: boolean;
  diff: boolean;
  staged: boolean;
  /** The git revision to compare with. */
  changed?: string;
  baseline?: string;
  updateBaseline: boolean;
  stdinFilename?: string;
  color?: boolean;
}

/** The values of each flag that was given, in order. */
type GivenFlags = Map<FlagName, (string | undefined)[]>;

function fail(message: string): never {
  throw new FieldlintError(message);
}

function readFlag(name: string, rawName: string, value: string | undefined, inline: boolean | undefined): FlagName {
  if (!Object.hasOwn(FLAGS, name)) {
    const suggestion =
      name.length > 1
        ? didYouMean(
            rawName,
            Object.keys(FLAGS).map((known) => `--${known}`),
          )
        : "";
    fail(`Unknown flag '${rawName}'.${suggestion} --help lists the flags.`);
  }
  const flag: Flag = FLAGS[name as FlagName];
  if (!flag.value && value !== undefined) fail(`--${name} takes no value.`);
  const lacksValue = value === undefined || (!inline && /^-\D/.test(value));
  if (value === "" || (flag.value && !flag.value.startsWith("[") && lacksValue)) fail(`--${name} needs a value: --${name} ${flag.value}.`);
  return name as FlagName;
}

function tokenize(argv: readonly string[]): { flags: GivenFlags; operands: string[]; mayNameCommand: boolean } {
  const options = Object.fromEntries(
    Object.entries<Flag>(FLAGS).map(([name, { value, short }]) => [
      name,
      { type: value ? ("string" as const) : ("boolean" as const), ...(short && { short }) },
    ]),
  );
  // `parseArgs` has no optional values.
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const args = argv.map((word, index) =>
    word === "--changed" && index < end && (argv[index + 1] ?? "-").startsWith("-") ? "--changed=HEAD" : word,
  );

  const flags: GivenFlags = new Map();
  const operands: string[] = [];
  let mayNameCommand = true;
  for (const token of parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true }).tokens) {
    if (token.kind === "positional") operands.push(token.value);
    else if (token.kind === "option-terminator") mayNameCommand = operands.length > 0;
    else {
      const name = readFlag(token.name, token.rawName, token.value, token.inlineValue);
      flags.set(name, [...(flags.get(name) ?? []), token.value]);
    }
  }
  return { flags, operands, mayNameCommand };
}

function choice<Choice extends string>(name: string, value: string, choices: readonly Choice[]): Choice {
  return choices.find((one) => one === value) ?? fail(wrongChoice(name, value, choices));
}

function ruleLevel(setting = ""): [string, RuleLevel] {
  const [, id, level] = /^([^=]+)=(.*)$/.exec(setting) ?? fail(`--rule takes NAME=off, NAME=warn or NAME=error, not '${setting}'.`);
  return [id, choice(`The level in --rule ${id}`, level, RULE_LEVELS)];
}

/** As in ESLint, -1 means no limit. */
function warningLimit(value = "-1"): number {
  if (value === "-1") return Infinity;
  return /^\d+$/.test(value) ? Number(value) : fail(`--max-warnings must be a whole number, not '${value}'.`);
}

function requireCompatible(command: CommandName, flags: GivenFlags): void {
  for (const name of flags.keys()) {
    const flag: Flag = FLAGS[name];
    if (command !== "check" && !flag.also?.includes(command)) fail(`'fieldlint ${command}' does not take --${name}.`);
  }
  for (const [one, other, reason] of CONFLICTS) {
    if (flags.has(one) && flags.has(other)) fail(`--${one} cannot be used with --${other}: ${reason}.`);
  }
  if (flags.has("update-baseline") && !flags.has("baseline")) fail("--update-baseline needs --baseline FILE, the file to write.");
}

export function parseArguments(argv: readonly string[]): Arguments {
  const { flags, operands, mayNameCommand } = tokenize(argv);
  const [first] = operands;
  const command = mayNameCommand && (first === "explain" || first === "rules") ? first : "check";
  const valueOf = (name: FlagName): string | undefined => flags.get(name)?.at(-1);
  requireCompatible(command, flags);
  const formats: readonly Format[] = command === "check" ? (Object.keys(REPORTERS) as Format[]) : ["pretty", "json"];
  const classFields = valueOf("class-fields");

  return {
    command: flags.has("help") ? "help" : flags.has("version") ? "version" : command,
    operands: command === "check" ? operands : operands.slice(1),
    project: valueOf("project"),
    config: valueOf("config"),
    format: choice("--format", valueOf("format") ?? "pretty", formats),
    rules: Object.fromEntries((flags.get("rule") ?? []).map((setting) => ruleLevel(setting))),
    classFields: classFields === undefined ? undefined : choice("--class-fields", classFields, CLASS_FIELDS),
    quiet: flags.has("quiet"),
    maxWarnings: warningLimit(valueOf("max-warnings")),
    failOnIncomplete: flags.has("fail-on-incomplete"),
    fix: flags.has("fix"),
    diff: flags.has("diff"),
    staged: flags.has("staged"),
    changed: valueOf("changed"),
    baseline: valueOf("baseline"),
    updateBaseline: flags.has("update-baseline"),
    stdinFilename: valueOf("stdin-filename"),
    color: flags.has("no-color") ? false : flags.has("color") || undefined,
  };
}
