import { expect, test } from "vitest";
import { folderWith } from "../cli/support.js";
import { DEFINE, outcome } from "./support.js";

const notesFor = (files, options) => outcome(folderWith({ "tsconfig.json": DEFINE, ...files }), options);

test.each([
  'import { a } from "gone";',
  'import {\n  a,\n} from "gone";',
  'import { a }\n  from "gone";',
  'import type { A } from "gone";',
  'export * from "gone";',
  'import a = require("gone");',
  'const { a } = require("gone");',
  'import "node:fs"; import { a } from "gone";',
])("%j gives a note", async (text) => {
  expect(await notesFor({ "a.ts": text })).toEqual([expect.stringContaining("1 import does not resolve ('gone')")]);
});

test("several projects give one note, which counts each specifier once", async () => {
  const imports = (...names) => names.map((name) => `import * as _${name.length} from "${name}";`).join("\n");
  const notes = await notesFor({ "a.ts": imports("a", "./gone", "@team/b"), "b/tsconfig.json": DEFINE, "b/b.ts": imports("a", "cc/deep") });
  expect(notes).toEqual([expect.stringContaining("4 imports do not resolve ('./gone', '@team/b', 'a', …)")]);
});

test.each([
  ["assets", 'import "./a.css";\nimport logo from "./logo.svg";\nimport text from "./a.ts?raw";\nimport data from "./gone.json";', {}],
  [
    "components that exist",
    'import App from "./App.vue";\nimport Card from "./Card.svelte";',
    { "App.vue": "<template />", "Card.svelte": "<p />" },
  ],
  ["builtins", 'import fs from "fs";\nimport "fs/promises";\nimport test from "node:test";\nimport "bun:sqlite";', {}],
  [
    "declared modules",
    'import a from "legacy";\nimport b from "icons/home";',
    { "shims.d.ts": 'declare module "legacy";\ndeclare module "icons/*" { const url: string; export default url; }' },
  ],
  [
    "a package without types",
    'import a from "plain";',
    { "node_modules/plain/package.json": { name: "plain" }, "node_modules/plain/index.js": "" },
  ],
  ["a package that is only types", 'import type { A } from "shapes";', { "node_modules/@types/shapes/index.d.ts": "export type A = 1;" }],
  ["comments and strings", '// import a from "gone";\n/**\n * import a from "gone";\n */\nexport const text = \'far from "home"\';', {}],
  ["an import in a block comment", '/*\nimport a from "gone";\n*/\nexport {};', {}],
  ["code in a template", 'export const code = `\nimport a from "gone";\n`;', {}],
  ["a file that is not checked", "export {};", { "b.ts": 'import a from "gone";' }],
])("there is no note for %s", async (_, text, files) => {
  expect(await notesFor({ "a.ts": text, ...files }, { paths: ["a.ts"] })).toEqual([]);
});
