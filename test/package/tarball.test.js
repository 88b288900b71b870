import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { BERTH, ROW, TSCONFIG } from "../cli/support.js";
import { removeFolder, root, writeFiles } from "../support/scratch.js";
import { installInto, output, packCopy, run } from "./install.js";

const VERSION = `import { Data, dataclass, field, KwOnly } from "fieldlint/dataclass";

@dataclass({ frozen: true, order: true })
export class Version extends Data {
  major!: number;
  minor = 0;
  _ = KwOnly;
  tags: string[] = field({ defaultFactory: () => [] });
}
console.log(JSON.stringify([new Version(1, 2, { tags: ["lts"] }), Version.create({ major: 1 }).copy({ minor: 3 })]));
`;

// Each expected error shows that an export has a real type and not `any`.
const EVERY_EXPORT = `import { check, defineRule, type ClassModel } from "fieldlint";
import { Data } from "fieldlint/dataclass";
import plugin from "fieldlint/eslint";

defineRule({ id: "own", summary: "A rule", check: (cls: ClassModel) => void cls.name });
export const name: string = plugin.configs.recommended.name;
// @ts-expect-error
check({ paths: 1 });
// @ts-expect-error
plugin.missing;
// @ts-expect-error
Data.missing;
`;

let temporary;
let tarball;
let consumer;
// With --no, npx fails where it would otherwise fetch a package of that name.
const npx = (...args) => ["npx", ["--no", "--", ...args]];

function projectIn(name, files, options = {}) {
  return writeFiles(path.join(consumer, name), {
    "tsconfig.json": { compilerOptions: { ...TSCONFIG.compilerOptions, ...options } },
    ...files,
  });
}

function findingsIn(cwd) {
  const { status, stdout, stderr } = run(cwd, ...npx("fieldlint", "--format", "json"));
  expect(status, stderr).toBe(1);
  return JSON.parse(stdout).diagnostics.map(({ file, line, rule }) => `${file}:${line} ${rule}`);
}

beforeAll(() => {
  temporary = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "fieldlint-package-")));
  consumer = path.join(temporary, "consumer");
  tarball = packCopy(path.join(temporary, "source"));
  installInto(consumer, [tarball, "typescript@5.9.3"]);
});
afterAll(() => removeFolder(temporary));

test("the command finds a fault", () => {
  expect(findingsIn(projectIn("fault", { "row.ts": ROW, "berth.ts": BERTH }))).toEqual(["berth.ts:3 field-overwritten"]);
});

test("the user's tsc stays theirs, and no ESLint is installed", () => {
  expect(output(consumer, ...npx("tsc", "-v"))).toBe("Version 5.9.3\n");
  expect(fs.readdirSync(path.join(consumer, "node_modules")).filter((name) => name.includes("eslint"))).toEqual([]);
});

test("in a workspace it installs beside ESLint 8, and a member's TypeScript stays the only one", () => {
  const cwd = writeFiles(path.join(temporary, "workspace"), {
    "package.json": { private: true, workspaces: ["app"], devDependencies: { eslint: "file:eslint", fieldlint: `file:${tarball}` } },
    "eslint/package.json": { name: "eslint", version: "8.57.1" },
    "app/package.json": { name: "app", devDependencies: { typescript: "5.9.3" } },
    // Without a target, TypeScript 5 assigns fields and TypeScript 7 defines them.
    "tsconfig.json": { compilerOptions: { module: "commonjs" } },
    "row.ts": ROW,
    "berth.ts": BERTH,
  });
  output(cwd, "npm", ["install", "--include=dev", "--prefer-offline", "--no-audit", "--no-fund"]);
  expect(output(cwd, ...npx("tsc", "-v"))).toBe("Version 5.9.3\n");
  expect(output(cwd, ...npx("fieldlint"))).toContain("No problems found");

  fs.rmSync(path.join(cwd, `node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib/tsc`));
  const notStarted = /^fieldlint: The TypeScript compiler could not be started: ENOENT.*\n$/;
  expect(run(cwd, ...npx("fieldlint"))).toMatchObject({ status: 2, stderr: expect.stringMatching(notStarted) });

  removeFolder(path.join(cwd, "node_modules/@typescript"));
  expect(run(cwd, ...npx("fieldlint"))).toMatchObject({ status: 2, stderr: expect.stringContaining("with its optional dependencies") });
});

test("fieldlint/dataclass serves CommonJS, and both kinds of module get one Data", () => {
  const main = `import { Data } from "fieldlint/dataclass";
    import { Version } from "./version.cjs";
    const data: Data = new Version(1);
    console.log(data instanceof Data);`;
  const cwd = projectIn("commonjs", { "version.cts": VERSION, "main.mts": main }, { module: "node16", outDir: "../out" });
  output(cwd, ...npx("tsc"));
  const asOlderNode = process.features.require_module ? ["--no-experimental-require-module"] : [];
  expect(output(cwd, process.execPath, [...asOlderNode, "../out/main.mjs"])).toMatch(/"major":1.*\ntrue\n$/);
  writeFiles(cwd, { "misuse.cts": 'import { Version } from "./version.cjs";\nnew Version();\n' });
  expect(findingsIn(cwd)).toEqual(["misuse.cts:2 missing-argument"]);
});

test("the rule pages are shipped and printed", () => {
  const pagesIn = (folder) => fs.readdirSync(path.join(folder, "rules")).filter((name) => name.endsWith(".md"));
  const installed = path.join(consumer, "node_modules/fieldlint");
  expect(pagesIn(installed)).toEqual(pagesIn(root));
  expect(output(consumer, ...npx("fieldlint", "rules", "field-overwritten"))).toContain(
    fs.readFileSync(path.join(installed, "rules/field-overwritten.md"), "utf8").trim(),
  );
});

test("the API and the plugin load without ESLint", () => {
  const script = `import { check } from "fieldlint";
    import plugin from "fieldlint/eslint";
    console.log(plugin.meta.name, (await check({ paths: ["berth.ts"] })).diagnostics[0].rule);`;
  const cwd = projectIn("api", { "row.ts": ROW, "berth.ts": BERTH, "main.js": script });
  expect(output(cwd, process.execPath, ["main.js"])).toBe("fieldlint field-overwritten\n");
});

test.each([false, true])("fieldlint/dataclass compiles, runs and is checked (experimentalDecorators: %s)", (experimentalDecorators) => {
  const misuse = 'import { Version } from "./main.js";\nnew Version();\nnew Version(1).minor = 2;\n';
  const cwd = projectIn(
    `runtime-${experimentalDecorators}`,
    { "main.ts": VERSION, "misuse.ts": misuse },
    { experimentalDecorators, outDir: "../out" },
  );
  expect(findingsIn(cwd)).toEqual(["misuse.ts:2 missing-argument", "misuse.ts:3 frozen-assignment"]);
  output(cwd, ...npx("tsc"));
  expect(JSON.parse(output(cwd, process.execPath, ["../out/main.js"]))).toEqual([
    { major: 1, minor: 2, tags: ["lts"] },
    { major: 1, minor: 3, tags: [] },
  ]);
});

test.each([
  ["nodenext", "nodenext"],
  ["bundler", "esnext"],
  ["node10", "esnext"],
])("the types of every export compile under %s resolution, without skipLibCheck", (moduleResolution, module) => {
  const cwd = projectIn(moduleResolution, { "main.ts": EVERY_EXPORT }, { module, moduleResolution, noEmit: true, skipLibCheck: false });
  expect(run(cwd, ...npx("tsc"))).toMatchObject({ status: 0, stdout: "" });
});
