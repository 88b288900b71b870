import { expect, test } from "vitest";
import { fieldlint, findings, project } from "./support.js";

const headings = (report) => report.match(/^(error|warning)\[.*/gm);

test("one cause in a class is shown once with its fields, and stays a finding for each", () => {
  const cwd = project({
    "berth.ts": `import { Row } from "./row.js";
export class Berth extends Row<Berth> {
  depth!: number;
  value!: number;
  width!: number; // fieldlint-disable-line field-overwritten
  the!: string;
  boats = 0;
}
export class Quay extends Row<Quay> {
  length!: number;
}
class Tide {
  high = 1;
  low = 0;
  constructor() { Object.freeze(this); }
}
new Tide().high = 2;
new Tide().low = 2;
`,
  });
  const { stdout } = fieldlint(cwd);
  expect(headings(stdout).map((line) => /'(\w+)'/.exec(line)[1])).toEqual(["depth", "boats", "length", "high", "low"]);
  expect(stdout.match(/= also: .*/g)).toEqual(["= also: The same holds for 2 more fields: 'value' (line 4), 'the' (line 6)."]);
  expect(stdout).toContain("Found 6 errors and 1 warning");
  expect(findings(cwd)).toHaveLength(7);
});

test("many files that do not parse are folded under their folder, and the offered exclude drops them", () => {
  const broken = (folder, names) => [...names].map((name) => [`${folder}/${name}/index.ts`, "class {{"]);
  const files = Object.fromEntries([...broken("app/test/cases", "abcdef"), ...broken("app/src", "gh")]);
  const { stdout } = fieldlint(`${project({ ...files, "fieldlint.config.json": {} })}/app`);
  expect(headings(stdout)).toEqual([
    expect.stringContaining("The file does not parse"),
    expect.stringContaining("The file does not parse"),
    expect.stringContaining("6 files under 'test/cases' do not parse"),
  ]);
  const [, setting] = /add (.*) to '..\/fieldlint.config.json'/.exec(stdout);
  expect(findings(project({ ...files, "fieldlint.config.json": `{ ${setting} }` }))).toHaveLength(2);
});
