import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { writeJson } from "../json.js";
import { ensureFolder, keyOf } from "./cache.js";

// Peers are left out, since npm would take their newest versions and runs would not repeat.
const INSTALL = "npm install --prefix . --ignore-scripts --legacy-peer-deps --omit=optional --no-bin-links --no-audit --no-fund";

/** Installs `name@version` packages once for all who ask for that set. Returns every top-level package as `{ name, folder }`. */
export function installShared(packages, cache) {
  const sorted = packages.toSorted();
  const prefix = ensureFolder(path.join(cache, "installs", keyOf(sorted)), (folder) => install(sorted, folder));
  const modules = path.join(prefix, "node_modules");
  return fs
    .readdirSync(modules)
    .filter((name) => !name.startsWith("."))
    .flatMap((name) => (name.startsWith("@") ? fs.readdirSync(path.join(modules, name)).map((inner) => `${name}/${inner}`) : [name]))
    .map((name) => ({ name, folder: path.join(modules, name) }));
}

function install(packages, folder) {
  const dependencies = Object.fromEntries(packages.map((text) => text.split(/(?<!^)@/)));
  writeJson(path.join(folder, "package.json"), { private: true, dependencies });
  // A shell finds npm on Windows too.
  const { status, stderr } = spawnSync(`${INSTALL} --prefer-offline --loglevel=error`, { cwd: folder, shell: true, encoding: "utf8" });
  if (status !== 0) throw new Error(`npm could not install ${packages.join(" ")}\n${stderr.trim()}`);
}
