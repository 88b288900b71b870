import { describe, expect, test } from "vitest";
import { ROW, folderWith } from "../cli/support.js";
import { ASSIGN, DEFINE, WHOLE, berthFrom, link, outcome, overwritten, tsconfig } from "./support.js";

const faultsIn = (...files) => files.map((file) => overwritten(file, 7));

describe("extends", () => {
  test.each([
    ["a chain", "./config/middle", { "config/middle.json": { extends: "./base.json" }, "config/base.json": DEFINE }, true],
    [
      "a chain whose nearer link wins",
      "./middle.json",
      { "middle.json": { extends: "./base.json", ...ASSIGN }, "base.json": DEFINE },
      false,
    ],
    ["a list whose last entry wins", ["./new.json", "./old.json"], { "new.json": DEFINE, "old.json": ASSIGN }, false],
    ["a file of a package", "@team/config/old.json", { "node_modules/@team/config/old.json": ASSIGN }, false],
    ["a package", "team-config", { "node_modules/team-config/tsconfig.json": ASSIGN }, false],
    [
      "a package's exports",
      "team-config/old",
      { "node_modules/team-config/package.json": { exports: { "./old": "./lib/a.json" } }, "node_modules/team-config/lib/a.json": ASSIGN },
      false,
    ],
  ])("follows %s", async (_, base, files, defines) => {
    expect(await outcome(folderWith({ "tsconfig.json": { extends: base }, "a.ts": WHOLE, ...files }))).toEqual(
      defines ? faultsIn("a.ts") : [],
    );
  });

  test.each(["./gone.json", "./.nuxt/tsconfig", "@tsconfig/node20/tsconfig.json"])(
    "of the missing %s gives a note, and guesses no flag",
    async (base) => {
      const note = expect.stringContaining("'tsconfig.json' extends a file that cannot be read");
      const flagged = tsconfig({ useDefineForClassFields: true }, { extends: base });
      expect(await outcome(folderWith({ "tsconfig.json": { extends: base, ...DEFINE }, "a.ts": WHOLE }))).toEqual([note]);
      expect(await outcome(folderWith({ "tsconfig.json": flagged, "a.ts": WHOLE }))).toEqual([...faultsIn("a.ts"), note]);
    },
  );

  test("in a circle is refused", async () => {
    await expect(
      outcome(folderWith({ "tsconfig.json": { extends: "./b.json" }, "b.json": { extends: "./tsconfig.json" }, "a.ts": WHOLE })),
    ).rejects.toThrow(/tsconfig.*Circular/);
  });
});

describe("references", () => {
  const vite = {
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }, { path: "./tsconfig.node.json" }] },
    "tsconfig.app.json": `{\n  "compilerOptions": {\n    "target": "ES2020",\n    "useDefineForClassFields": true,\n    /* Bundler mode */\n    "moduleResolution": "bundler",\n    "module": "ESNext",\n    "allowImportingTsExtensions": true,\n    "noEmit": true,\n    "types": ["vite/client"],\n  },\n  "include": ["src"],\n}`,
    "tsconfig.node.json": tsconfig({ target: "ES2020", noEmit: true }, { include: ["vite.config.ts"] }),
    "vite.config.ts": WHOLE,
    "src/row.ts": ROW,
    "src/berth.ts": berthFrom("./row.ts"),
  };

  test.each([[{}], [{ paths: ["src/berth.ts", "vite.config.ts"] }], [{ project: "tsconfig.json" }]])(
    "of the Vite template give each file its own settings, with %j",
    async (options) => {
      expect(await outcome(folderWith(vite), options)).toEqual([overwritten("src/berth.ts")]);
    },
  );

  const layered = (specifier) => ({
    "tsconfig.json": { files: [], references: [{ path: "core" }, { path: "app" }] },
    "core/package.json": { name: "@team/core", types: "dist/row.d.ts", main: "dist/row.js" },
    "core/tsconfig.json": tsconfig({ target: "ES2017", composite: true, rootDir: "src", outDir: "dist" }),
    "core/src/row.ts": ROW,
    "app/tsconfig.json": tsconfig({ target: "ES2022", composite: true }, { references: [{ path: "../core" }] }),
    "app/berth.ts": berthFrom(specifier),
  });
  const BUILT = { "core/dist/row.d.ts": "export declare class Row<T> { constructor(values: Partial<T>); }" };

  test.each([
    ["../core/src/row", "unbuilt", {}],
    ["../core/src/row", "built", BUILT],
    ["@team/core", "unbuilt", {}],
    ["@team/core", "built", BUILT],
  ])("lead from '%s' to the source of a base class, %s", async (specifier, _, output) => {
    const cwd = link(folderWith({ ...layered(specifier), ...output }), "node_modules/@team/core", "../../core");
    expect(await outcome(cwd)).toEqual([overwritten("app/berth.ts")]);
    expect(await outcome(cwd, { paths: ["app/berth.ts"] })).toEqual([overwritten("app/berth.ts")]);
  });

  test("that are circular or missing do no harm", async () => {
    const refers = (...paths) => ({ ...DEFINE, references: paths.map((path) => ({ path })) });
    expect(
      await outcome(
        folderWith({ "a/tsconfig.json": refers("../b", "../gone"), "b/tsconfig.json": refers("../a"), "a/a.ts": WHOLE, "b/b.ts": WHOLE }),
      ),
    ).toEqual(faultsIn("a/a.ts", "b/b.ts"));
  });
});

