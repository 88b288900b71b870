import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { writeFiles } from "../support/scratch.js";
import { BERTH, DOSE, FIXED_BERTH, fieldlint, findings, project, read, refusal } from "./support.js";

const USE = ["--baseline", "baseline.json"];
const UPDATE = [...USE, "--update-baseline"];
const recordedFiles = (cwd) => Object.keys(JSON.parse(read(cwd, "baseline.json")).files);

function baselined(files) {
  const cwd = project(files);
  expect(fieldlint(cwd, UPDATE).status).toBe(0);
  return cwd;
}

test("a recorded finding stays hidden when its line moves and changes, and a new one shows", () => {
  const cwd = baselined({ "berth.ts": BERTH });
  writeFiles(cwd, { "berth.ts": `\n\n${BERTH.replace("depth!: number;", "width!: number;\n  depth!: bigint;")}` });
  expect(findings(cwd, USE)).toEqual(["berth.ts:5 error field-overwritten"]);
});

test("of two findings about one subject, the new one shows", () => {
  const frozen = "class Pin { x = 0; constructor() { Object.freeze(this); } }\nexport const pin = new Pin();\n";
  const cwd = baselined({ "pin.ts": `${frozen}pin.x = 1;\n` });
  writeFiles(cwd, { "pin.ts": `${frozen}pin.x = 2;\npin.x = 1;\n` });
  expect(findings(cwd, USE)).toEqual(["pin.ts:3 error frozen-assignment"]);
});

test("it works from another folder", () => {
  const cwd = baselined({ "sub/dose.ts": DOSE });
  expect(findings(path.join(cwd, "sub"), ["--baseline", "../baseline.json"])).toEqual([]);
});

test("an update drops only the entries that its run has settled", () => {
  const cwd = baselined({ "berth.ts": BERTH, "a/gone.ts": DOSE, "a/torn.ts": DOSE, "b/gone.ts": DOSE });
  writeFiles(cwd, { "berth.ts": FIXED_BERTH, "a/torn.ts": "class {{" });
  for (const name of ["a/gone.ts", "b/gone.ts"]) fs.rmSync(path.join(cwd, name));
  fieldlint(cwd, ["a", ...UPDATE]);
  expect(recordedFiles(cwd)).toEqual(["a/torn.ts", "b/gone.ts", "berth.ts"]);

  writeFiles(cwd, { "a/torn.ts": DOSE });
  const { stdout, stderr } = fieldlint(cwd, [...USE, "--format", "compact"]);
  expect(stdout).toBe("");
  expect(stderr).toContain("2 baseline entries match no finding");
  fieldlint(cwd, UPDATE);
  expect(recordedFiles(cwd)).toEqual(["a/torn.ts"]);
});

test("a missing baseline is refused, and a damaged one is not overwritten", () => {
  const cwd = project({ "berth.ts": BERTH });
  expect(refusal(cwd, USE)).toContain("does not exist. Create it with --update-baseline.");
  writeFiles(cwd, { "baseline.json": '{ "version": 1, "fil' });
  expect(refusal(cwd, UPDATE)).toContain("The baseline 'baseline.json' is damaged");
  expect(read(cwd, "baseline.json")).toBe('{ "version": 1, "fil');
});
