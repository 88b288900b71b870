import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { CachedScript } from "../../src/cli/code-cache.ts";
import { root } from "../support/scratch.js";
import { BERTH, findings, folderWith, project, refusal } from "./support.js";

const FOUND = ["berth.ts:3 error field-overwritten"];
const MILLISECONDS_AT = 8;

/** A project, and a place for the cache that no other test uses. */
function setUp(files = {}) {
  const cwd = project({ "berth.ts": BERTH, ...files });
  const place = folderWith({});
  const folder = path.join(place, `fieldlint-code-${process.getuid()}`);
  const options = { env: { NODE_COMPILE_CACHE: place, NODE_DISABLE_COMPILE_CACHE: "" } };
  const check = (env) => expect(findings(cwd, [], { env: { ...options.env, ...env } })).toEqual(FOUND);
  return { cwd, place, folder, options, check, cacheFile: () => path.join(folder, fs.readdirSync(folder)[0]) };
}

/** Makes the kept run count as so long that only refused code is replaced. */
function pin(file, change = (bytes) => bytes) {
  const bytes = fs.readFileSync(file);
  bytes.writeUInt32LE(2 ** 31, MILLISECONDS_AT);
  fs.writeFileSync(file, change(bytes));
  return fs.readFileSync(file);
}

test("a later run takes the code that the first one kept", () => {
  const { folder, check, cacheFile } = setUp();
  check();
  const kept = pin(cacheFile());
  check();
  expect(fs.readFileSync(cacheFile()).equals(kept)).toBe(true);
  expect(fs.readdirSync(folder)).toHaveLength(1);
});

test.each([
  ["empty", () => Buffer.alloc(0)],
  ["cut short", (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ["damaged inside", (bytes) => bytes.fill(0xff, 5_000, 50_000)],
])("a cache that is %s is replaced", (_, damage) => {
  const { check, cacheFile } = setUp();
  check();
  const damaged = pin(cacheFile(), damage);
  check();
  expect(fs.readFileSync(cacheFile()).equals(damaged)).toBe(false);
});

test("a folder that others may write to, or a link, is not used", () => {
  const { folder, check } = setUp();
  fs.mkdirSync(folder);
  fs.chmodSync(folder, 0o777);
  check();
  expect(fs.readdirSync(folder)).toEqual([]);
  fs.rmdirSync(folder);
  fs.symlinkSync(folderWith({}), folder);
  check();
  expect(fs.readdirSync(folder)).toEqual([]);
});

test("the check needs no cache", () => {
  const { cwd, place, check } = setUp();
  check({ NODE_COMPILE_CACHE: path.join(cwd, "berth.ts") });
  check({ NODE_DISABLE_COMPILE_CACHE: "1" });
  expect(fs.readdirSync(place)).toEqual([]);
});

test("kept code loads a plugin, and knows the FieldlintError that it imports", () => {
  const { cwd, options } = setUp({
    "fieldlint.config.json": { plugins: ["./plugin.mjs"] },
    "plugin.mjs": `import { FieldlintError } from "${pathToFileURL(path.join(root, "dist/index.js"))}";
      export default { id: "own", summary: "", check() { throw new FieldlintError("No berths."); } };`,
    "none.json": {},
  });
  findings(cwd, ["--config=none.json"], options);
  expect(refusal(cwd, [], options)).toBe("fieldlint: No berths.\n");
});

/** A small script with a cache of its own, in this process. */
function smallScript() {
  const place = folderWith({ "script.js": "(() => 1)()" });
  vi.stubEnv("NODE_COMPILE_CACHE", place).stubEnv("NODE_DISABLE_COMPILE_CACHE", "");
  onTestFinished(() => vi.unstubAllEnvs().restoreAllMocks());
  const file = path.join(place, "script.js");
  const folder = path.join(place, `fieldlint-code-${process.getuid()}`);
  const runFor = (milliseconds) => {
    vi.spyOn(performance, "now").mockReturnValue(milliseconds);
    const script = new CachedScript(file);
    const value = script.run();
    script.keepCode();
    return { value, keptAfter: fs.readFileSync(path.join(folder, fs.readdirSync(folder)[0])).readUInt32LE(MILLISECONDS_AT) };
  };
  return { file, runFor };
}

test("another source of the same length does not get the old code", () => {
  const { file, runFor } = smallScript();
  expect(runFor(100).value).toBe(1);
  fs.writeFileSync(file, "(() => 2)()");
  expect(runFor(100).value).toBe(2);
});

test("only a far longer run keeps its code again", () => {
  const { runFor } = smallScript();
  expect([100, 50, 199, 200, 300].map((milliseconds) => runFor(milliseconds).keptAfter)).toEqual([100, 100, 100, 200, 200]);
});
