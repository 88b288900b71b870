import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import rule from "../../rules/field-overwritten.ts";
import { check, IncompleteCheckError } from "../../src/index.ts";
import { alteredCommand } from "../support/altered-command.js";
import { BERTH, project } from "./support.js";

const FILES = { "a.ts": BERTH, "b.ts": "export class Cursed {}\n", "c.ts": BERTH };
const NOTE = "Skipped 'b.ts': an internal error stopped its check (planted).";

const PLANT = `import { builtinRules as planted } from "../../rules/index.js";
planted.push({ id: "planted", summary: "", check({ name }) { if (name === "Cursed") throw new TypeError("planted"); } });`;

const run = alteredCommand({
  plugins: [
    {
      name: "plant-fault",
      setup: ({ onLoad }) =>
        onLoad({ filter: /engine\/run-check\.ts$/ }, (file) => ({ contents: fs.readFileSync(file.path, "utf8") + PLANT, loader: "ts" })),
    },
  ],
});

test("an internal error skips its file by name, reports the others and exits 2", () => {
  const { status, stdout, stderr } = run(project(FILES), []);
  expect(stdout.match(/(?<=--> ).*/g)).toEqual(["a.ts:3:3", "c.ts:3:3"]);
  expect(stdout).toContain("The check is incomplete: an internal error occurred.");
  expect(stderr).toContain(`note: ${NOTE}`);
  expect(status).toBe(2);
});

test("with nothing else found it still exits 2, tells SARIF, and records no baseline", () => {
  const cwd = project({ "b.ts": FILES["b.ts"] });
  const { status, stdout } = run(cwd, ["--format=sarif", "--baseline=known.json", "--update-baseline"]);
  expect(JSON.parse(stdout).runs[0].invocations).toEqual([
    { executionSuccessful: false, toolExecutionNotifications: [{ level: "error", message: { text: NOTE } }] },
  ]);
  expect(status).toBe(2);
  expect(fs.existsSync(path.join(cwd, "known.json"))).toBe(false);
});

test("check() rejects, with what it found in the other files", async () => {
  const { check: original } = rule;
  const spy = vi.spyOn(rule, "check").mockImplementation((cls, report) => {
    if (cls.name === "Cursed") throw new TypeError("planted");
    original(cls, report);
  });
  onTestFinished(() => spy.mockRestore());
  const error = await check({ cwd: project(FILES) }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(IncompleteCheckError);
  expect(error.result).toMatchObject({ complete: false, notes: [NOTE], diagnostics: [{ file: "a.ts" }, { file: "c.ts" }] });
});
