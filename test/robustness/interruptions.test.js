import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { BERTH, FIXED_BERTH, project, read } from "../cli/support.js";
import { livingIn, repeat, start } from "./support.js";

const PATIENT = { timeout: 120_000, interval: 10 };
const NAMES = Array.from({ length: 20 }, (_, index) => `berth${index}.ts`);

// Holds the run in the middle of its analysis until the test lets it go.
const GATE = `import fs from "node:fs";
export default [{ id: "test/gate", summary: "Waits.", check() {
  fs.writeFileSync("gate/reached", "");
  while (!fs.existsSync("gate/open")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
} }];`;

const berths = () => Object.fromEntries(NAMES.map((name) => [name, BERTH]));
const compilerOf = ({ pid }) => livingIn(pid).find((other) => other !== pid);
const expectNoProcess = ({ pid }) => expect.poll(() => livingIn(pid), PATIENT).toEqual([]);

async function heldRun(args) {
  const cwd = project({
    ...berths(),
    "gate/plugin.mjs": GATE,
    "fieldlint.config.json": { plugins: ["./gate/plugin.mjs"], exclude: ["gate"] },
  });
  const run = start(cwd, args);
  await expect.poll(() => fs.existsSync(path.join(cwd, "gate/reached")) || run.child.exitCode !== null, PATIENT).toBe(true);
  if (run.child.exitCode !== null) throw new Error((await run.ended).stderr);
  return { ...run, cwd, release: () => fs.writeFileSync(path.join(cwd, "gate/open"), "") };
}

function expectDeathReported({ status, stdout, stderr }) {
  expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/^fieldlint: The TypeScript compiler[^\n]+\n$/);
}

test.each([[[]], [["--fix"]]])("the compiler killed in the middle of a run with %j exits 2 and writes nothing", async (args) => {
  const { child, ended, cwd, release } = await heldRun(args);
  process.kill(compilerOf(child), "SIGKILL");
  release();
  expectDeathReported(await ended);
  expect(NAMES.map((name) => read(cwd, name))).toEqual(NAMES.map(() => BERTH));
});

test("the compiler killed while it loads exits 2", async () => {
  const bulk = Object.fromEntries(
    Array.from({ length: 200 }, (_, index) => [`bulk${index}.ts`, repeat(100, (i) => `export class C${i} { size = ${i}; }`)]),
  );
  const { child, ended } = start(project(bulk));
  await expect.poll(() => compilerOf(child), PATIENT).toBeDefined();
  process.kill(compilerOf(child), "SIGKILL");
  expectDeathReported(await ended);
});

test.each([
  ["Ctrl-C, which signals the whole group,", "SIGINT", -1],
  ["SIGTERM to fieldlint alone", "SIGTERM", 1],
  ["SIGKILL to fieldlint alone", "SIGKILL", 1],
])("%s leaves no process and no report", async (_, signal, sign) => {
  const { child, ended } = await heldRun([]);
  expect(compilerOf(child)).toBeDefined();
  process.kill(sign * child.pid, signal);
  expect(await ended).toMatchObject({ signal, stdout: "" });
  await expectNoProcess(child);
});

test("Ctrl-C once --fix has begun to write leaves every file fixed, and no other file", async () => {
  const cwd = project(berths());
  const before = fs.readdirSync(cwd);
  const { child, ended } = start(cwd, ["--fix"]);
  const watcher = fs.watch(cwd, () => {
    watcher.close();
    child.kill("SIGINT");
  });
  await ended;
  watcher.close();
  expect(fs.readdirSync(cwd)).toEqual(before);
  expect(NAMES.map((name) => read(cwd, name))).toEqual(NAMES.map(() => FIXED_BERTH));
  await expectNoProcess(child);
});

test("closed output pipes leave every file fixed, and no process", async () => {
  const cwd = project({ ...berths(), "noted.ts": 'import "not-installed";' });
  const { child, ended } = start(cwd, ["--fix"]);
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await ended).status).toBe(0);
  expect(NAMES.map((name) => read(cwd, name))).toEqual(NAMES.map(() => FIXED_BERTH));
  await expectNoProcess(child);
});
