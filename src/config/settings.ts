import type { CompilerName } from "./compiler-names.js";
import { FieldlintError } from "./failure.js";
import type { PathTest } from "./patterns.js";
import type { ClassFields, ConfiguredTransform } from "./transform-options.js";
import { didYouMean } from "./wording.js";

export const SETTINGS_FILE_NAME = "fieldlint.config.json";
export const RULE_LEVELS = ["off", "warn", "error"] as const;
export const CLASS_FIELDS = ["auto", "define", "assign"] as const satisfies readonly ClassFields[];

export type RuleLevel = (typeof RULE_LEVELS)[number];

/** Choices that hold for some files. A later layer wins over an earlier one. */
export interface Layer {
  appliesTo: PathTest;
  rules: ReadonlyMap<string, RuleLevel>;
  classFields?: ClassFields;
  compiler?: CompilerName;
}

/** A name from the settings that can only be verified later, and where it was written. */
export interface Mention {
  name: string;
  origin: string;
}

export interface Settings {
  /** The absolute path of the settings file, if there is one. */
  file?: string;
  includes: PathTest;
  excludes: PathTest;
  /** Whether nothing below a folder can be checked, so that it need not be read. */
  excludesFolder: PathTest;
  layers: readonly Layer[];
  transforms: readonly ConfiguredTransform[];
  plugins: readonly Mention[];
  mentionedRules: readonly Mention[];
}

/** What flags or the caller choose, over any settings file. */
export interface Choices {
  rules?: Readonly<Record<string, RuleLevel>>;
  classFields?: ClassFields;
}

export const DEFAULT_SETTINGS: Settings = {
  includes: () => true,
  excludes: () => false,
  excludesFolder: () => false,
  layers: [],
  transforms: [],
  plugins: [],
  mentionedRules: [],
};

export function withChoices(settings: Settings, { rules = {}, classFields }: Choices): Settings {
  return { ...settings, layers: [...settings.layers, { appliesTo: () => true, rules: new Map(Object.entries(rules)), classFields }] };
}

export function covers(settings: Settings, file: string): boolean {
  return settings.includes(file) && !settings.excludes(file);
}

/** The level that the user chose for a rule in a file, if any. */
export function chosenLevel(settings: Settings, file: string, rule: string): RuleLevel | undefined {
  return settings.layers.findLast((layer) => layer.rules.has(rule) && layer.appliesTo(file))?.rules.get(rule);
}

export function classFieldsOf(settings: Settings, file: string): ClassFields {
  return settings.layers.findLast((layer) => layer.classFields && layer.appliesTo(file))?.classFields ?? "auto";
}

export function compilerOf(settings: Settings, file: string): CompilerName {
  return settings.layers.findLast((layer) => layer.compiler && layer.appliesTo(file))?.compiler ?? "auto";
}

export function requireKnownRules(mentions: readonly Mention[], known: readonly string[]): void {
  const unknown = mentions.find(({ name }) => !known.includes(name));
  if (unknown) throw new FieldlintError(`${unknown.origin}: unknown rule '${unknown.name}'.${didYouMean(unknown.name, known)}`);
}
