import { describe, expect, test } from "vitest";
import { root } from "../support/scratch.js";
import { BERTH, DOSE, fieldlint, folderWith, project, read, refusal } from "./support.js";

describe("explain", () => {
  test("prints the transform, the fields and the timeline of one class", () => {
    const { status, stdout } = fieldlint(project({ "berth.ts": BERTH + DOSE }), ["explain", "berth.ts", "Berth"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^class Berth +berth\.ts:2:14\n.*inferred from the code[^]*depth: number[^]*1\. +Row .*row\.ts:3:5\n +2\. +Berth .*berth\.ts:3:3/,
    );
    expect(stdout).not.toContain("Dose");
  });

  test("gives JSON for every class of a file", () => {
    const { stdout } = fieldlint(project({ "berth.ts": BERTH + DOSE }), [
      "explain",
      "berth.ts",
      "--format",
      "json",
      "--class-fields",
      "assign",
    ]);
    const depth = { name: "depth", argument: "depth", type: "number", init: true, declaredIn: "Berth" };
    expect(JSON.parse(stdout)).toMatchObject({
      version: 1,
      classes: [
        { name: "Berth", frozen: false, classFields: "assign", fields: [depth], location: { file: "berth.ts", line: 2 } },
        { name: "Dose" },
      ],
    });
  });

  test.each([
    [[], "fieldlint explain FILE [CLASS]"],
    [["gone.ts"], "'gone.ts' does not exist."],
    [["."], "'.' is not a file."],
    [["models.py"], "pyright or mypy"],
    [["row.ts", "Rwo"], "'row.ts' has no class 'Rwo'. Did you mean 'Row'?"],
  ])("refuses %j", (args, message) => {
    expect(refusal(project({ "models.py": "" }), ["explain", ...args])).toContain(message);
  });
});

describe("rules", () => {
  test("lists each rule with its level", () => {
    const { stdout } = fieldlint(folderWith({ "fieldlint.config.json": { rules: { "keyword-only": "warn" } } }), ["rules"]);
    for (const line of [/^field-overwritten +error +\S/m, /^identity-comparison +off /m, /^keyword-only +warn /m])
      expect(stdout).toMatch(line);
  });

  test("prints a page, and suggests the nearest name", () => {
    const cwd = folderWith({});
    expect(fieldlint(cwd, ["rules", "mutable-default"]).stdout).toBe(read(root, "rules/mutable-default.md"));
    expect(refusal(cwd, ["rules", "mutable"])).toContain("Did you mean 'mutable-default'?");
  });
});
