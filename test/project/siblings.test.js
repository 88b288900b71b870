import { describe, expect, test } from "vitest";
import { ROW, folderWith } from "../cli/support.js";
import { DEFINE, berthFrom, link, outcome, overwritten, tsconfig } from "./support.js";

const DECLARED = "export declare class Row<T> {\n  constructor(values: Partial<T>);\n}\n";
const BERTH = "packages/app/src/berth.ts";
const PLAIN = { main: "dist/index.js", types: "dist/index.d.ts" };

function monorepo({ manifest = PLAIN, core = { "src/index.ts": ROW }, specifier = "@port/core", more = {}, linked = true } = {}) {
  const cwd = folderWith({
    "package.json": { workspaces: ["packages/*"] },
    "packages/app/package.json": { name: "@port/app", dependencies: { "@port/core": "*" } },
    "packages/app/tsconfig.json": tsconfig({ target: "ES2022", module: "nodenext" }),
    [BERTH]: berthFrom(specifier),
    "packages/core/package.json": { name: "@port/core", ...manifest },
    "packages/core/tsconfig.json": DEFINE,
    ...Object.fromEntries(Object.entries(core).map(([name, text]) => [`packages/core/${name}`, text])),
    ...more,
  });
  return linked ? link(cwd, "node_modules/@port/core", "../../packages/core") : cwd;
}

const checked = (layout) => outcome(monorepo(layout), { paths: [BERTH] });

describe("a base class in a sibling package is read from its source", () => {
  test.each([
    ["before the build", {}],
    ["after the build", { core: { "src/index.ts": ROW, "dist/index.d.ts": DECLARED, "dist/index.js": "" } }],
    ["before anything is installed", { linked: false }],
    ["under pnpm", { more: { "package.json": {}, "pnpm-workspace.yaml": "packages:\n  # all\n  - 'packages/*' # ours\ncatalog: {}\n" } }],
    ["with a build for each module system", { manifest: { exports: { import: "./dist/esm/index.mjs", require: "./dist/cjs/index.js" } } }],
    [
      "through a pattern of subpaths",
      { manifest: { exports: { "./*": "./dist/*.js" } }, core: { "src/rows/row.ts": ROW }, specifier: "@port/core/rows/row" },
    ],
    ["through a path into the output", { core: { "src/index.ts": "", "src/row.ts": ROW }, specifier: "@port/core/dist/row" }],
    [
      "through a path into the output, with no entry point",
      { manifest: {}, core: { "src/row.ts": ROW, "tsconfig.json": tsconfig({ outDir: "lib" }) }, specifier: "@port/core/lib/row" },
    ],
    [
      "with folders that only the tsconfig names",
      { manifest: { main: "made/main.js" }, core: { "code/main.ts": ROW, "tsconfig.json": tsconfig({ outDir: "made", rootDir: "code" }) } },
    ],
    [
      "with aliases of its own, which the importer gives another meaning",
      {
        core: {
          "src/index.ts": 'export * from "@/row";',
          "src/row.ts": ROW,
          "tsconfig.json": tsconfig({ module: "preserve", outDir: "dist", paths: { "@/*": ["./src/*"] } }),
        },
        more: {
          "packages/app/tsconfig.json": tsconfig({ target: "ES2022", paths: { "@/*": ["./src/*"] } }),
          "packages/app/src/row.ts": "export class Row<T> {}",
        },
      },
    ],
  ])("%s", async (_, layout) => {
    expect(await checked(layout)).toEqual([overwritten(BERTH)]);
  });
});

test("a published copy that is installed in a sibling's place is the one that counts", async () => {
  const copy = "packages/app/node_modules/@port/core";
  const more = { [`${copy}/package.json`]: { name: "@port/core" }, [`${copy}/index.d.ts`]: DECLARED };
  expect(await checked({ more })).toEqual([]);
});

test("a sibling whose sources cannot be found gives a note", async () => {
  expect(await checked({ core: { "elsewhere/row.ts": ROW } })).toEqual([expect.stringContaining("'@port/core'")]);
});

test("a subpath that an installed package lacks gives a note", async () => {
  const cwd = folderWith({
    "tsconfig.json": DEFINE,
    "a.ts": 'import { a } from "plain/nope";\nimport "plain/theme.pcss";',
    "node_modules/plain/package.json": { name: "plain" },
    "node_modules/plain/index.js": "",
  });
  expect(await outcome(cwd)).toEqual([expect.stringContaining("1 import does not resolve ('plain/nope')")]);
});

test("a value whose base does not resolve may have the members that it seems to lack", async () => {
  const text = `import { OmitType } from "gone";
interface Address { street: string }
class Draft extends OmitType() { note = ""; }
class Later extends Draft {}
class Empty { note = ""; }
/** @dataclassTransform { kwOnlyDefault: true } */
declare class Base { constructor(values: object); }
class Order extends Base { declare address: Address; declare others?: Address[]; declare nested?: { to: Address } }
declare const drafts: Draft[], nested: { to: Later };
new Order({ address: new Later(), others: drafts, nested });
new Order({ address: new Empty() });
`;
  const found = await outcome(folderWith({ "tsconfig.json": DEFINE, "a.ts": text }));
  expect(found).toEqual(["a.ts:11:13 argument-type", expect.stringContaining("'gone'")]);
});
