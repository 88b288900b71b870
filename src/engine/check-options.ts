import { FieldlintError } from "../config/failure.js";
import { CLASS_FIELDS, RULE_LEVELS, type RuleLevel } from "../config/settings.js";
import type { ClassFields } from "../config/transform-options.js";
import { didYouMean, wrongChoice } from "../config/wording.js";

/** Relative paths start at `cwd`. */
export interface CheckOptions {
  /** The default is the process's current folder. */
  cwd?: string;
  /** Files, folders or globs. The default is the folder of `project`, or else `cwd`. */
  paths?: readonly string[];
  /** The tsconfig for every file, in place of each file's own. */
  project?: string;
  /** The settings file for every file, in place of the nearest `fieldlint.config.json`. */
  config?: string;
  /** Levels by rule id, over those of the settings. */
  rules?: Readonly<Record<string, RuleLevel>>;
  classFields?: ClassFields;
  /** Leaves warnings out, and does not fix them. */
  quiet?: boolean;
  /** Writes the safe fixes, and reports what remains. */
  fix?: boolean;
  /** A file of findings to hide. */
  baseline?: string;
  /** Records the present findings in `baseline`. */
  updateBaseline?: boolean;
  /** Rejects when part of the code could not be checked. */
  failOnIncomplete?: boolean;
  /** Content to check in place of what is on disk, by path. `null` hides a file. */
  contents?: Readonly<Record<string, string | Uint8Array | null>>;
  onProgress?: (filesDone: number, filesInAll: number) => void;
}

const OPTION_TYPES: Record<keyof CheckOptions, string> = {
  cwd: "string",
  paths: "array",
  project: "string",
  config: "string",
  rules: "object",
  classFields: "string",
  quiet: "boolean",
  fix: "boolean",
  baseline: "string",
  updateBaseline: "boolean",
  failOnIncomplete: "boolean",
  contents: "object",
  onProgress: "function",
};

function typeOf(value: unknown): string {
  return Array.isArray(value) ? "array" : value === null ? "null" : value instanceof Map ? "Map" : typeof value;
}

/** JavaScript callers have no compiler to tell them, and a misspelt `paths` would fix the whole project. */
export function validateOptions(options: CheckOptions): void {
  if (typeOf(options) !== "object") throw new FieldlintError(`check() takes an object of options, such as { paths: ["src"] }.`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(OPTION_TYPES, name))
      throw new FieldlintError(`check() has no option '${name}'.${didYouMean(name, Object.keys(OPTION_TYPES))}`);
    const expected = OPTION_TYPES[name as keyof CheckOptions];
    if (value !== undefined && typeOf(value) !== expected)
      throw new FieldlintError(`The option '${name}' must be of type ${expected}, not ${typeOf(value)}.`);
  }
  const { paths = [], rules = {}, classFields = "auto", updateBaseline, baseline } = options;
  if (paths.some((given) => typeof given !== "string")) throw new FieldlintError("The option 'paths' must hold only strings.");
  for (const [id, level] of Object.entries(rules)) {
    if (!RULE_LEVELS.includes(level)) throw new FieldlintError(wrongChoice(`The level of '${id}'`, String(level), RULE_LEVELS));
  }
  if (!CLASS_FIELDS.includes(classFields)) throw new FieldlintError(wrongChoice("The option 'classFields'", classFields, CLASS_FIELDS));
  if (updateBaseline && baseline === undefined)
    throw new FieldlintError("The option 'updateBaseline' needs 'baseline', the file to write.");
}
