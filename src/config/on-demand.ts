// Most runs need few of these packages, and importing them all would add about 70 ms to every start.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

export const loadDiff = (): typeof import("diff") => require("diff");
export const loadFastGlob = (): typeof import("fast-glob") => require("fast-glob");
export const loadHtmlParser = (): typeof import("htmlparser2") => require("htmlparser2");
export const loadIgnore = (): typeof import("ignore") => require("ignore");
export const loadJsoncParser = (): typeof import("jsonc-parser") => require("jsonc-parser");
export const loadPicomatch = (): typeof import("picomatch") => require("picomatch");
