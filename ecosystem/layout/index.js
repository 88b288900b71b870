import fs from "node:fs";
import path from "node:path";
import { flatName } from "../locations.js";
import { ensureFolder, keyOf } from "./cache.js";
import { checkOut } from "./checkout.js";
import { gitDirectoryOf } from "./clones.js";
import { installShared } from "./install.js";
import { linkInstalled, linkWorkspace } from "./links.js";
import { workspacePackages } from "./workspaces.js";

/** Lays out a manifest entry unless the cache has it, and returns the folder to check. */
export function layOut(entry, { source, cache }) {
  const key = keyOf([entry.commit, entry.folder, entry.install]);
  const root = ensureFolder(path.join(cache, "repositories", flatName(entry.repository), key), (folder) => {
    console.error(`Laying out ${entry.repository}`);
    const absent = checkOut(gitDirectoryOf(entry, source, cache), entry.commit, folder);
    if (absent.length > 0)
      console.error(`note: the clone of ${entry.repository} lacks ${absent.length} of its files, such as ${absent[0]}`);
    linkPackages(entry, folder, cache);
  });
  return path.join(root, entry.folder);
}

function linkPackages({ folder, install }, root, cache) {
  for (const name of new Set([".", folder, ...Object.keys(install)])) {
    const project = path.join(root, name);
    if (!fs.existsSync(project)) throw new Error(`the commit has no folder '${name}'`);
    const installed = install[name]?.length > 0 ? installShared(install[name], cache) : [];
    for (const dependency of installed) linkInstalled(project, dependency);
    // Last, so that a workspace package replaces a published copy of itself.
    for (const sibling of workspacePackages(project)) linkWorkspace(project, sibling);
  }
}
