import { expect, test } from "vitest";
import { ROW, folderWith } from "../cli/support.js";
import { WHOLE, berthFrom, outcome, overwritten, tsconfig, typescript } from "./support.js";

test.each([
  ["5.9.3", {}, false],
  ["5.9.3", { module: "nodenext" }, true],
  ["6.0.3", {}, true],
  ["7.1.2", {}, true],
  [undefined, {}, true],
  ["4.1.6", { target: "ESNext" }, false],
  ["4.9.5", { target: "ESNext" }, true],
  ["4.9.5", { target: "ES3" }, false],
  [undefined, { target: "ES3" }, false],
  [undefined, { target: "es5" }, false],
  ["5.9.3", { target: "ES5", useDefineForClassFields: true }, true],
  ["6.0.3", { target: "ES2021" }, false],
  ["6.0.3", { target: "ES2022", useDefineForClassFields: false }, false],
])("with TypeScript %s and %j, fields are defined: %s", async (version, options, defines) => {
  const cwd = folderWith({ "tsconfig.json": tsconfig(options), "a.ts": WHOLE, ...typescript(version) });
  expect(await outcome(cwd)).toEqual(defines ? [overwritten("a.ts", 7)] : []);
});

test("each package's own TypeScript decides its absent target", async () => {
  const cwd = folderWith({
    ...typescript("6.0.3"),
    ...typescript("5.4.5", "old"),
    "old/tsconfig.json": {},
    "old/a.ts": WHOLE,
    "new/tsconfig.json": {},
    "new/a.ts": WHOLE,
  });
  expect(await outcome(cwd)).toEqual([overwritten("new/a.ts", 7)]);
});

const REMOVED = {
  importsNotUsedAsValues: "error",
  preserveValueImports: true,
  keyofStringsOnly: true,
  suppressImplicitAnyIndexErrors: true,
  noImplicitUseStrict: true,
  charset: "utf8",
  out: "all.js",
};

test.each([
  ["an ES5 target and library", { target: "ES5", lib: ["es5", "dom"], downlevelIteration: true, module: "commonjs" }, "./models/row"],
  ["options that were removed", { ...REMOVED, esModuleInterop: false, alwaysStrict: false, ignoreDeprecations: "5.0" }, "./models/row"],
  ["an option from the future", { notInventedYet: true }, "./models/row"],
  ["AMD in one output file", { module: "amd", outFile: "all.js", moduleResolution: "classic" }, "./models/row"],
  ["UMD", { module: "umd", moduleResolution: "node" }, "./models/row"],
  ["nodenext", { module: "nodenext" }, "./models/row.js"],
  ["baseUrl", { baseUrl: "src" }, "models/row"],
  ["baseUrl under nodenext", { baseUrl: "src", module: "nodenext" }, "models/row"],
  ["paths", { paths: { "@/*": ["./src/*"] } }, "@/models/row"],
  ["paths from baseUrl", { baseUrl: "./src", paths: { "@models/*": ["gone/*", "models/*"] } }, "@models/row"],
  ["baseUrl beside paths", { baseUrl: ".", paths: { "*": ["types/*"] } }, "src/models/row"],
  ["rootDirs", { rootDirs: ["src", "src/models"] }, "./row"],
])("imports resolve with %s", async (_, options, specifier) => {
  const config = tsconfig({ useDefineForClassFields: true, ...options });
  const cwd = folderWith({
    "tsconfig.json": config,
    "src/models/row.ts": ROW,
    "src/berth.ts": berthFrom(specifier),
    ...typescript("5.4.5"),
  });
  expect(await outcome(cwd)).toEqual([overwritten("src/berth.ts")]);
  expect(await outcome(cwd, { paths: ["src/berth.ts"] })).toEqual([overwritten("src/berth.ts")]);
});

test.each([
  [{ baseUrl: "../lib" }, "row"],
  [{ paths: { "~/*": ["../lib/*"] } }, "~/row"],
])("an inherited %j counts from the file that sets it", async (options, specifier) => {
  const cwd = folderWith({
    "config/base.json": tsconfig(options),
    "apps/web/tsconfig.json": { extends: "../../config/base.json" },
    "lib/row.ts": ROW,
    "apps/web/berth.ts": berthFrom(specifier),
  });
  expect(await outcome(cwd)).toEqual([overwritten("apps/web/berth.ts")]);
});

test.each([[{ moduleResolution: "node" }], [{ moduleResolution: "Node10" }], [{ module: "commonjs" }]])(
  "with %j a deep import passes a package's exports",
  async (options) => {
    const cwd = folderWith({
      "tsconfig.json": tsconfig({ target: "ES2022", ...options }),
      "node_modules/rows/package.json": { name: "rows", version: "1.0.0", exports: { ".": "./index.js" } },
      "node_modules/rows/lib/row.d.ts":
        "/** @dataclassTransform { assignsInConstructor: true } */\nexport declare class Row<T> { constructor(...values: unknown[]); }",
      "berth.ts": berthFrom("rows/lib/row"),
      ...typescript("5.4.5"),
    });
    expect(await outcome(cwd)).toEqual([overwritten("berth.ts")]);
  },
);
