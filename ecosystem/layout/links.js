import fs from "node:fs";
import path from "node:path";

/** Makes a package that lies outside the repository importable from `root`. */
export const linkInstalled = (root, { name, folder }) => link(path.join(root, "node_modules", name), folder);

/** The link is relative, so it survives the move of the finished layout to its place in the cache. */
export function linkWorkspace(root, { name, folder }) {
  const place = path.join(root, "node_modules", name);
  link(place, path.relative(path.dirname(place), folder));
}

function link(place, target) {
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.rmSync(place, { recursive: true, force: true });
  fs.symlinkSync(target, place, "dir");
}
