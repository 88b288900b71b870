import { expect, test } from "vitest";
import { BERTH, FIXED_BERTH, ROW, TSCONFIG } from "../cli/support.js";
import { edit, eslintProject } from "./support.js";

const FOUND = ["3 fieldlint/field-overwritten"];
const berth = { lint: "berth.ts", text: BERTH };
const HARMLESS_ROW = "export class Row<T> {}\n";

test("the unsaved text is checked, not the file", () => {
  const cwd = eslintProject({ "berth.ts": FIXED_BERTH });
  expect(edit(cwd, [berth, { ...berth, text: FIXED_BERTH }, { ...berth, text: `\n${BERTH}` }])).toEqual([
    FOUND,
    [],
    ["4 fieldlint/field-overwritten"],
  ]);
});

test("a file that is not on the disk is checked under the nearest tsconfig", () => {
  const steps = [berth, { lint: "new/folder/berth.ts", text: BERTH.replace("./row", "../../row") }];
  expect(edit(eslintProject(), steps)).toEqual([FOUND, FOUND]);
  expect(edit(eslintProject({ "tsconfig.json": { compilerOptions: { target: "ES2020" } } }), steps)).toEqual([[], []]);
});

test("one file's unsaved text does not reach the lint of another", () => {
  expect(edit(eslintProject({ "berth.ts": BERTH }), [{ lint: "row.ts", text: HARMLESS_ROW }, berth])).toEqual([[], FOUND]);
});

test("a base class that changes on the disk is read again", () => {
  const steps = [berth, { save: "row.ts", text: HARMLESS_ROW }, berth, { save: "row.ts", text: ROW }, berth];
  expect(edit(eslintProject({ "berth.ts": BERTH }), steps)).toEqual([FOUND, [], FOUND]);
});

test("a base class that is created later is found", () => {
  const text = BERTH.replace("./row", "./later");
  const steps = [
    { ...berth, text },
    { save: "later.ts", text: ROW },
    { ...berth, text },
  ];
  expect(edit(eslintProject({ "berth.ts": text }), steps)).toEqual([[], FOUND]);
});

test("changes to the tsconfig and the settings are seen", () => {
  const older = {
    save: "tsconfig.json",
    text: JSON.stringify({ compilerOptions: { ...TSCONFIG.compilerOptions, useDefineForClassFields: false } }),
  };
  const preview = { save: "fieldlint.config.json", text: '{ "classFields": "define" }' };
  expect(edit(eslintProject({ "berth.ts": BERTH }), [berth, older, berth, preview, berth])).toEqual([FOUND, [], FOUND]);
});

test("a change to an extended tsconfig is seen, however deep, and so is one that appears", () => {
  const target = (save, name) => ({ save, text: JSON.stringify({ compilerOptions: { target: name, types: [] } }) });
  const cwd = eslintProject({
    "berth.ts": BERTH,
    "tsconfig.json": { extends: ["./config/middle", "./config/later.json"] },
    "config/middle.json": { extends: "./base.json" },
    "config/later.json": {},
    "config/base.json": target("", "es2022").text,
  });
  const steps = [berth, target("config/base.json", "es2020"), berth, target("config/later.json", "esnext"), berth];
  expect(edit(cwd, steps)).toEqual([FOUND, [], FOUND]);
  const waiting = eslintProject({ "berth.ts": BERTH, "tsconfig.json": { extends: "./config/made.json" }, "config/other.json": {} });
  expect(edit(waiting, [berth, target("config/made.json", "es2022"), berth])).toEqual([[], FOUND]);
});

test("a line separator in a string ends a line, as it does for ESLint", () => {
  expect(edit(eslintProject(), [{ ...berth, text: `"a\u2028b";\n${BERTH}` }])).toEqual([["5 fieldlint/field-overwritten"]]);
});
