import fs from "node:fs";
import { expect, test } from "vitest";
import { check } from "../../src/index.ts";
import { folderWith } from "../cli/support.js";
import { ASSIGN, DEFINE, WHOLE, outcome } from "./support.js";

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
const MARKED = {
  "UTF-8 with a BOM": (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "UTF-16LE with CRLF": (text) => utf16(text.replaceAll("\n", "\r\n")),
  "UTF-16BE": (text) => utf16(text).swap16(),
};
const CASES = [
  ["UTF-8", "é港😀", (text) => text],
  ...Object.entries(MARKED).map(([name, encode]) => [name, "é港😀", encode]),
  ["Latin-1", "é£ñ", (text) => Buffer.from(text, "latin1")],
];

test.each(CASES)("lines and columns are right in %s", async (_, word, encode) => {
  const row = `// ${word}\nexport class Row<T> {\n  constructor(values: Partial<T>) { /* ${word} */ Object.assign(this, values); }\n}\n`;
  const berth = `import { Row } from "./row"; // ${word}\nexport class Berth extends Row<Berth> {\n  /* ${word} */ größe!: number;\n}\n`;
  const cwd = folderWith({
    "tsconfig.json": DEFINE,
    "row.ts": encode(row),
    "berth.ts": encode(berth),
    "torn.ts": encode(`// ${word}\nconst text = "${word}" +;\n`),
    "other.ts": "export {};",
  });
  const at = (file, column) => ({ file, line: 3, column: column + word.length });
  const fault = {
    ...at("berth.ts", 10),
    endColumn: 15 + word.length,
    message: expect.stringContaining("größe"),
    related: [at("row.ts", 44)],
  };
  expect((await check({ cwd })).diagnostics).toMatchObject([fault, { rule: "syntax-error", line: 2, column: 18 + word.length }]);
  // Here the base class is read only because it is imported.
  expect((await check({ cwd, paths: ["berth.ts"] })).diagnostics).toMatchObject([fault]);
});

test.each(Object.entries(MARKED))("a tsconfig and its base are read in %s", async (_, encode) => {
  const files = {
    "tsconfig.json": encode('{\n  // Shared.\n  "extends": "./base.json"\n}\n'),
    "base.json": encode(JSON.stringify(ASSIGN, null, 2)),
  };
  expect(await outcome(folderWith({ ...files, "a.ts": WHOLE }))).toEqual([]);
});

test.each(["", "\uFEFF"])("a stray byte in a comment leaves the rest UTF-8, and a fix keeps it (mark: %j)", async (mark) => {
  const withStray = (code) => Buffer.concat([Buffer.from(`${mark}// 😀 caf`), Buffer.of(0xe9), Buffer.from(`\n${code}`)]);
  const cwd = folderWith({ "a.ts": withStray(WHOLE.replace("depth", "größe")) });
  expect((await check({ cwd })).diagnostics).toMatchObject([{ subject: "Berth.größe", line: 8, column: 3 }]);
  await check({ cwd, fix: true });
  expect(fs.readFileSync(`${cwd}/a.ts`)).toEqual(withStray(WHOLE.replace("depth!", "declare größe")));
});

test("a finding's subject keeps letters outside ASCII", async () => {
  const { diagnostics } = await check({ cwd: folderWith({ "a.ts": WHOLE.replace("depth", "größe") }) });
  expect(diagnostics).toMatchObject([{ subject: "Berth.größe" }]);
});
