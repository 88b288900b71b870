import { describe, expect, test } from "vitest";
import { cacheLines } from "../../src/engine/lines.ts";
import { REPORTERS } from "../../src/reporters/index.ts";
import { PLAIN } from "../../src/reporters/palette.ts";

const SOURCES = { "/app/row.ts": `${"\n".repeat(9)}  Object.assign(this, v);\n` };
const DIAGNOSTIC = {
  rule: "field-overwritten",
  severity: "error",
  message: "'depth' is reset.",
  file: "berth.ts",
  line: 2,
  column: 3,
  endLine: 2,
  endColumn: 8,
  related: [{ file: "row.ts", line: 10, column: 3, endLine: 10, endColumn: 25, message: "stored here" }],
  help: "Declare it.",
  fix: { description: "Add 'declare'.", edits: [{ start: 16, end: 16, text: "declare ", line: 2, column: 3, endLine: 2, endColumn: 3 }] },
  subject: "Berth.depth",
};

function render(format, changes = [{}], { source = "class Berth {\n  depth!: number;\n}\n", checkout = "/app", page } = {}) {
  return REPORTERS[format]({
    diagnostics: changes.map((change) => ({ ...DIAGNOSTIC, ...change })),
    summary: { files: 2, classes: 1, errors: changes.length, warnings: 0 },
    notes: [],
    classOf: () => undefined,
    baselined: 0,
    linesOf: cacheLines((file) => SOURCES[file] ?? source),
    cwd: "/app",
    checkout,
    rules: [
      { id: "other", summary: "Other.", severity: "off" },
      { id: "field-overwritten", summary: "A field is reset." },
    ],
    pageOf: (id) => page ?? `# ${id}`,
    version: "1.2.3",
    palette: PLAIN,
  });
}

describe("pretty", () => {
  test("shows the place, the code, the cause, the way out and a summary", () => {
    expect(render("pretty")).toBe(`error[field-overwritten]: 'depth' is reset.
  --> berth.ts:2:3
   |
 2 |   depth!: number;
   |   ^^^^^
  ::: row.ts:10:3
   |
10 |   Object.assign(this, v);
   |   ---------------------- stored here
   |
   = help: Declare it.
   = fix: Add 'declare'.

Found 1 error (checked 2 files, 1 class). 1 can be fixed with --fix.
`);
  });

  test("underlines the right cells after tabs and wide characters", () => {
    expect(render("pretty", [{ column: 5, endColumn: 7 }], { source: "\n\t名前 深さ = 1" })).toContain(
      " 2 |     名前 深さ = 1\n   |          ^^^^\n",
    );
  });

  test("cuts a minified line down to the finding", () => {
    const source = `\n${"a;".repeat(5000)}depth${";b".repeat(5000)}`;
    const [code, underline] = render("pretty", [{ column: 10_001, endColumn: 10_006 }], { source })
      .split("\n")
      .slice(3);
    expect(code.length).toBeLessThan(160);
    expect(underline.indexOf("^^^^^")).toBe(code.indexOf("depth"));
  });
});

test("compact gives one line for a finding and nothing for none", () => {
  expect(render("compact")).toBe("berth.ts:2:3: error[field-overwritten] 'depth' is reset.\n");
  expect(render("compact", [])).toBe("");
});

test("github gives an annotation with escaped properties", () => {
  expect(render("github", [{ file: "a,b%.ts", severity: "warn", related: [] }])).toBe(
    "::warning file=a%2Cb%25.ts,line=2,endLine=2,col=3,endColumn=8,title=fieldlint (field-overwritten)::a,b%25.ts:2:3: 'depth' is reset.%0Ahelp: Declare it.\n",
  );
});

test("sarif has rule metadata, related locations, fixes and encoded paths", () => {
  const { version, runs } = JSON.parse(render("sarif", [{ file: "[id]/a b.ts" }]));
  const [{ tool, results }] = runs;
  expect(version).toBe("2.1.0");
  expect(tool.driver.rules[results[0].ruleIndex]).toMatchObject({
    id: "field-overwritten",
    help: { markdown: "# field-overwritten" },
    defaultConfiguration: { level: "error" },
  });
  expect(results[0]).toMatchObject({
    level: "error",
    locations: [
      { physicalLocation: { artifactLocation: { uri: "%5Bid%5D/a%20b.ts" }, region: { startLine: 2, startColumn: 3, endColumn: 8 } } },
    ],
    relatedLocations: [{ message: { text: "stored here" }, physicalLocation: { region: { startLine: 10 } } }],
    fixes: [{ artifactChanges: [{ replacements: [{ insertedContent: { text: "declare " } }] }] }],
    partialFingerprints: { "fieldlint/v1": expect.stringMatching(/^\w{32}$/) },
  });
});

test("sarif doubles braces, and its help links to nothing that it cannot reach", () => {
  const page = "See [markers](../docs/transforms.md#options) and [the PEP](https://example.com/pep).";
  const [{ tool, results }] = JSON.parse(render("sarif", [{ message: "It takes '{ a: number; }'." }], { page })).runs;
  expect(results[0].message.text).toContain("It takes '{{ a: number; }}'.");
  expect(tool.driver.rules[0].help.markdown).toBe(
    "See markers (`docs/transforms.md` in the fieldlint package) and [the PEP](https://example.com/pep).",
  );
});

test("a Unicode line separator ends no line", () => {
  expect(cacheLines(() => '"a\u2028b\u2029";\nc')("a.ts").lineAt(8)).toBe(2);
});

test("gitlab fingerprints are unique and survive moved lines, and paths start at the checkout", () => {
  const issues = (...lines) =>
    JSON.parse(
      render(
        "gitlab",
        lines.map((line) => ({ line, endLine: line })),
        { checkout: "/" },
      ),
    );
  const [first, second] = issues(2, 3);
  expect(first).toMatchObject({
    check_name: "field-overwritten",
    severity: "major",
    location: { path: "app/berth.ts", lines: { begin: 2 } },
  });
  expect(first.fingerprint).not.toBe(second.fingerprint);
  expect(issues(7, 9).map(({ fingerprint }) => fingerprint)).toEqual([first.fingerprint, second.fingerprint]);
});

describe("text from the checked code stays text", () => {
  const odd = "::notice::a\n::notice::b\r\u001b[2J\u009b2J\u202e##[group]";
  const change = { file: `${odd}.ts`, message: odd, help: odd, subject: odd, related: [{ ...DIAGNOSTIC.related[0], message: odd }] };

  test.each(Object.keys(REPORTERS))("in %s", (format) => {
    const output = render(format, [change], { source: `\n  ${odd.replace(/[\r\n]/g, "")}` });
    for (const forbidden of ["\r", "\u001b", "\u009b", "\u202e", "##["]) expect(output).not.toContain(forbidden);
    expect(output).not.toMatch(/^\s*::notice/m);
  });

  test("and JSON still reads back unchanged", () => {
    expect(JSON.parse(render("json", [change])).diagnostics).toEqual([{ ...DIAGNOSTIC, ...change }]);
  });
});
