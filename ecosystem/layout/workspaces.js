import fs from "node:fs";
import path from "node:path";
import glob from "fast-glob";
import { readJson, readJsonIfPresent } from "../json.js";

const PACKAGE_NAME = /^(@\w[\w.-]*\/)?\w[\w.-]*$/;

/** The workspace packages that npm, Yarn, pnpm or Lerna would link in `root`, each as `{ name, folder }`. */
export function workspacePackages(root) {
  const patterns = [...npmPatterns(root), ...pnpmPatterns(root), ...lernaPatterns(root)];
  const manifests = patterns.map((pattern) => `${pattern.replace(/\/$/, "")}/package.json`);
  return glob
    .sync(manifests, { cwd: root, ignore: ["**/node_modules/**"], followSymbolicLinks: false })
    .sort()
    .map((file) => ({ name: readJson(path.join(root, file)).name, folder: path.join(root, path.dirname(file)) }))
    .filter(({ name }) => PACKAGE_NAME.test(name ?? ""));
}

function npmPatterns(root) {
  const workspaces = readJsonIfPresent(path.join(root, "package.json"))?.workspaces;
  return Array.isArray(workspaces) ? workspaces : (workspaces?.packages ?? []);
}

function lernaPatterns(root) {
  const lerna = readJsonIfPresent(path.join(root, "lerna.json"));
  if (!lerna) return [];
  const followsPackageManager = npmPatterns(root).length > 0 || pnpmPatterns(root).length > 0;
  return lerna.packages ?? (followsPackageManager ? [] : ["packages/*"]);
}

/** Reads the one list that is needed, in either of YAML's spellings. */
function pnpmPatterns(root) {
  const file = path.join(root, "pnpm-workspace.yaml");
  if (!fs.existsSync(file)) return [];
  const text = fs.readFileSync(file, "utf8").replaceAll(/(^|\s)#.*/gm, "");
  const [, inline, block = ""] = /^packages:\s*(?:\[([^\]]*)\]|((?:\s*- .*)+))/m.exec(text) ?? [];
  const items = inline?.split(",") ?? block.split(/^\s*- /m);
  return items.map((item) => item.trim().replaceAll(/^["']|["']$/g, "")).filter(Boolean);
}
