// Tells what the plugins and presets of a Babel config do to classes.
import type { Version } from "../../workspace/versions.js";
import { attempt, Config, Unreadable } from "../config.js";
import { isFrom } from "../record.js";
import type { Pipelines, Step } from "./presets.js";

/** A plugin or preset as a config lists it. */
export interface Item {
  name: string;
  options: Config;
}

/** The first Node that needs none of the plugins for class features. */
const NODE_WITH_CLASS_FEATURES: Version = [16, 11];
const FIRST_ENV_WITH_FIELDS: Version = [7, 14];
const MAY_CHANGE_CLASSES = /class-properties|decorators|typescript$|flow-strip|metadata|^[./]/;
const HARMLESS_PRESET = /^(?:@babel\/react|@emotion\/.*|solid|vite|jest|minify|@linaria.*|@wyw-in-js.*|nativewind\/babel|@vue\/jsx)$/;

/** One name for `@babel/preset-env` and `@babel/env`, and for `babel-plugin-x` and `x`. */
function shortName(name: string): string {
  return name
    .replace(/^module:/, "")
    .replace(/^@babel\/(?:plugin|preset)-/, "@babel/")
    .replace(/^(@[^/]+\/)?babel-(?:plugin|preset)-/, "$1")
    .replace(/^(@[^/]+)\/babel-(?:plugin|preset)$/, "$1");
}

function itemOf(entry: Config): Item | undefined {
  const [target, options = Config.ABSENT] = entry.items();
  const name = target && (target.module ?? target.text());
  return name ? { name: shortName(name), options } : undefined;
}

/** An item that is there only under some condition can be left out if it would not matter. */
export function itemsIn(list: Config, matters: (name: string) => boolean): Item[] {
  return list.items().flatMap((entry) => {
    const { possibly } = entry;
    if (!possibly) return itemOf(entry) ?? [];
    return possibly.some((one) => matters(itemOf(one)?.name ?? "@babel/react")) ? entry.fail() : [];
  });
}

export const pluginMatters = (name: string): boolean => MAY_CHANGE_CLASSES.test(name);
export const presetMatters = (name: string): boolean => !HARMLESS_PRESET.test(name);

/** Whether some Babel options may change how classes are compiled. */
export function changesClasses(options: Config): boolean {
  const some = (key: string, matters: (name: string) => boolean): boolean =>
    itemsIn(options.at(key), matters).some(({ name }) => matters(name));
  return attempt(
    () => some("plugins", pluginMatters) || some("presets", presetMatters),
    () => true,
  );
}

const unknown = (kind: string, name: string): Unreadable => new Unreadable(`fieldlint does not know the Babel ${kind} '${name}'`);

/** Babel 8 always keeps a field that has no initializer. */
const keepsFields = (options: Config, babel: Version): boolean => babel[0] >= 8 || options.at("allowDeclareFields").flag() === true;

function isLegacy(options: Config): boolean {
  const version = options.at("legacy").flag() ? "legacy" : (options.at("version").text() ?? "2018-09");
  if (version !== "legacy" && version < "2022") throw new Unreadable(`fieldlint has not measured Babel's decorators of ${version}`);
  return version === "legacy";
}

export function stepsOfPlugin({ name, options }: Item, babel: Version): Step[] {
  switch (name) {
    case "@babel/transform-typescript":
      return [{ does: "typescript", keepsFields: keepsFields(options, babel) }];
    case "@babel/transform-flow-strip-types":
      return [{ does: "flow", keepsFields: keepsFields(options, babel) }];
    case "@babel/proposal-class-properties":
    case "@babel/transform-class-properties":
      return [{ does: "fields", loose: options.at("loose").flag() }];
    case "@babel/proposal-decorators":
      return [{ does: "decorators", legacy: isLegacy(options) }];
    case "transform-typescript-metadata":
      return [{ does: "metadata" }];
    default:
      if (pluginMatters(name) && !name.startsWith("@babel/syntax-")) throw unknown("plugin", name);
      return [];
  }
}

/** Whether preset-env lowers fields for some targets. Browsers would take a table that changes by the month. */
function lowersFor(targets: Config, babel: Version, hasBrowserslist: boolean): boolean | undefined {
  if (!isFrom(babel, FIRST_ENV_WITH_FIELDS)) return false;
  if (!targets.exists) return hasBrowserslist ? undefined : babel[0] < 8;
  if (targets.isOpaque) return undefined;
  const named = targets.entries().map(([name]) => name);
  if (named.includes("ie")) return true;
  const node = targets.at("node");
  const version = named.length === 1 && node.flag() ? "current" : (node.text() ?? /^node ([\d.]+)$/.exec(targets.text() ?? "")?.[1]);
  if (version === undefined || named.length > 1) return undefined;
  const [major, minor = 0] = version.split(".").map(Number);
  if (version === "current" || isFrom([major, minor], NODE_WITH_CLASS_FEATURES)) return false;
  return major < 12 ? true : undefined;
}

export interface PresetContext {
  babel: Version;
  /** The config's top-level `targets`. */
  targets: Config;
  hasBrowserslist: boolean;
}

/** For Babel's own presets, and those that leave classes alone. */
export function pipelinesOfPreset({ name, options }: Item, { babel, targets, hasBrowserslist }: PresetContext): Pipelines {
  if (name === "@babel/typescript") {
    const only = options.at("allExtensions").flag() ? undefined : "typescript";
    return [[{ does: "typescript", keepsFields: keepsFields(options, babel), only }]];
  }
  if (name === "@babel/flow") return [[{ does: "flow", keepsFields: keepsFields(options, babel) }]];
  if (name !== "@babel/env") {
    if (presetMatters(name)) throw unknown("preset", name);
    return [[]];
  }
  const lists = (key: string): boolean => options.at(key).texts().some(pluginMatters);
  const lowers = lists("include") || (!lists("exclude") && lowersFor(options.at("targets").or(targets), babel, hasBrowserslist));
  const lowering: Step[] = [{ does: "fields", loose: options.at("loose").flag() }];
  if (lowers === undefined) return [lowering, []];
  return [lowers ? lowering : []];
}
