import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { BERTH, BIN, DOSE, ENV, FIXED_BERTH, fieldlint, findings, project, read, refusal } from "./support.js";

const NAME = "fieldlint.config.json";

test("settings choose files and levels, and flags win over them", () => {
  const cwd = project({
    [NAME]: {
      exclude: ["old"],
      rules: { "default-before-required": "error" },
      overrides: [{ files: ["test"], rules: { "default-before-required": "off" } }],
    },
    [`web/${NAME}`]: {},
    ...Object.fromEntries(["dose.ts", "old/dose.ts", "test/dose.ts", "web/dose.ts"].map((name) => [name, DOSE])),
  });
  expect(findings(cwd)).toEqual(["dose.ts:2 error default-before-required", "web/dose.ts:2 warn default-before-required"]);
  expect(findings(cwd, ["test", "--rule", "default-before-required=warn"])).toEqual(["test/dose.ts:2 warn default-before-required"]);
  expect(fieldlint(cwd, ["old/dose.ts"])).toMatchObject({
    status: 0,
    stderr: "note: Skipped 'old/dose.ts', which the settings exclude.\n",
  });
});

test("class-field semantics come from the settings, or from the flag", () => {
  const cwd = project({ [NAME]: { classFields: "assign" }, "berth.ts": BERTH });
  expect(findings(cwd)).toEqual([]);
  expect(findings(cwd, ["--class-fields", "define"])).toEqual(["berth.ts:3 error field-overwritten"]);
});

test("a configured transform applies to a module that has no marker", () => {
  const cwd = project({
    [NAME]: { transforms: [{ module: "./lib.js", export: "record", frozenDefault: true }] },
    "lib.d.ts": "export declare function record(target: unknown, context: ClassDecoratorContext): void;",
    "a.ts": 'import { record } from "./lib.js";\n@record\nclass A { x = 0; }\nnew A().x = 1;\n',
  });
  expect(findings(cwd)).toEqual(["a.ts:4 error frozen-assignment"]);
});

test("an unknown rule in the settings is refused with its line", () => {
  expect(refusal(project({ [NAME]: '{ "rules": {\n  "mutable-defaults": "off" } }' }))).toContain(
    `${NAME}:2:3: unknown rule 'mutable-defaults'. Did you mean 'mutable-default'?`,
  );
});

test("comments suppress findings, strings do not, and an idle comment is reported", () => {
  const cwd = project({
    "berth.ts": BERTH.replace("number;", "number; // fieldlint-disable-line field-overwritten -- on purpose"),
    "dose.ts": `export const text = "/* fieldlint-disable */";\n${DOSE}`,
    "idle.ts": "// fieldlint-disable-next-line field-overwritten\nexport const one = 1;\n",
  });
  expect(findings(cwd)).toEqual(["dose.ts:3 warn default-before-required", expect.stringMatching(/^idle\.ts:1 \w+ unused-suppression$/)]);
});

describe("a plugin", () => {
  const withPlugin = (source, settings = {}) =>
    project({ [NAME]: { plugins: ["./plugin.mjs"], include: ["berth.ts"], ...settings }, "plugin.mjs": source, "berth.ts": FIXED_BERTH });
  const rule = (body) => `export default [{ id: "team/names", summary: "Names.", check(cls, report) { ${body} } }];`;

  test("adds a rule that can be listed and configured", () => {
    const cwd = withPlugin(rule("report({ message: cls.name, primary: cls.location });"), { rules: { "team/names": "warn" } });
    expect(findings(cwd)).toEqual(["berth.ts:2 warn team/names"]);
    expect(fieldlint(cwd, ["rules"]).stdout).toMatch(/^team\/names +warn +Names\.$/m);
  });

  test("whose fix would break the file does not get it written", () => {
    const cwd = withPlugin(
      rule('report({ message: "m", primary: cls.location, fix: { description: "d", edits: [{ start: 0, end: 0, text: "{{" }] } });'),
    );
    expect(fieldlint(cwd, ["--fix"])).toMatchObject({ status: 1, stderr: "note: Did not fix 'berth.ts': the result would not parse.\n" });
    expect(read(cwd, "berth.ts")).toBe(FIXED_BERTH);
  });

  test.each([
    [rule('throw new Error("out of cheese");'), /team\/names.*out of cheese/],
    ['throw new Error("no licence");', /'\.\/plugin\.mjs' failed to load: no licence/],
    ["export const rule = 1;", /exports no rule/],
    ['export default { id: "x", summary: "X." };', /no 'check' function/],
    ['export default { id: "keyword-only", summary: "X.", check() {} };', /'keyword-only', which already exists/],
  ])("that is faulty exits 2: %s", (source, message) => {
    expect(refusal(withPlugin(source))).toMatch(message);
  });

  test("that is missing exits 2", () => {
    expect(refusal(project({ [NAME]: { plugins: ["./gone.js"] } }))).toContain("the plugin './gone.js' was not found.");
  });

  test("that never returns can be interrupted, leaving no process and no file", async () => {
    const cwd = withPlugin(
      `import fs from "node:fs";\n${rule('fs.writeSync(1, "busy"); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);')}`,
    );
    const before = fs.readdirSync(cwd);
    const child = spawn(process.execPath, [BIN, "--fix"], { cwd, env: ENV });
    child.stdout.once("data", () => child.kill("SIGINT"));
    // The compiler shares stderr, so it closes only once both processes have ended.
    const [stderr, [, signal]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
    expect({ signal, stderr: stderr.join(""), files: fs.readdirSync(cwd) }).toEqual({ signal: "SIGINT", stderr: "", files: before });
  });
});
