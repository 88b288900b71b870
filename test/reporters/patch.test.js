import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { encodeSource } from "../../src/workspace/source-text.ts";
import { patch } from "../../src/reporters/patch.ts";
import { folderWith, git } from "../cli/support.js";

const TEXT = `old é\n${"same\n".repeat(10)}old`;

test.each([
  ["plain.ts", "utf8", `${TEXT}\n`],
  ["no final line end.ts", "utf8", TEXT],
  ['[id]/naïve "x".ts', "utf8-bom", TEXT],
  ["crlf.ts", "utf8", `${TEXT}\n`.replaceAll("\n", "\r\n")],
  ["cr.ts", "utf8", TEXT.replaceAll("\n", "\r")],
  ["latin1.ts", "latin1", TEXT],
  ["utf16le.ts", "utf16le", `${TEXT}\n`],
  ["utf16be.ts", "utf16be", `${TEXT}\n`],
])("git applies the patch of %s from a subfolder", (name, encoding, text) => {
  const before = encodeSource({ text, encoding });
  const after = encodeSource({ text: text.replaceAll("old", "new"), encoding });
  const repository = folderWith({ [`web/${name}`]: before });
  git(repository, ["init"]);
  const cwd = path.join(repository, "web");
  const file = path.join(cwd, name);
  git(cwd, ["apply"], patch([{ file, before, after }], cwd));
  expect(fs.readFileSync(file)).toEqual(after);
});
