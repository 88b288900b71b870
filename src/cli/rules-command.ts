import { builtinRules } from "../../rules/index.js";
import { FieldlintError } from "../config/failure.js";
import { type AbsolutePath, compareText } from "../config/paths.js";
import { requireKnownRules } from "../config/settings.js";
import { didYouMean } from "../config/wording.js";
import { SettingsFinder } from "../engine/load-settings.js";
import { loadRules } from "../engine/plugins.js";
import { levelOf } from "../engine/to-diagnostics.js";
import { printable, printableJson } from "../reporters/printable.js";
import { table } from "../reporters/table.js";
import type { Arguments } from "./arguments.js";
import { rulePage } from "./installation.js";
import { write } from "./streams.js";

interface ListedRule {
  id: string;
  severity: string;
  summary: string;
}

function list(rules: readonly ListedRule[], asJson: boolean): string {
  if (asJson) return printableJson({ version: 1, rules });
  return `${table(rules.map(({ id, severity, summary }) => [id, severity, summary])).join("\n")}\n\n'fieldlint rules NAME' prints a rule's page.\n`;
}

function page(name: string, rules: readonly ListedRule[], asJson: boolean): string {
  const rule = rules.find(({ id }) => id === name || `fieldlint/${id}` === name);
  if (!rule)
    throw new FieldlintError(
      `Unknown rule '${name}'.${didYouMean(
        name,
        rules.map(({ id }) => id),
      )}`,
    );
  const markdown = rulePage(rule.id) ?? `# ${rule.id}\n\n${printable(rule.summary)}\n`;
  return asJson ? printableJson({ version: 1, rules: [{ ...rule, page: markdown }] }) : markdown;
}

export async function rulesCommand(args: Arguments, cwd: AbsolutePath): Promise<number> {
  if (args.operands.length > 1) throw new FieldlintError("'fieldlint rules' takes at most one rule: fieldlint rules [NAME].");
  const settings = new SettingsFinder({ ...args, cwd }).root;
  const loaded = await loadRules(settings, builtinRules);
  requireKnownRules(
    Object.keys(args.rules).map((name) => ({ name, origin: "--rule" })),
    loaded.map(({ id }) => id),
  );
  const rules = loaded
    .map((rule) => ({ id: rule.id, severity: levelOf(settings, cwd, rule), summary: rule.summary }))
    .sort((a, b) => compareText(a.id, b.id));
  const [name] = args.operands;
  const asJson = args.format === "json";
  await write(process.stdout, name === undefined ? list(rules, asJson) : page(name, rules, asJson));
  return 0;
}
