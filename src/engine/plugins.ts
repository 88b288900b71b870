import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { FieldlintError, describeError } from "../config/failure.js";
import { importModule } from "../config/import-module.js";
import { RULE_LEVELS, requireKnownRules, type Mention, type Settings } from "../config/settings.js";
import { wrongChoice } from "../config/wording.js";
import type { Rule } from "../rule.js";

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function refuse({ name, origin }: Mention, problem: string): never {
  throw new FieldlintError(`${origin}: the plugin '${name}' ${problem}`);
}

function specifierOf(plugin: Mention, settingsFile: string): string {
  const local = path.resolve(path.dirname(settingsFile), plugin.name);
  try {
    return pathToFileURL(createRequire(settingsFile).resolve(plugin.name)).href;
  } catch (error) {
    // `require` cannot see a package that exports only to `import`.
    if ((error as NodeJS.ErrnoException).code === "ERR_PACKAGE_PATH_NOT_EXPORTED") return plugin.name;
    return fs.existsSync(local) && fs.statSync(local).isFile() ? pathToFileURL(local).href : refuse(plugin, "was not found.");
  }
}

/** A plugin exports a rule, a list of rules, or an object with them under `rules`. */
function exportedRules(exported: unknown): unknown[] {
  if (Array.isArray(exported)) return exported;
  if (!isObject(exported)) return [];
  if ("id" in exported || "check" in exported) return [exported];
  return isObject(exported.rules) ? Object.values(exported.rules) : exportedRules(exported.default);
}

function validRule(rule: unknown, plugin: Mention): Rule {
  if (!isObject(rule) || typeof rule.id !== "string" || !/^@?\w[\w./-]*$/.test(rule.id)) {
    refuse(plugin, "has a rule without a valid 'id', such as 'no-public-id' or 'team/no-public-id'.");
  }
  if (typeof rule.summary !== "string") refuse(plugin, `has no 'summary' for the rule '${rule.id}'.`);
  if (!Object.values(rule).some((member) => typeof member === "function"))
    refuse(plugin, `has no 'check' function for the rule '${rule.id}'.`);
  if (rule.severity !== undefined && !RULE_LEVELS.some((level) => level === rule.severity)) {
    refuse(plugin, `has a faulty rule '${rule.id}': ${wrongChoice("'severity'", String(rule.severity), RULE_LEVELS)}`);
  }
  return rule as unknown as Rule;
}

function moduleAdvice(error: unknown): string {
  const isReadAsCommonJs = error instanceof SyntaxError && /outside a module|token 'export'/.test(error.message);
  return isReadAsCommonJs ? ". Node reads it as CommonJS, so end its name in '.mjs'." : "";
}

async function loadPlugin(plugin: Mention, settingsFile: string): Promise<Rule[]> {
  const module = await importModule(specifierOf(plugin, settingsFile)).catch((error: unknown) =>
    refuse(plugin, `failed to load: ${describeError(error).split("\n")[0]}${moduleAdvice(error)}`),
  );
  const rules = exportedRules(module);
  if (rules.length === 0) refuse(plugin, "exports no rule. Its default export must be a rule or a list of rules.");
  return rules.map((rule) => validRule(rule, plugin));
}

/** The built-in rules and those of the settings' plugins. Fails if the settings name any other. */
export async function loadRules(settings: Settings, builtin: readonly Rule[]): Promise<Rule[]> {
  const rules = [...builtin];
  for (const plugin of settings.plugins) {
    for (const rule of await loadPlugin(plugin, settings.file!)) {
      if (rules.some(({ id }) => id === rule.id)) refuse(plugin, `defines the rule '${rule.id}', which already exists.`);
      rules.push(rule);
    }
  }
  requireKnownRules(
    settings.mentionedRules,
    rules.map(({ id }) => id),
  );
  return rules;
}
