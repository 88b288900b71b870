import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { inRepository } from "../locations.js";

// A plain import would find the TypeScript 6 that typescript-eslint needs.
const apiFile = createRequire(inRepository("package.json")).resolve("typescript/sync");
const { API } = await import(pathToFileURL(apiFile).href);

const api = new API({ cwd: process.cwd() });
const { fileNames, options } = api.parseConfigFile(path.resolve("tsconfig.json"));
console.log(api.createProgram(fileNames, options).getSourceFileNames().length);
api.close();
