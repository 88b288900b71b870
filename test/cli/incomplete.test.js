import { expect, test } from "vitest";
import { outcome } from "../project/support.js";
import { fieldlint, project, refusal } from "./support.js";

const USER = 'import { Model } from "sequelize";\nexport class User extends Model {\n  name!: string;\n}\n';
const NOT_INSTALLED = expect.stringContaining("'sequelize' is imported (by 'user.ts') but not installed");

test("a modelled library that is not installed is named, and the run does not look clean", () => {
  const cwd = project({ "user.ts": `${USER}import { a } from "aaa";\n` });
  const { status, stdout, stderr } = fieldlint(cwd);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Found nothing in what could be checked .* incomplete: 'sequelize' is not installed; 1 import does not resolve/);
  expect(stderr.trim().split("\n")).toEqual([NOT_INSTALLED, expect.stringContaining("('aaa')")]);
  expect(fieldlint(cwd, ["explain", "user.ts"]).stdout).toContain("none found, but 'sequelize' is not installed");
});

test("a missing library is named when only a subclass is checked, and not for a file that has nothing to do with it", async () => {
  const admin = 'import { User } from "./user.js";\nexport class Admin extends User {}\n';
  const cwd = project({ "user.ts": USER, "admin.ts": admin });
  expect(await outcome(cwd, { paths: ["admin.ts"] })).toEqual([NOT_INSTALLED]);
  expect(await outcome(cwd, { paths: ["row.ts"] })).toEqual([]);
});

test("--fail-on-incomplete exits 2 after the report, and only for an incomplete check", () => {
  const { status, stdout } = fieldlint(project({ "user.ts": USER }), ["--fail-on-incomplete", "--format=json"]);
  expect(JSON.parse(stdout)).toMatchObject({ complete: false, notes: [NOT_INSTALLED] });
  expect(status).toBe(2);
  expect(fieldlint(project(), ["--fail-on-incomplete"])).toMatchObject({ status: 0, stderr: "" });
});

test("Plug'n'Play gets one note that says what to change, and Yarn's own files are not checked", async () => {
  const cwd = project({ ".pnp.cjs": "class {{", ".yarn/releases/yarn.cjs": "class {{", "user.ts": `${USER}import { a } from "other";\n` });
  expect(await outcome(cwd)).toEqual([expect.stringContaining("nodeLinker: node-modules")]);
});

test("text that looks like an import is not listed, however many imports are missing", async () => {
  const real = Array.from({ length: 70 }, (_, index) => `import * as m${index} from "m${index}";`).join("\n");
  const cwd = project({ "a.ts": `${real}\nexport const code = (name: string) => \`import { a } from '\${name}';\`;` });
  expect(await outcome(cwd)).toEqual([expect.stringContaining("70 imports do not resolve ('m0', ")]);
});

test("an empty specifier leads nowhere, and the imports beside it are still followed", async () => {
  const cwd = project({
    "empty.js": '/// <reference types="" />\nconst Base = require("");\nclass Odd extends Base {\n  size;\n}\n',
    "base.ts": "export class Base {\n  constructor(values: { size: number }) {\n    Object.assign(this, values);\n  }\n}\n",
    "box.ts": 'import "";\nimport { Base } from "./base.js";\nexport class Box extends Base {\n  size!: number;\n}\n',
  });
  expect(await outcome(cwd)).toContain("box.ts:4:3 field-overwritten");
});

test("a Node that is too old is named", () => {
  const cwd = project({ "older.cjs": "delete process.getBuiltinModule;" });
  const env = { NODE_OPTIONS: "--require ./older.cjs" };
  expect(refusal(cwd, ["--staged"], { env })).toContain(`Node ${process.versions.node} cannot run fieldlint`);
});