describe("a monorepo", () => {
  test("judges each class under its own package's settings", async () => {
    const cwd = folderWith({
      "tsconfig.json": DEFINE,
      "new/tsconfig.json": { extends: "../tsconfig.json" },
      "new/row.ts": ROW,
      "new/berth.ts": berthFrom("../old/row"),
      "old/tsconfig.json": { extends: "../tsconfig.json", compilerOptions: { useDefineForClassFields: false } },
      "old/row.ts": ROW,
      "old/berth.ts": berthFrom("../new/row"),
    });
    expect(await outcome(cwd)).toEqual([overwritten("new/berth.ts")]);
    expect(await outcome(cwd, { classFields: "define" })).toEqual([overwritten("new/berth.ts"), overwritten("old/berth.ts")]);
    expect(await outcome(cwd, { classFields: "assign" })).toEqual([]);
    expect(await outcome(cwd, { project: "old/tsconfig.json", paths: ["."] })).toEqual([]);
  });

  test("passes over a nearer tsconfig that does not include the file", async () => {
    const cwd = folderWith({
      "tsconfig.json": DEFINE,
      "api/tsconfig.json": { ...ASSIGN, include: ["src"] },
      "api/src/a.ts": WHOLE,
      "api/tools/a.ts": WHOLE,
    });
    expect(await outcome(cwd)).toEqual(faultsIn("api/tools/a.ts"));
  });

  test("gives an excluded file a sibling tsconfig that includes it, else the nearest", async () => {
    const cwd = folderWith({
      "tsconfig.json": { ...ASSIGN, include: ["src"] },
      "tsconfig.spec.json": { ...DEFINE, include: ["test"] },
      "src/a.ts": WHOLE,
      "test/a.ts": WHOLE,
      "tools/a.ts": WHOLE,
    });
    expect(await outcome(cwd)).toEqual(faultsIn("test/a.ts"));
  });
});

test("with no tsconfig, imports resolve and fields are defined", async () => {
  expect(await outcome(folderWith({ "row.ts": ROW, "a.ts": berthFrom("./row"), "b.mts": berthFrom("./row.js") }))).toEqual([
    overwritten("a.ts"),
    overwritten("b.mts"),
  ]);
});

test.each([
  '{"extends":',
  '{"compilerOptions":{"target":"es2022"}',
  '{"compilerOptions":{"target":"es2022" "strict":true}}',
  '{\n<<<<<<< HEAD\n"compilerOptions":{"target":"es2022"}\n=======\n>>>>>>> other\n}',
  '{"compilerOptions":{"target":es2022}}',
  "{'compilerOptions':{}}",
  '{"compilerOptions":{"target":"ES2O22"}}',
  '{"compilerOptions":{"target":"es2022","useDefineForClassFields":"false"}}',
])("the tsconfig %j is refused, as the project's own and as a base", async (text) => {
  await expect(outcome(folderWith({ "tsconfig.json": text, "a.ts": WHOLE }))).rejects.toThrow("'tsconfig.json' cannot be read");
  const extending = folderWith({ "tsconfig.json": { extends: "./base" }, "base.json": text, "a.ts": WHOLE });
  await expect(outcome(extending)).rejects.toThrow(/'(base|tsconfig).json' cannot be read/);
});

test.each([
  ["es2020", "es2031", true],
  ["es2022", "ES3", false],
  ["ES3", "es2022", true],
  ["ES2O22", "es2020", false],
])("over the target %s, %s defines fields: %s", async (base, own, defines) => {
  const cwd = folderWith({
    "base.json": tsconfig({ target: base }),
    "tsconfig.json": tsconfig({ target: own }, { extends: "./base.json" }),
    "a.ts": WHOLE,
  });
  expect(await outcome(cwd)).toEqual(defines ? faultsIn("a.ts") : []);
});

test("a base that is missing for many packages gives one note", async () => {
  const files = ["a", "b", "c", "d"].flatMap((name) => [
    [`${name}/tsconfig.json`, { extends: "@team/config" }],
    [`${name}/index.ts`, "export {};"],
    [`${name}/fieldlint.config.json`, {}],
  ]);
  expect(await outcome(folderWith(Object.fromEntries(files)))).toEqual([expect.stringMatching(/^4 tsconfigs .*'@team\/config'/)]);
});

test("a tsconfig pasted with its code fence is refused", async () => {
  await expect(outcome(folderWith({ "tsconfig.json": `\`\`\`json\n${JSON.stringify(ASSIGN)}\n\`\`\`\n`, "a.ts": WHOLE }))).rejects.toThrow(
    "tsconfig.json",
  );
});
