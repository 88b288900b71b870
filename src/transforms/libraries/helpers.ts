// Functions of utility packages whose effect is known, although their code is too general to be followed.
import type { Helper } from "../../evaluate/helpers.js";

interface HelperPackage {
  functions: Readonly<Record<string, Helper>>;
  /** A subpath whose functions have the same names and work in another way. */
  except?: RegExp;
}

const each = (helper: Helper, ...names: string[]): Record<string, Helper> => Object.fromEntries(names.map((name) => [name, helper]));

const lodash: HelperPackage = {
  functions: {
    ...each("assign", "assign", "assignIn", "extend", "extendOwn"),
    ...each("assignWith", "assignWith", "assignInWith", "extendWith", "mergeWith"),
    ...each("merge", "merge"),
    ...each("defaults", "defaults"),
    ...each("defaultsDeep", "defaultsDeep"),
    ...each("forEach", "forEach", "each", "forOwn", "forIn"),
    ...each("set", "set"),
    ...each("keys", "keys", "keysIn"),
    ...each("entries", "entries", "toPairs", "pairs"),
    ...each("pick", "pick"),
    ...each("omit", "omit"),
    ...each("filter", "omitBy", "pickBy"),
    ...each("clone", "clone"),
    ...each("cloneDeep", "cloneDeep"),
    ...each("wrap", "once", "memoize"),
  },
  except: /^fp\b/,
};

const PACKAGES: Readonly<Record<string, HelperPackage>> = {
  lodash,
  "lodash-es": lodash,
  underscore: lodash,
  "es-toolkit": lodash,
  "object-assign": { functions: { default: "assign" } },
  "@angular/core": { functions: each("run", "untracked") },
  mobx: { functions: { ...each("wrap", "action"), ...each("run", "runInAction", "transaction", "untracked") } },
};

/** `lodash.assign` is a package for one function, as `lodash/assign` is a module for it. */
function split(module: string): [name: string, subpath: string] {
  const [, name = "", subpath = ""] = /^(@[^/]+\/[^/]+|lodash(?=\.)|[^/]+)[./]?(.*)$/.exec(module) ?? [];
  return [name, subpath];
}

export function helpersOf(module: string): HelperPackage | undefined {
  const [name] = split(module);
  return Object.hasOwn(PACKAGES, name) ? PACKAGES[name] : undefined;
}

export function helperIn(module: string, name: string): Helper | undefined {
  const [, subpath] = split(module);
  const known = helpersOf(module);
  if (!known || known.except?.test(subpath)) return undefined;
  const isWholeModule = name === "default" || name === "*";
  // Package names are in lower case.
  const wanted = (isWholeModule ? (/(\w+)(?:\.[cm]?js)?$/.exec(subpath)?.[1] ?? "default") : name).toLowerCase();
  return Object.entries(known.functions).find(([one]) => one.toLowerCase() === wanted)?.[1];
}
