import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { SharedProgram } from "../../src/program/sharing/shared-program.ts";
import { ROW, folderWith } from "../cli/support.js";
import { berthFrom, link, outcome, overwritten, tsconfig } from "./support.js";

const LIBRARIES = fileURLToPath(new URL("../../fixtures/node_modules", import.meta.url));
const IDLE_ROW = "export class Row<T> {\n  constructor(_values: Partial<T>) {}\n}\n";
const OTHER = { "src/index.ts": "export const other = 1;\n" };
const asGlobal = (text) => text.replace("export ", "");
const BERTH_OF_GLOBAL = "export {};\nexport class Berth extends Row<Berth> {\n  depth!: number;\n}\n";

/** `options` and `config` of a package go into its tsconfig, and the rest are its files. */
function monorepo(packages, more = {}) {
  const files = Object.entries(packages).flatMap(([name, { options, config, ...own }]) =>
    Object.entries({
      "package.json": { name: `@port/${name}`, main: "dist/index.js" },
      "tsconfig.json": tsconfig({ target: "ES2022", lib: ["es2022"], outDir: "dist", rootDir: "src", ...options }, config),
      ...own,
    }).map(([file, text]) => [`${name}/${file}`, text]),
  );
  return folderWith({ "package.json": { workspaces: ["*"] }, ...Object.fromEntries(files), ...more });
}

/** Checks the packages together, holds the outcome to that of each alone, and tells which of them shared a program. */
async function together(cwd, names) {
  const parts = vi.spyOn(SharedProgram.prototype, "parts");
  onTestFinished(() => parts.mockRestore());
  const found = await outcome(cwd, { paths: names });
  const alone = [];
  for (const name of names) alone.push(...(await outcome(cwd, { paths: [name] })));
  expect(found.toSorted()).toEqual([...new Set(alone)].sort());
  const nameOf = ({ config }) => config.file.split("/").at(-2);
  const shared = parts.mock.results.map(({ value }) => [...value.keys()].map(nameOf).sort().join(" "));
  return { found, shared: shared.filter(Boolean) };
}

const checked = (packages, more) => together(monorepo(packages, more), Object.keys(packages));

describe("packages share a program", () => {
  test("and each file keeps what its own tsconfig emits", async () => {
    const berth = { "src/berth.ts": berthFrom("@port/core") };
    expect(await checked({ core: { "src/index.ts": ROW }, new: berth, old: { ...berth, options: { target: "ES2020" } } })).toEqual({
      found: [overwritten("new/src/berth.ts")],
      shared: ["core new old"],
    });
  });

  test("and each keeps its own meaning of an alias", async () => {
    const app = (row) => ({ options: { paths: { "@/*": ["./src/*"] } }, "src/row.ts": row, "src/berth.ts": berthFrom("@/row") });
    const rooted = { options: { baseUrl: "src" }, "src/row.ts": ROW, "src/berth.ts": berthFrom("row") };
    const { found, shared } = await checked({ a: app(IDLE_ROW), b: app(ROW), c: { "src/berth.ts": berthFrom("@/row") }, d: rooted });
    expect(found).toEqual([
      overwritten("b/src/berth.ts"),
      overwritten("d/src/berth.ts"),
      expect.stringContaining("1 import does not resolve ('@/row')"),
    ]);
    expect(shared).toEqual(["a b c d"]);
  });

  test("and a subclass in one excuses nothing in the package that it imports", async () => {
    const core = "export class Gauge {\n  readonly unit!: string;\n  label() {\n    return this.unit.trim();\n  }\n}\nnew Gauge();\n";
    const app = 'import { Gauge } from "@port/core";\nexport class Tide extends Gauge {\n  readonly unit = "m";\n}\n';
    expect(await checked({ app: { "src/tide.ts": app }, core: { "src/index.ts": core } })).toEqual({
      found: ["core/src/index.ts:2:12 unassigned-field"],
      shared: ["app core"],
    });
  });

  test("and a write to another's frozen class is found", async () => {
    const core = "export class Tide {\n  height = 1;\n  constructor() {\n    Object.freeze(this);\n  }\n}\n";
    const user = { "src/use.ts": 'import { Tide } from "@port/core";\nexport const raise = (tide: Tide) => (tide.height = 2);\n' };
    const { found, shared } = await checked({ a: user, b: user, core: { "src/index.ts": core } });
    expect(found.map((one) => one.split(":")[0])).toEqual(["a/src/use.ts", "b/src/use.ts"]);
    expect(shared).toEqual(["a b core"]);
  });

  test("and one application's library settings do not hold for another", async () => {
    const app = (settings) => ({
      options: { target: "ES2020", experimentalDecorators: true, emitDecoratorMetadata: true },
      "src/user.ts": `import { Column, DataSource, Entity, PrimaryColumn } from "typeorm";
@Entity()
export class User {
  @PrimaryColumn() id!: number;
  @Column() email: string;
  constructor({ email }: { email: string }) {
    this.email = email;
  }
}
export const source = new DataSource({ type: "sqljs", entities: [User], ${settings} });
`,
    });
    const cwd = link(monorepo({ plain: app(""), skipping: app("entitySkipConstructor: true") }), "node_modules", LIBRARIES);
    expect(await together(cwd, ["plain", "skipping"])).toEqual({
      found: [expect.stringMatching(/^plain\/src\/user.ts:6:\d+ missing-argument$/)],
      shared: ["plain skipping"],
    });
  });

  test("with a referenced project's source in place of its output", async () => {
    const core = { "src/index.ts": ROW, options: { composite: true } };
    const berth = { "src/berth.ts": berthFrom("../../core/dist/index.js") };
    const referring = { ...berth, config: { references: [{ path: "../core" }] } };
    const { found, shared } = await checked({ core, referring, stranger: berth });
    expect(found).toContain(overwritten("referring/src/berth.ts"));
    expect(shared).toEqual(["core referring"]);
  });

  test("and JavaScript is known by the declarations written for it", async () => {
    const core = {
      "src/index.ts": "export {};\n",
      "row.js": "export class Row {}\n",
      "row.d.ts": 'export * from "./src/row.js";\n',
      "src/row.ts": ROW,
    };
    expect(await checked({ core, app: { "src/berth.ts": berthFrom("../../core/row.js") } })).toEqual({
      found: [overwritten("app/src/berth.ts")],
      shared: ["app core"],
    });
  });

  test("when one has globals that the others do not use", async () => {
    const globals = { "src/globals.d.ts": 'declare const other: number;\ninterface Array<T> { last: T }\ndeclare module "*.svg";\n' };
    expect((await checked({ a: globals, b: OTHER })).shared).toEqual(["a b"]);
  });
});

