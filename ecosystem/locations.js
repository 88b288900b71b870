import os from "node:os";
import path from "node:path";

export const inEcosystem = (...parts) => path.join(import.meta.dirname, ...parts);
export const ownChecker = inEcosystem("..", "bin", "fieldlint.js");
export const defaultCache = () => path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache"), "fieldlint-ecosystem");

/** `owner/name` as a single file name. */
export const flatName = (repository) => repository.replace("/", "+");
