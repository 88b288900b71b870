import { expect, test } from "vitest";
import { ROW, folderWith } from "../cli/support.js";
import { ASSIGN, DEFINE, ROW_JS, berthFrom, outcome, overwritten, tsconfig } from "./support.js";

const berthJs = (first, base = "Row") => `${first}\nclass Berth extends ${base} {\n  depth;\n}\nnew Berth({ depth: 4 });\n`;
const ESM = { "row.js": `export ${ROW_JS}`, "berth.js": berthJs('import { Row } from "./row.js";') };
const VIEW = "export const view = <main id='a'>Don't {1 < 2}</main>;\n";

test.each([
  ["TSX with no jsx option", "berth.tsx", { "tsconfig.json": DEFINE, "row.ts": ROW, "berth.tsx": berthFrom("./row") + VIEW }],
  [
    "TSX whose runtime is not installed",
    "berth.tsx",
    { "tsconfig.json": tsconfig({ target: "ES2022", jsx: "react-jsx" }), "row.tsx": ROW, "berth.tsx": berthFrom("./row") + VIEW },
  ],
  ["JSX in a .js file", "berth.js", { ...ESM, "berth.js": ESM["berth.js"] + VIEW }],
  [
    ".mts importing .cts",
    "berth.mts",
    { "tsconfig.json": tsconfig({ module: "nodenext" }), "row.cts": ROW, "berth.mts": berthFrom("./row.cjs") },
  ],
  ["ES modules", "berth.js", { "package.json": { type: "module" }, ...ESM }],
  [
    "a subpath import",
    "berth.js",
    { "package.json": { type: "module", imports: { "#row": "./row.js" } }, ...ESM, "berth.js": berthJs('import { Row } from "#row";') },
  ],
  [
    "module.exports = Row",
    "berth.cjs",
    { "row.js": `${ROW_JS}module.exports = Row;`, "berth.cjs": berthJs('const Row = require("./row");') },
  ],
  [
    "module.exports = { Row }",
    "berth.js",
    { "row.js": `${ROW_JS}module.exports = { Row };`, "berth.js": berthJs('const { Row } = require("./row");') },
  ],
  [
    "exports.Row in a folder's index",
    "berth.js",
    { "rows/index.js": `${ROW_JS}exports.Row = Row;`, "berth.js": berthJs('const rows = require("./rows");', "rows.Row") },
  ],
  [
    "an ES module importing CommonJS",
    "berth.mjs",
    { "row.cjs": `${ROW_JS}module.exports = Row;`, "berth.mjs": berthJs('import Row from "./row.cjs";') },
  ],
  [
    "import = require",
    "berth.ts",
    {
      "tsconfig.json": tsconfig({ target: "ES2022", module: "commonjs" }),
      "row.ts": `${ROW.replace("export ", "")}export = Row;`,
      "berth.ts": berthFrom("").replace(/.*/, 'import Row = require("./row");'),
    },
  ],
  ["JavaScript that the tsconfig leaves out", "berth.js", { "tsconfig.json": ASSIGN, "main.ts": "export {};", ...ESM }],
  ["JavaScript that is only checked", "berth.js", { "tsconfig.json": tsconfig({ target: "ES2020", allowJs: true, noEmit: true }), ...ESM }],
  [
    "a jsconfig",
    "berth.js",
    { "jsconfig.json": tsconfig({ target: "ES2020", baseUrl: "." }), ...ESM, "berth.js": berthJs('import { Row } from "row";') },
  ],
  [
    "TypeScript scripts that share globals",
    "berth.ts",
    {
      "tsconfig.json": DEFINE,
      "row.ts": ROW.replace("export ", ""),
      "berth.ts": "\nclass Berth extends Row<Berth> {\n  depth!: number;\n}",
    },
  ],
  [
    "a namespace across scripts",
    "berth.ts",
    {
      "tsconfig.json": DEFINE,
      "row.ts": `namespace Port {\n${ROW}}`,
      "berth.ts": "namespace Port {\nexport class Berth extends Row<Berth> {\n  depth!: number;\n}}",
    },
  ],
  ["browser scripts that share globals", "berth.js", { "row.js": ROW_JS, "berth.js": berthJs("#!/usr/bin/env node") }],
])("%s", async (_, file, files) => {
  const cwd = folderWith({ ...files, "other1.mjs": "export {};", "other2.mjs": "export {};" });
  expect(await outcome(cwd)).toEqual([overwritten(file)]);
  expect(await outcome(cwd, { paths: [file] })).toEqual([overwritten(file)]);
});

test("JavaScript that tsc compiles follows the target", async () => {
  expect(await outcome(folderWith({ "tsconfig.json": tsconfig({ target: "ES2020", allowJs: true, outDir: "out" }), ...ESM }))).toEqual([]);
});
