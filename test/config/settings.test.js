import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { OVERRIDE_KEYS, SETTINGS_KEYS, TRANSFORM_KEYS, parseSettings } from "../../src/config/parse-settings.ts";
import { chosenLevel, classFieldsOf, covers } from "../../src/config/settings.ts";
import { SettingsFinder } from "../../src/engine/load-settings.ts";
import { folderWith } from "../cli/support.js";
import { root } from "../support/scratch.js";

const NAME = "fieldlint.config.json";
const parse = (text) => parseSettings(typeof text === "string" ? text : JSON.stringify(text), `/app/${NAME}`, NAME);

describe("a faulty settings file is refused by name", () => {
  test.each([
    ['{\n  "rulse": {}\n}', `${NAME}:2:3: unknown key 'rulse'. Did you mean 'rules'?`],
    ['{ "rules": { "a": "warning" } }', "'rules.a' must be 'off', 'warn' or 'error', not 'warning'. Did you mean 'warn'?"],
    ['{ "rules": { "a": 2 } }', "'rules.a' must be 'off', 'warn' or 'error', not 2."],
    ['{ "classFields": "defin" }', "Did you mean 'define'?"],
    ['{ "include": "src" }', `'include' must be a list in [ ], not "src".`],
    ['{ "exclude": [""] }', "'exclude[0]' must be a string that is not empty"],
    ['{ "exclude": [], "exclude": [] }', "'exclude' is set twice."],
    ['{ "overrides": [{ "rules": {} }] }', "'overrides[0]' needs the key 'files'."],
    ['{ "overrides": [{ "file": [] }] }', "unknown key 'file' in 'overrides[0]'. Did you mean 'files'?"],
    ['{ "transforms": [{ "module": "m", "export": "M", "frozen": true }] }', "Did you mean 'frozenDefault'?"],
    ['{ "transforms": [{ "module": "m", "export": "M", "eqDefault": "no" }] }', "'transforms[0].eqDefault' must be true or false"],
    ['{ "transforms": [{ "module": "./gone", "export": "M" }] }', "names './gone', which does not exist."],
    ['{ "__proto__": {} }', "unknown key '__proto__'"],
    ["[]", "the file must be an object in { }, not a list."],
    ['{ "rules": {}\n  "exclude": [] }', `${NAME}:2:3: not valid JSON: comma expected`],
    ["[".repeat(100_000), "nested too deeply"],
  ])("case %#", (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });
});

test("comments, trailing commas and an empty file are accepted", () => {
  expect(classFieldsOf(parse('// why\n{ "classFields": "define", /* yes */ }'), "/app/a.ts")).toBe("define");
  expect(covers(parse(""), "/app/a.ts")).toBe(true);
});

test.each([
  [["src/old"], "src/old/deep/a.ts", false],
  [["src/old"], "src/older/a.ts", true],
  [["./src/old/"], "src/old/a.ts", false],
  [["cafe\u0301"], "caf\u00e9/a.ts", false],
  [["src\\old"], "src/old/a.ts", false],
  [["**/*.spec.ts"], ".hidden/a.spec.ts", false],
  [["*.spec.ts"], "src/a.spec.ts", true],
  [["**/generated"], "a/generated/b/c.ts", false],
  [["app/(shop)/[id]/**"], "app/(shop)/[id]/page.tsx", false],
  [["src/*.{js,jsx}"], "src/a.jsx", false],
  [["src", "!src/keep.ts"], "src/keep.ts", true],
  [["src", "!src/keep.ts"], "src/other.ts", false],
  [["!src/keep.ts"], "src/other.ts", true],
])("with exclude %j, %s is checked: %s", (exclude, file, expected) => {
  expect(covers(parse({ exclude }), `/app/${file}`)).toBe(expected);
});

test("a later override wins, within its own files", () => {
  const settings = parse({
    rules: { a: "warn" },
    overrides: [
      { files: ["test"], rules: { a: "off" }, classFields: "assign" },
      { files: ["**/*.e2e.ts"], exclude: ["test/old"], rules: { a: "error" } },
    ],
  });
  expect(["a.ts", "test/a.ts", "test/a.e2e.ts", "test/old/a.e2e.ts"].map((file) => chosenLevel(settings, `/app/${file}`, "a"))).toEqual([
    "warn",
    "off",
    "error",
    "off",
  ]);
  expect(["a.ts", "test/a.e2e.ts"].map((file) => classFieldsOf(settings, `/app/${file}`))).toEqual(["auto", "assign"]);
});

test("a transform's path is made absolute and a package is left alone", () => {
  const transforms = [
    { module: "./lib/model.js", export: "Model", frozenDefault: true, factories: ["create"] },
    { module: "orm", export: "Entity" },
  ];
  const cwd = folderWith({ [NAME]: { transforms }, "lib/model.ts": "" });
  const configFile = path.join(cwd, NAME);
  expect(new SettingsFinder({ cwd }).root.transforms).toEqual([
    { ...transforms[0], module: path.join(cwd, "lib/model.js"), configFile },
    { ...transforms[1], configFile },
  ]);
});

test("each file has its nearest settings, under the caller's choices", () => {
  const utf16 = Buffer.from('\uFEFF{ "rules": { "a": "off", "b": "off" } }', "utf16le");
  const cwd = folderWith({ [NAME]: { rules: { a: "warn" }, exclude: ["vendor"] }, [`web/${NAME}`]: utf16, [`vendor/${NAME}`]: "broken" });
  const levels = (finder, name) =>
    ["a", "b"].map((rule) => chosenLevel(finder.settingsFor(path.join(cwd, name)), path.join(cwd, name), rule));
  const finder = new SettingsFinder({ cwd, rules: { b: "error" } });
  expect(levels(finder, "api/x.ts")).toEqual(["warn", "error"]);
  expect(levels(finder, "web/src/x.ts")).toEqual(["off", "error"]);
  expect(finder.isChecked(path.join(cwd, "vendor/x.ts"))).toBe(false);
  expect(levels(new SettingsFinder({ cwd, config: NAME }), "web/src/x.ts")).toEqual(["warn", undefined]);
});

test("the schema has the keys that the parser takes, and every rule that has a page", () => {
  const { properties, definitions } = JSON.parse(fs.readFileSync(path.join(root, "schema.json"), "utf8"));
  const keys = (object) => new Set(Object.keys(object));
  const pages = fs.readdirSync(path.join(root, "rules")).flatMap((name) => /^([a-z-]+)\.md$/.exec(name)?.[1] ?? []);
  expect(keys(properties)).toEqual(new Set(SETTINGS_KEYS));
  expect(keys(properties.overrides.items.properties)).toEqual(new Set(OVERRIDE_KEYS));
  expect(keys(definitions.transform.properties)).toEqual(new Set(TRANSFORM_KEYS));
  expect(keys(definitions.rules.properties)).toEqual(new Set(pages));
});
