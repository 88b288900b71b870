import path from "node:path";
import { joinPath } from "../config/paths.js";
import { loadJsoncParser } from "../config/on-demand.js";
import { parseJson, readText, textAt, valueAt } from "./manifests.js";
import { withoutProtocol } from "./versions.js";

/** A dependency as one package of the workspace declares it. */
export interface Request {
  name: string;
  range: string;
  /** The declaring package's folder from the lockfile's, with `/`; empty for the root. */
  member: string;
}

interface Locks {
  /** Nothing when the lockfile does not cover the declaring package. */
  direct(request: Request): string | undefined;
  /** The version of a package that only other packages ask for. Nothing when it could be one of several. */
  indirect(name: string): string | undefined;
}

export interface Lockfile extends Locks {
  file: string;
}

const sole = (versions: readonly string[]): string | undefined => (new Set(versions).size === 1 ? versions[0] : undefined);
const unquoted = (text: string): string => text.trim().replace(/^["']|["']$/g, "");
const afterName = (descriptor: string): string => descriptor.slice(descriptor.indexOf("@", 1) + 1);

function npmLocks(text: string): Locks {
  const json = parseJson(text);
  const hoisted = (name: string): string | undefined =>
    textAt(json, "packages", `node_modules/${name}`, "version") ?? textAt(json, "dependencies", name, "version");
  return {
    direct({ name, member }) {
      if (member !== "" && valueAt(json, "packages", member) === undefined) return undefined;
      for (let folder = member; folder !== "" && folder !== "."; folder = path.posix.dirname(folder)) {
        const nested = textAt(json, "packages", `${folder}/node_modules/${name}`, "version");
        if (nested) return nested;
      }
      return hoisted(name);
    },
    indirect: hoisted,
  };
}

function bunLocks(text: string): Locks {
  const json: unknown = loadJsoncParser().parse(text);
  const versionAt = (key: string): string | undefined => {
    const resolution = textAt(json, "packages", key, "0");
    return resolution && afterName(resolution);
  };
  return {
    direct({ name, member }) {
      if (valueAt(json, "workspaces", member) === undefined) return undefined;
      return versionAt(`${textAt(json, "workspaces", member, "name")}/${name}`) ?? versionAt(name);
    },
    indirect: versionAt,
  };
}

/** Both Yarn 1's own format and the YAML of later versions. */
function yarnLocks(text: string): Locks {
  const entries = [...text.matchAll(/^([^\s#].*):\r?\n +version:? +(.+)/gm)].flatMap(([, descriptors, version]) =>
    descriptors.split(",").map((descriptor) => ({ descriptor: unquoted(descriptor), version: unquoted(version) })),
  );
  const named = (name: string): typeof entries => entries.filter(({ descriptor }) => descriptor.startsWith(`${name}@`));
  return {
    direct: ({ name, range }) =>
      named(name).find(({ descriptor }) => withoutProtocol(afterName(descriptor)) === withoutProtocol(range))?.version,
    indirect: (name) => sole(named(name).map(({ version }) => version)),
  };
}

type Mapping = { [key: string]: Mapping | string };

/** The block mappings of the YAML that pnpm writes. A YAML parser takes seconds over a large lockfile. */
export function blockMappings(text: string): Mapping {
  const root: Mapping = Object.create(null) as Mapping;
  const open = [{ indent: -1, mapping: root }];
  for (const [, spaces, key, value] of text.matchAll(/^( *)('[^'\n]*'|"[^"\n]*"|[^\s#-][^\n]*?):(?: +([^\s#].*?))?(?: +#.*)? *\r?$/gm)) {
    while (open.at(-1)!.indent >= spaces.length) open.pop();
    const entry = value === undefined ? (Object.create(null) as Mapping) : unquoted(value);
    open.at(-1)!.mapping[unquoted(key)] = entry;
    if (typeof entry !== "string") open.push({ indent: spaces.length, mapping: entry });
  }
  return root;
}

function pnpmLocks(text: string): Locks {
  const yaml = blockMappings(text);
  // A version is followed by its peers, and an alias puts the real name in front.
  const versionIn = (reference: string): string | undefined => /(?:^|[@/])(\d+\.\d+\.\d+)/.exec(reference)?.[1];
  return {
    direct({ name, member }) {
      const importer = valueAt(yaml, "importers", member || ".") ?? (member === "" ? yaml : undefined);
      const references = ["dependencies", "devDependencies", "optionalDependencies"].flatMap(
        (section) => textAt(importer, section, name, "version") ?? textAt(importer, section, name) ?? [],
      );
      return references.length > 0 ? versionIn(references[0]) : undefined;
    },
    indirect(name) {
      const keys = Object.keys(yaml.packages ?? {}).map((key) => key.replace(/^\//, ""));
      const own = keys.filter((key) => key.startsWith(`${name}@`) || key.startsWith(`${name}/`));
      return sole(own.flatMap((key) => versionIn(key.slice(name.length)) ?? []));
    },
  };
}

const FORMATS: Record<string, (text: string) => Locks> = {
  "pnpm-lock.yaml": pnpmLocks,
  "bun.lock": bunLocks,
  "yarn.lock": yarnLocks,
  "npm-shrinkwrap.json": npmLocks,
  "package-lock.json": npmLocks,
};

/** The lockfile in a folder. Of several, the declared package manager's is the live one. */
export function readLockfile(folder: string, packageManager: string | undefined): Lockfile | undefined {
  const manager = packageManager?.split("@")[0].replace(/^npm$/, "package-lock");
  const names = Object.keys(FORMATS);
  for (const name of new Set([...names.filter((one) => manager && one.startsWith(manager)), ...names])) {
    const file = joinPath(folder, name);
    const text = readText(file);
    if (text !== undefined) return { file, ...FORMATS[name](text) };
  }
  return undefined;
}
