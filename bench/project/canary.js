import fs from "node:fs";
import path from "node:path";

/**
 * Appends a floating promise to a copied file and returns its line.
 * Only a linter that really has type information can report it.
 */
export function plantCanary(file) {
  const text = `${fs.readFileSync(file, "utf8")}\n;(async () => {})();`;
  fs.writeFileSync(file, `${text}\n`);
  return text.split("\n").length;
}

export function requireCanary({ folder, namedFile, canaryLine }, findings) {
  const isCanary = ({ file, lines }) => path.resolve(folder, file) === path.resolve(folder, namedFile) && lines.includes(canaryLine);
  if (!findings.some(isCanary)) throw new Error(`it missed the floating promise planted in the copy of ${namedFile}`);
}
