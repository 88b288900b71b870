import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { BERTH, ENV, read, ROW, TSCONFIG } from "../cli/support.js";
import { edit, eslintProject, lint } from "./support.js";

const watched = { env: { ...ENV, NODE_OPTIONS: `--import=${new URL("watch-compiler.js", import.meta.url)}` } };
const recordIn = (cwd) => JSON.parse(read(cwd, "compiler.json"));
const berthsIn = (folder) =>
  Object.fromEntries(
    Array.from({ length: 20 }, (_, index) => [
      `${folder}/berth-${index}.ts`,
      index % 2 ? BERTH : `\uFEFF${BERTH.replaceAll("\n", "\r\n")}`,
    ]),
  );

/** A container without an init process keeps an ended orphan as a zombie. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
  } catch {
    return false;
  }
  return !spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" })
    .stdout?.trim()
    .startsWith("Z");
}

test("many files share one compiler and one load of each project", () => {
  const cwd = eslintProject({ ...berthsIn("."), ...berthsIn("inner"), "inner/row.ts": ROW, "inner/tsconfig.json": TSCONFIG });
  expect(lint(cwd, ["**/*.ts"], watched)).toHaveLength(40);
  expect(recordIn(cwd)).toEqual({ pids: [expect.any(Number)], loads: 2 });
});

test("of the files that appear above a project, only a config loads it again", () => {
  const berth = { lint: "app/berth.ts", text: BERTH };
  const compilersAfterSaving = (save) => {
    const cwd = eslintProject({ "app/berth.ts": BERTH, "app/row.ts": ROW, "app/tsconfig.json": TSCONFIG });
    edit(cwd, [berth, { save, text: "{}" }, berth], watched);
    return recordIn(cwd).pids.length;
  };
  expect(compilersAfterSaving("notes.txt")).toBe(1);
  expect(compilersAfterSaving("package.json")).toBe(2);
});

test("a script that never calls process.exit ends, and its compiler with it", async () => {
  const cwd = eslintProject();
  expect(edit(cwd, [{ lint: "berth.ts", text: BERTH }], watched)).toEqual([["3 fieldlint/field-overwritten"]]);
  const { pids } = recordIn(cwd);
  expect(pids).toHaveLength(1);
  await expect.poll(() => isRunning(pids[0]), { timeout: 60_000 }).toBe(false);
});
