// fixtures/first-release holds a settings file and a custom rule that commit 6d1b000 read,
// with the baseline and the results that it wrote. Never regenerate them.
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { check } from "../dist/index.js";
import { fixtures, removeFolder, scratchFolder } from "./support/scratch.js";

const cwd = path.join(fixtures, "first-release");
const recorded = (name) => JSON.parse(fs.readFileSync(path.join(cwd, name), "utf8"));
const placeOf = ({ file, line, column, rule, severity }) => `${file}:${line}:${column} ${severity} ${rule}`;

test("its settings give the same findings, under the same keys", async () => {
  const [now, then] = [await check({ cwd }), recorded("result.json")];
  expect(now.diagnostics.map(placeOf)).toEqual(then.diagnostics.map(placeOf));
  expect(now).toMatchObject({ version: then.version, summary: then.summary, notes: then.notes, fixedFiles: then.fixedFiles });
  then.diagnostics.forEach((one, index) => expect(Object.keys(now.diagnostics[index])).toEqual(expect.arrayContaining(Object.keys(one))));
});

test("its baseline hides every finding, and has no stale entry", async () => {
  const { diagnostics, notes } = await check({ cwd, baseline: "baseline.json" });
  expect({ diagnostics, notes }).toEqual({ diagnostics: [], notes: [] });
});

test("updating its baseline changes nothing", async () => {
  const copy = scratchFolder();
  onTestFinished(() => removeFolder(copy));
  fs.cpSync(cwd, copy, { recursive: true });
  await check({ cwd: copy, baseline: "baseline.json", updateBaseline: true });
  expect(JSON.parse(fs.readFileSync(path.join(copy, "baseline.json"), "utf8"))).toEqual(recorded("baseline.json"));
});

test("its custom rule reads the same model", async () => {
  const { diagnostics } = await check({ cwd, paths: ["src/harbour.ts"], rules: { "describe-model": "warn" } });
  const described = diagnostics.filter(({ rule }) => rule === "describe-model").map(({ message }) => JSON.parse(message));
  expect(described).toMatchObject(recorded("model.json"));
});
