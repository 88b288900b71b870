import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { FieldlintError, check } from "../../src/index.ts";
import { BERTH, DOSE, FIXED_BERTH, fieldlint, project, read } from "../cli/support.js";

test("returns what the JSON format prints", async () => {
  const cwd = project({ "berth.ts": BERTH, "dose.ts": DOSE });
  expect(await check({ cwd })).toEqual({ ...JSON.parse(fieldlint(cwd, ["--format", "json"]).stdout), notes: [], fixedFiles: [] });
});

test("checks given contents in place of the disk", async () => {
  const { diagnostics } = await check({
    cwd: project({ "berth.ts": FIXED_BERTH, "dose.ts": DOSE }),
    contents: { "berth.ts": BERTH, "dose.ts": null },
  });
  expect(diagnostics).toMatchObject([{ file: "berth.ts", rule: "field-overwritten" }]);
});

test("writes fixes and names the files", async () => {
  const cwd = project({ "berth.ts": BERTH });
  expect(await check({ cwd, fix: true })).toMatchObject({ diagnostics: [], fixedFiles: ["berth.ts"] });
  expect(read(cwd, "berth.ts")).toBe(FIXED_BERTH);
});

test.each([
  [{ paths: ["scr"] }, "'scr' does not exist."],
  [{ path: ["src"] }, "check() has no option 'path'. Did you mean 'paths'?"],
  [{ paths: "src" }, "'paths' must be of type array, not string."],
  [{ rules: { "keyword-only": 2 } }, "The level of 'keyword-only' must be"],
  [{ fix: true, contents: {} }, "cannot be used with 'contents'"],
])("rejects %j", async (options, message) => {
  const error = await check({ cwd: project(), ...options }).catch((reason) => reason);
  expect(error).toBeInstanceOf(FieldlintError);
  expect(error.message).toContain(message);
});

const CHILDREN = `/proc/${process.pid}/task/${process.pid}/children`;

test.runIf(fs.existsSync(CHILDREN))("leaves no child process, even when it fails", async () => {
  await check({ cwd: project({ "berth.ts": BERTH }) });
  await expect(check({ cwd: project({ "tsconfig.json": "{ not json" }) })).rejects.toThrow("tsconfig.json");
  await vi.waitFor(() => expect(fs.readFileSync(CHILDREN, "utf8")).toBe(""), { timeout: 60_000 });
});