describe("a package is checked apart", () => {
  test("when it is typed by other options", async () => {
    const loose = { ...OTHER, options: { strict: false } };
    expect((await checked({ a: OTHER, b: loose, c: OTHER, d: loose, e: { ...OTHER, options: { lib: ["es5"] } } })).shared).toEqual([
      "a c",
      "b d",
    ]);
  });

  test("when its globals clash with another's", async () => {
    const app = (row) => ({ "src/row.ts": asGlobal(row), "src/berth.ts": BERTH_OF_GLOBAL });
    expect(await checked({ a: app(IDLE_ROW), b: app(ROW), c: OTHER, d: OTHER })).toEqual({
      found: [overwritten("b/src/berth.ts")],
      shared: ["c d"],
    });
  });

  test("from the one that declares a name which it lacks", async () => {
    const lacking = { "src/berth.ts": BERTH_OF_GLOBAL };
    expect(await checked({ a: { "src/row.ts": asGlobal(ROW) }, b: lacking, c: lacking })).toEqual({ found: [], shared: ["a", "b c"] });
  });

  test("when another declares a module that it cannot resolve", async () => {
    const { found, shared } = await checked({
      a: { "src/rows.d.ts": 'declare module "rows";\n' },
      b: { "src/berth.ts": berthFrom("rows") },
    });
    expect(found).toEqual([expect.stringContaining("1 import does not resolve ('rows')")]);
    expect(shared).toEqual(["a"]);
  });

  test.each([
    ["a global interface", "export {};\ndeclare global {\n  interface Error { tide: number }\n}\n", "new Error().tide;"],
    ["a module", 'import "@port/core";\ndeclare module "@port/core" {\n  interface Row<T> { tide: number }\n}\n', "new Row({}).tide;"],
    ["the standard library", '/// <reference lib="es2023.array" />\nexport {};\n', "[Row].toSorted();"],
  ])("when it uses a member that another adds to %s", async (_, addition, use) => {
    const user = { "src/use.ts": `import { Row } from "@port/core";\n${use}\n` };
    expect((await checked({ a: { "src/add.ts": addition }, b: user, core: { "src/index.ts": ROW } })).shared).toEqual(["a core"]);
  });

  test("when it requires a file that only another loads", async () => {
    const requiring = `const { Row } = require("../../core/src/index");\n${BERTH_OF_GLOBAL}`;
    expect(await checked({ app: { "src/berth.ts": requiring }, core: { "src/index.ts": ROW } })).toEqual({ found: [], shared: ["core"] });
  });

  test("when its aliases hold for a file of no project", async () => {
    const app = { options: { paths: { "~row": ["./src/row.ts"] } }, "src/row.ts": ROW, "src/berth.ts": berthFrom("../../loose.js") };
    expect(await checked({ a: OTHER, b: app }, { "loose.ts": 'export * from "~row";\n' })).toEqual({
      found: [overwritten("b/src/berth.ts")],
      shared: ["a"],
    });
  });
});
