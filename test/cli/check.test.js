import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { FLAGS } from "../../src/cli/flags.ts";
import { root } from "../support/scratch.js";
import { BERTH, BIN, DOSE, ENV, ROW, TSCONFIG, fieldlint, findings, folderWith, project, read, refusal } from "./support.js";

const OVERWRITTEN = "berth.ts:3 error field-overwritten";

describe("a check", () => {
  test("shows a fault with its cause, in plain text on a pipe, and exits 1", () => {
    const { status, stdout, stderr } = fieldlint(project({ "berth.ts": BERTH }));
    expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
    expect(stdout).toMatch(/^error\[field-overwritten\]: [^]*--> berth\.ts:3:3\n[^]*::: row\.ts:3:5\n[^]*Found 1 error/);
    expect(stdout).not.toContain("\u001b");
  });

  test("passes sound code, in colour when that is forced", () => {
    const { status, stdout } = fieldlint(project(), [], { env: { FORCE_COLOR: "1" } });
    expect(status).toBe(0);
    expect(stdout).toContain("\u001b[32mNo problems found");
  });

  test("gives JSON with every key", () => {
    const span = { line: 3, column: 3, endLine: 3, endColumn: 8 };
    expect(JSON.parse(fieldlint(project({ "berth.ts": BERTH, "dose.ts": DOSE }), ["--format", "json"]).stdout)).toMatchObject({
      version: 1,
      diagnostics: [
        {
          rule: "field-overwritten",
          severity: "error",
          file: "berth.ts",
          ...span,
          related: [{ file: "row.ts", line: 3, message: expect.any(String) }],
          help: expect.any(String),
        },
        { rule: "default-before-required", severity: "warn", file: "dose.ts", fix: null },
      ],
      summary: { files: 3, classes: 3, errors: 1, warnings: 1 },
    });
  });

  test("fails on warnings only above --max-warnings, even when --quiet hides them", () => {
    const cwd = project({ "dose.ts": DOSE });
    expect(fieldlint(cwd, ["--max-warnings", "1"]).status).toBe(0);
    const { status, stdout, stderr } = fieldlint(cwd, ["--quiet", "--max-warnings", "0", "--format", "compact"]);
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(stderr).toContain("Too many warnings: 1");
  });

  test("reports a file that does not parse, and still checks the rest", () => {
    expect(findings(project({ "berth.ts": BERTH, "torn.ts": "class {{" }))).toEqual([OVERWRITTEN, "torn.ts:1 error syntax-error"]);
  });

  test("notes an unresolved import on stderr", () => {
    const { status, stderr } = fieldlint(
      project({ "a.ts": 'import { Base } from "not-installed";\nexport class A extends Base { x = 1; }' }),
    );
    expect(status).toBe(0);
    expect(stderr).toMatch(/^note: .*not-installed.*\n$/);
  });

  test("with --project and no paths covers the tsconfig's folder", () => {
    const cwd = folderWith({ "api/tsconfig.json": TSCONFIG, "api/row.ts": ROW, "api/berth.ts": BERTH, "dose.ts": DOSE });
    expect(findings(cwd, ["--project", "api/tsconfig.json"])).toEqual([`api/${OVERWRITTEN}`]);
  });

  test("reads standard input as a file, whether or not that exists", () => {
    const cwd = project({ "berth.ts": "", "dose.ts": DOSE });
    expect(findings(cwd, ["--stdin-filename", "berth.ts"], { input: BERTH })).toEqual([OVERWRITTEN]);
    expect(findings(cwd, ["--stdin-filename", "new.ts"], { input: BERTH })).toEqual(["new.ts:3 error field-overwritten"]);
    expect(findings(cwd, ["--stdin-filename", "dose.ts"], { input: "" })).toEqual([]);
  });

  test("gives CI paths from the root of the checkout", () => {
    const workspace = folderWith({ "api/tsconfig.json": TSCONFIG, "api/row.ts": ROW, "api/berth.ts": BERTH });
    const run = (format) => fieldlint(path.join(workspace, "api"), ["--format", format], { env: { GITHUB_WORKSPACE: workspace } }).stdout;
    expect(run("github")).toMatch(/^::error file=api\/berth\.ts,line=3,/);
    const [{ tool, results }] = JSON.parse(run("sarif")).runs;
    expect(tool.driver.rules[results[0].ruleIndex].help.markdown).toContain(
      read(root, "rules/field-overwritten.md").split("## Wrong")[1].split("\n## Right")[0],
    );
  });
});

describe("bad input exits 2 with one message", () => {
  test.each([
    [["--fixx"], {}, "Did you mean '--fix'?"],
    [["--rule", "field-overwriten=off"], {}, "unknown rule 'field-overwriten'. Did you mean 'field-overwritten'?"],
    [["row.ts", "gone.ts"], {}, "'gone.ts' does not exist."],
    [["--project", "gone.json"], {}, "gone.json"],
    [["--config", "gone.json"], {}, "Cannot read the settings file 'gone.json'"],
    [[], { "tsconfig.json": "{ not json" }, "tsconfig.json"],
    [["models.py"], { "models.py": "" }, "fieldlint checks TypeScript and JavaScript; pyright or mypy check Python's dataclasses."],
    [["app"], { "app/models.py": "" }, "pyright or mypy"],
    [["docs"], { "docs/a.md": "" }, "Nothing to check: no TypeScript or JavaScript file in 'docs'."],
    [[], { "fieldlint.config.json": { include: ["scr"] } }, "'include' and 'exclude' leave no file"],
    [["explian", "row.ts"], {}, "Did you mean 'fieldlint explain'?"],
    [["check", "."], {}, "Checking needs no command"],
    [["-"], {}, "--stdin-filename"],
  ])("%j with %j", (args, files, message) => {
    expect(refusal(project(files), args)).toContain(message);
  });
});

describe("output", () => {
  const manyFaults = () =>
    project({
      "berth.ts": BERTH.replace("  depth!: number;\n", Array.from({ length: 600 }, (_, index) => `  depth${index}!: number;\n`).join("")),
    });

  test("larger than a pipe's buffer arrives whole", () => {
    expect(findings(manyFaults())).toHaveLength(600);
  });

  test("to a reader that has gone ends quietly, with the check's own exit code", async () => {
    const child = spawn(process.execPath, [BIN], { cwd: manyFaults(), env: ENV });
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
    expect({ status, stderr }).toEqual({ status: 1, stderr: [] });
  });

  test.runIf(fs.existsSync("/dev/full"))("to a full disk exits 2", () => {
    const full = fs.openSync("/dev/full", "w");
    const { status, stderr } = fieldlint(project(), [], { stdio: ["ignore", full, "pipe"] });
    fs.closeSync(full);
    expect({ status, stderr }).toEqual({ status: 2, stderr: "fieldlint: Cannot write the report: no space left on device.\n" });
  });
});

test("--help and the manual name every flag, and --version is the package's", () => {
  const help = fieldlint(root, ["--help"]).stdout;
  for (const name of Object.keys(FLAGS)) {
    expect(help).toContain(`--${name}`);
    expect(read(root, "docs/cli.md")).toContain(`\`--${name}`);
  }
  expect(fieldlint(root, ["--version"]).stdout).toBe(`${JSON.parse(read(root, "package.json")).version}\n`);
});
