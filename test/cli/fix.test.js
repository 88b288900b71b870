import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { encodeSource } from "../../src/workspace/source-text.ts";
import { BERTH, DOSE, FIXED_BERTH, fieldlint, findings, git, project, read } from "./support.js";

test("--fix reports what remains, at its new place, and a second run changes nothing", () => {
  const withInitializer = (text) => text.replace("number;", "number; width = 0;");
  const cwd = project({ "berth.ts": withInitializer(BERTH) + DOSE });
  const first = fieldlint(cwd, ["--fix", "--format", "json"]);
  expect(first.stderr).toBe("fieldlint: Fixed 1 finding in 1 file.\n");
  expect(read(cwd, "berth.ts")).toBe(withInitializer(FIXED_BERTH) + DOSE);
  expect(JSON.parse(first.stdout).diagnostics).toMatchObject([{ line: 3, column: 26, fix: null }, { rule: "default-before-required" }]);
  expect(fieldlint(cwd, ["--fix", "--format", "json"])).toMatchObject({ stdout: first.stdout, stderr: "" });
});

test("--fix keeps each file's encoding, line ends and mode", () => {
  const encodings = ["utf8", "utf8-bom", "utf16le", "utf16be", "latin1"];
  const bytesOf = (text, encoding) => encodeSource({ text: `// café\n${text}`.replaceAll("\n", "\r\n"), encoding });
  const cwd = project(Object.fromEntries(encodings.map((encoding) => [`${encoding}.ts`, bytesOf(BERTH, encoding)])));
  fs.chmodSync(path.join(cwd, "utf8.ts"), 0o750);
  expect(fieldlint(cwd, ["--fix"]).status).toBe(0);
  for (const encoding of encodings)
    expect(fs.readFileSync(path.join(cwd, `${encoding}.ts`)), encoding).toEqual(bytesOf(FIXED_BERTH, encoding));
  expect(fs.statSync(path.join(cwd, "utf8.ts")).mode & 0o777).toBe(0o750);
});

test("--fix leaves a suppressed finding alone", () => {
  const source = `/* fieldlint-disable */\n${BERTH}`;
  const cwd = project({ "berth.ts": source });
  expect(findings(cwd, ["--fix"])).toEqual([]);
  expect(read(cwd, "berth.ts")).toBe(source);
});

test("--diff writes nothing and prints a patch that git applies", () => {
  const cwd = project({ "my berth.ts": BERTH });
  const { status, stdout } = fieldlint(cwd, ["--diff"]);
  expect(status).toBe(1);
  expect(read(cwd, "my berth.ts")).toBe(BERTH);
  git(cwd, ["apply"], stdout);
  expect(read(cwd, "my berth.ts")).toBe(FIXED_BERTH);
  expect(fieldlint(cwd, ["--diff"])).toMatchObject({ status: 0, stdout: "" });
});

test("--fix on standard input prints the source and leaves the disk alone", () => {
  const cwd = project({ "berth.ts": "// on disk" });
  expect(fieldlint(cwd, ["--fix", "--stdin-filename", "berth.ts"], { input: BERTH })).toMatchObject({ status: 0, stdout: FIXED_BERTH });
  expect(fieldlint(cwd, ["--fix", "--stdin-filename", "berth.ts"], { input: DOSE })).toMatchObject({
    stdout: DOSE,
    stderr: expect.stringContaining("default-before-required"),
  });
  expect(read(cwd, "berth.ts")).toBe("// on disk");
});
