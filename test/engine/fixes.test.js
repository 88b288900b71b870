import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { applyFixes } from "../../src/engine/apply-fixes.ts";
import { writeFiles } from "../../src/engine/write-files.ts";
import { folderWith, read } from "../cli/support.js";

const fix = (...edits) => ({ description: "", edits: edits.map(([start, end, text]) => ({ start, end, text })) });

describe("applyFixes", () => {
  test("applies fixes that interleave, and leaves out the whole of one that overlaps", () => {
    expect(applyFixes("abcdefgh", [fix([6, 7, "G"], [0, 0, "<"]), fix([2, 3, "C"]), fix([4, 5, "E"], [6, 8, "!"])])).toEqual({
      text: "<abCdefGh",
      applied: 2,
    });
  });

  test("makes one insertion where two findings offer the same", () => {
    expect(applyFixes("x", [fix([0, 0, "declare "]), fix([0, 0, "declare "])])).toEqual({ text: "declare x", applied: 1 });
  });

  test("ignores a fix that changes nothing or lies outside the text", () => {
    expect(applyFixes("abc", [fix(), fix([0, 1, "a"]), fix([2, 9, ""]), fix([2, 1, ""]), fix([-1, 1, ""])])).toEqual({
      text: "abc",
      applied: 0,
    });
  });

  test("gives inserted lines the file's line ends", () => {
    expect(applyFixes("a\r\nb", [fix([3, 3, "x\n"])]).text).toBe("a\r\nx\r\nb");
  });
});

describe("writeFiles", () => {
  const change = (folder, name, before) => ({ file: path.join(folder, name), before: Buffer.from(before), after: Buffer.from("new") });

  test("keeps the mode, and writes through a link", () => {
    const folder = folderWith({ "real.ts": "old" });
    fs.chmodSync(path.join(folder, "real.ts"), 0o775);
    fs.symlinkSync("real.ts", path.join(folder, "link.ts"));
    writeFiles([change(folder, "link.ts", "old")], folder);
    expect(read(folder, "real.ts")).toBe("new");
    expect(fs.statSync(path.join(folder, "real.ts")).mode & 0o777).toBe(0o775);
    expect(fs.readlinkSync(path.join(folder, "link.ts"))).toBe("real.ts");
  });

  test("writes nothing when one file was edited meanwhile", () => {
    const folder = folderWith({ "a.ts": "old", "b.ts": "edited" });
    expect(() => writeFiles([change(folder, "a.ts", "old"), change(folder, "b.ts", "old")], folder)).toThrow(
      "Cannot write 'b.ts': it changed during the check.",
    );
    expect(fs.readdirSync(folder).map((name) => read(folder, name))).toEqual(["old", "edited"]);
  });
});
