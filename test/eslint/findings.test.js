import { expect, test } from "vitest";
import { BERTH, DOSE, FIXED_BERTH, fieldlint, read } from "../cli/support.js";
import { configWith, ESLINT, eslintProject, lint, messages, node } from "./support.js";

const POINT = `import { Data, dataclass } from "fieldlint/dataclass";
@dataclass({ frozen: true })
class Point extends Data {
  x!: number;
}
new Point().x = 1;
new Point(1) === new Point(1);
`;

const FILES = {
  "berth.ts": BERTH,
  "dose.ts": DOSE,
  "plain.js":
    "class Row {\n  constructor(values) { Object.assign(this, values); }\n}\nclass Pier extends Row {\n  length;\n}\nnew Pier({ length: 1 });\n",
  "point.ts": POINT,
  // All three shift offsets or columns.
  "windows.ts": `\uFEFF${BERTH.replace("depth", "/* 🚢 */ depth").replaceAll("\n", "\r\n")}`,
};

test("the findings are those of the command line", () => {
  const cwd = eslintProject(FILES);
  const { diagnostics } = JSON.parse(fieldlint(cwd, ["--format", "json"]).stdout);
  expect([...new Set(diagnostics.map(({ file }) => file))]).toEqual(Object.keys(FILES));
  expect(messages(cwd)).toMatchObject(
    diagnostics.map(({ rule, message, help, file, line, column, endLine, endColumn }) => ({
      ruleId: `fieldlint/${rule}`,
      message: [message, help].filter(Boolean).join(" "),
      file,
      line,
      column,
      endLine,
      endColumn,
    })),
  );
});

test("the fixes are those of the command line", () => {
  const [byEslint, byCommand] = [eslintProject(FILES), eslintProject(FILES)];
  expect(lint(byEslint, ["--fix"]).join()).not.toMatch(/berth|windows/);
  fieldlint(byCommand, ["--fix"]);
  expect(read(byEslint, "berth.ts")).toBe(FIXED_BERTH);
  for (const name of Object.keys(FILES)) expect(read(byEslint, name), name).toBe(read(byCommand, name));
});

test("both tools' suppression comments hide a finding, and an unused one is reported", () => {
  const commented = (text, comment) => text.replace("number;", `number; // ${comment}`);
  const cwd = eslintProject({
    "own.ts": commented(BERTH, "fieldlint-disable-line field-overwritten"),
    "theirs.ts": commented(BERTH, "eslint-disable-line fieldlint/field-overwritten"),
    "unused.ts": commented(FIXED_BERTH, "fieldlint-disable-line field-overwritten"),
  });
  expect(lint(cwd)).toEqual(["unused.ts:3 fieldlint/unused-suppression"]);
});

test("the settings' exclusions, rules, overrides and class fields apply", () => {
  const cwd = eslintProject({
    "fieldlint.config.json": {
      exclude: ["generated"],
      rules: { "default-before-required": "off" },
      overrides: [{ files: ["old.ts"], classFields: "assign" }],
    },
    "generated/berth.ts": BERTH.replace("./row", "../row"),
    "dose.ts": DOSE,
    "new.ts": BERTH,
    "old.ts": BERTH,
  });
  expect(lint(cwd)).toEqual(["new.ts:3 fieldlint/field-overwritten"]);
});

test("the settings' transforms apply", () => {
  const cwd = eslintProject({
    "fieldlint.config.json": { transforms: [{ module: "./base", export: "Base", kwOnlyDefault: true }] },
    "base.d.ts": "export declare class Base { constructor(values?: object); }\n",
    "ship.ts": 'import { Base } from "./base.js";\nclass Ship extends Base { declare name: string; }\nnew Ship({});\n',
  });
  expect(lint(cwd)).toEqual(["ship.ts:3 fieldlint/missing-argument"]);
});

test("ESLint's configuration chooses the rules and their severities", () => {
  const rules = { "fieldlint/identity-comparison": "error", "fieldlint/missing-argument": "warn", "fieldlint/frozen-assignment": "off" };
  expect(messages(eslintProject({ "eslint.config.mjs": configWith(rules), "point.ts": POINT }))).toMatchObject([
    { ruleId: "fieldlint/missing-argument", severity: 1 },
    { ruleId: "fieldlint/identity-comparison", severity: 2 },
  ]);
});

test.each([
  [{ exclud: [] }, "exclude"],
  [{ rules: { "field-overwriten": "off" } }, "field-overwritten"],
])("bad settings stop the run and name the cure: %j", (settings, cure) => {
  const { status, stderr } = node(eslintProject({ "fieldlint.config.json": settings }), [ESLINT]);
  expect(status).toBe(2);
  expect(stderr).toContain("fieldlint.config.json");
  expect(stderr).toContain(`'${cure}'`);
});

test("custom rules are not loaded, and the settings and comments may still name them", () => {
  const cwd = eslintProject({
    "fieldlint.config.json": { plugins: ["./house.mjs"], rules: { house: "error" } },
    "house.mjs": 'throw new Error("loaded");\n',
    "berth.ts": `${BERTH}// fieldlint-disable-line house\n`,
  });
  expect(lint(cwd)).toEqual(["berth.ts:3 fieldlint/field-overwritten"]);
});
