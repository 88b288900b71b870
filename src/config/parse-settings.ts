import fs from "node:fs";
import path from "node:path";
import { resolvePath } from "./paths.js";
import { COMPILER_NAMES } from "./compiler-names.js";
import { JsonValue } from "./json-value.js";
import { matchPatterns, type PathTest } from "./patterns.js";
import { CLASS_FIELDS, RULE_LEVELS, type Layer, type Mention, type Settings } from "./settings.js";
import { TRANSFORM_OPTIONS, type ConfiguredTransform, type TransformOptionName } from "./transform-options.js";

const OPTION_NAMES = Object.keys(TRANSFORM_OPTIONS) as TransformOptionName[];
export const SETTINGS_KEYS = [
  "include",
  "exclude",
  "rules",
  "overrides",
  "classFields",
  "compiler",
  "transforms",
  "plugins",
  "$schema",
] as const;
export const OVERRIDE_KEYS = ["files", "exclude", "rules", "classFields", "compiler"] as const;
export const TRANSFORM_KEYS = ["module", "export", ...OPTION_NAMES] as const;

const MODULE_ENDINGS = [".ts", ".tsx", ".mts", ".cts", ".d.ts", ".d.mts", ".d.cts", ".js", ".jsx", ".mjs", ".cjs"];

/** Settings written on Windows may separate folders with backslashes. */
function patternsOf(value: JsonValue | undefined): string[] {
  return (value?.list() ?? []).map((item) => {
    const pattern = item
      .string()
      .trim()
      .replace(/\\(?![[\](){}])/g, "/");
    return pattern === "!" ? item.fail(`${item.label} needs a pattern after '!'.`) : pattern;
  });
}

/** A list that only takes files out starts from all of them. */
function selectionOf(value: JsonValue, folder: string): PathTest {
  const patterns = patternsOf(value);
  return matchPatterns(folder, patterns[0]?.startsWith("!") ? [".", ...patterns] : patterns);
}

function moduleOf(value: JsonValue, folder: string): string {
  const specifier = value.string();
  if (!/^\.\.?(?:[\\/]|$)/.test(specifier) && !path.isAbsolute(specifier)) return specifier;
  const file = resolvePath(folder, specifier);
  const stem = file.replace(/\.[cm]?jsx?$/, "");
  const exists = fs.existsSync(file) || MODULE_ENDINGS.some((ending) => fs.existsSync(stem + ending));
  return exists ? file : value.fail(`${value.label} names '${specifier}', which does not exist.`);
}

function transformOf(value: JsonValue, configFile: string): ConfiguredTransform {
  const entry = value.record(TRANSFORM_KEYS);
  const options = OPTION_NAMES.flatMap((name) => {
    const option = entry[name];
    const kind = TRANSFORM_OPTIONS[name];
    return option ? [[name, kind === "list" ? option.strings() : option[kind]()]] : [];
  });
  return {
    ...Object.fromEntries(options),
    export: (entry.export ?? value.missing("export")).string(),
    module: moduleOf(entry.module ?? value.missing("module"), path.dirname(configFile)),
    configFile,
  };
}

/** Validates the text of a settings file. Rule names wait until the plugins are loaded. */
export function parseSettings(text: string, file: string, shownAs: string): Settings {
  const folder = path.dirname(file);
  const root = JsonValue.parse(text, shownAs).record(SETTINGS_KEYS);
  const mentionedRules: Mention[] = [];

  function layerOf(
    { rules, classFields, compiler }: Partial<Record<(typeof OVERRIDE_KEYS)[number], JsonValue>>,
    appliesTo: PathTest,
  ): Layer {
    const entries = [...(rules?.entries() ?? [])];
    for (const [name, { origin }] of entries) mentionedRules.push({ name, origin });
    return {
      appliesTo,
      rules: new Map(entries.map(([name, level]) => [name, level.oneOf(RULE_LEVELS)])),
      classFields: classFields?.oneOf(CLASS_FIELDS),
      compiler: compiler?.oneOf(COMPILER_NAMES),
    };
  }

  function overrideOf(value: JsonValue): Layer {
    const override = value.record(OVERRIDE_KEYS);
    const named = selectionOf(override.files ?? value.missing("files"), folder);
    const excepted = matchPatterns(folder, patternsOf(override.exclude));
    return layerOf(override, (one) => named(one) && !excepted(one));
  }

  const exclude = patternsOf(root.exclude);
  const excludes = matchPatterns(folder, exclude);
  return {
    file,
    includes: root.include ? selectionOf(root.include, folder) : () => true,
    excludes,
    excludesFolder: exclude.some((pattern) => pattern.startsWith("!")) ? () => false : excludes,
    layers: [layerOf(root, () => true), ...(root.overrides?.list() ?? []).map(overrideOf)],
    transforms: (root.transforms?.list() ?? []).map((entry) => transformOf(entry, file)),
    plugins: (root.plugins?.list() ?? []).map((entry) => ({ name: entry.string(), origin: entry.origin })),
    mentionedRules,
  };
}
