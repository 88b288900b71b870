import fs from "node:fs";
import path from "node:path";

export const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx)$/;

/**
 * Copies a project's sources and JSON files under `scratch`, and links what they may import.
 * Returns the copy's folder and its files. None of those is a link, so each is safe to change.
 */
export function copyProject(original, scratch) {
  const root = ancestorsOf(original).find((ancestor) => fs.existsSync(path.join(ancestor, ".git"))) ?? original;
  const counterpart = (file) => path.join(scratch, "copy", path.relative(root, file));
  const files = copyFolder(original, counterpart(original));

  // A package of a monorepo reaches up for shared settings, hoisted dependencies and its siblings.
  for (let child = original; child !== root; child = path.dirname(child)) {
    const parent = path.dirname(child);
    for (const name of fs.readdirSync(parent)) {
      const sibling = path.join(parent, name);
      if (sibling !== child && !name.startsWith(".")) fs.symlinkSync(sibling, counterpart(sibling));
    }
  }
  return { folder: counterpart(original), files };
}

function ancestorsOf(folder) {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

function copyFolder(from, to) {
  fs.mkdirSync(to, { recursive: true });
  return fs.readdirSync(from, { withFileTypes: true }).flatMap((entry) => {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (entry.name === "node_modules") {
      fs.symlinkSync(source, target, "junction");
      return [];
    }
    // Hidden files and lint settings stay behind: they would make the tools do different work.
    if (entry.name.startsWith(".") || /^(fieldlint|oxlint)\.config\./.test(entry.name)) return [];
    if (entry.isDirectory()) return copyFolder(source, target);
    if (!entry.isFile() || !(SOURCE_FILE.test(entry.name) || entry.name.endsWith(".json"))) return [];
    fs.writeFileSync(target, fs.readFileSync(source));
    return [target];
  });
}
