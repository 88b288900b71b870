import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { writeFiles } from "../support/scratch.js";
import { BERTH, BIN, DOSE, FIXED_BERTH, commitAll, fieldlint, findings, git, project, refusal } from "./support.js";

const OVERWRITTEN = "berth.ts:3 error field-overwritten";
const doseIn = (file) => `${file}:2 warn default-before-required`;

function stage(cwd, files) {
  writeFiles(cwd, files);
  git(cwd, ["add", "--", ...Object.keys(files)]);
}

describe("--staged", () => {
  test("checks the index, not the work tree", () => {
    const cwd = commitAll(project({ "dose.ts": DOSE }));
    stage(cwd, { "berth.ts": BERTH, "sound.ts": FIXED_BERTH });
    writeFiles(cwd, { "berth.ts": `\n${FIXED_BERTH}`, "sound.ts": BERTH, "untracked.ts": BERTH });
    expect(findings(cwd, ["--staged"])).toEqual([OVERWRITTEN]);
    expect(fieldlint(cwd, ["--staged"]).stdout).toContain("3 |   depth!: number;");
  });

  test("reads imported files from the index too, and files deleted from the work tree", () => {
    const cwd = commitAll(project());
    stage(cwd, { "berth.ts": BERTH });
    writeFiles(cwd, { "row.ts": "export class Row<T> {}" });
    fs.rmSync(path.join(cwd, "berth.ts"));
    expect(findings(cwd, ["--staged"])).toEqual([OVERWRITTEN]);
  });

  test("passes when nothing relevant is staged", () => {
    const cwd = commitAll(project({ "berth.ts": BERTH, "dose.ts": DOSE }));
    stage(cwd, { "notes.md": "" });
    git(cwd, ["rm", "dose.ts"]);
    expect(findings(cwd, ["--staged"])).toEqual([]);
  });

  test("works before the first commit, from a subfolder, with unusual names", () => {
    const cwd = project();
    git(cwd, ["init"]);
    stage(cwd, { "dose.ts": DOSE, "sub/naïve dose.ts": DOSE });
    expect(findings(path.join(cwd, "sub"), ["--staged"])).toEqual([doseIn("naïve dose.ts")]);
  });

  test("in a hook stops 'git commit --all', which uses an index of its own", () => {
    const cwd = commitAll(project({ "berth.ts": FIXED_BERTH }));
    writeFiles(cwd, { ".git/hooks/pre-commit": `#!/bin/sh\nexec "${process.execPath}" "${BIN}" --staged\n`, "berth.ts": BERTH });
    fs.chmodSync(path.join(cwd, ".git/hooks/pre-commit"), 0o755);
    expect(() => git(cwd, ["commit", "--all", "--message", "Break it"])).toThrow("field-overwritten");
  });
});

describe("--changed", () => {
  test("covers edited and untracked files, but not ignored or deleted ones", () => {
    const cwd = commitAll(project({ ".gitignore": "ignored.ts", "old.ts": DOSE, "gone.ts": DOSE, "berth.ts": FIXED_BERTH }));
    expect(findings(cwd, ["--changed"])).toEqual([]);
    writeFiles(cwd, { "berth.ts": BERTH, "new.ts": DOSE, "ignored.ts": DOSE });
    fs.rmSync(path.join(cwd, "gone.ts"));
    expect(findings(cwd, ["--changed"])).toEqual([OVERWRITTEN, doseIn("new.ts")]);
  });

  test("leaves out what changed only on the other branch", () => {
    const cwd = commitAll(project({ "old.ts": DOSE }));
    git(cwd, ["branch", "topic"]);
    stage(cwd, { "old.ts": "" });
    git(cwd, ["commit", "--message", "Move main on"]);
    git(cwd, ["switch", "topic"]);
    stage(cwd, { "new.ts": DOSE });
    git(cwd, ["commit", "--message", "Add a fault"]);
    expect(findings(cwd, ["--changed", "main"])).toEqual([doseIn("new.ts")]);
  });

  test("refuses what is not a revision", () => {
    const cwd = commitAll(project());
    expect(refusal(cwd, ["--changed", "mian"])).toContain("'mian' is not a git revision.");
    expect(refusal(cwd, ["--changed", "row.ts"])).toContain("Put paths before --changed.");
  });
});

test("outside a repository, or without git, the flag is named", () => {
  expect(refusal(project(), ["--staged"], { env: { LC_ALL: "C" } })).toContain("--staged needs git, which says: not a git repository");
  expect(refusal(project(), ["--changed"], { env: { PATH: "" } })).toContain("--changed needs git, which could not be run");
});
