import childProcess from "node:child_process";
import { expect, onTestFinished, test, vi } from "vitest";
import { check } from "../../src/index.ts";
import { BERTH, project, ROW, TSCONFIG } from "../cli/support.js";

/** The collector's setting for each compiler that a check starts, and how many findings are left. */
async function started(files, options, setByUser) {
  vi.stubEnv("GOGC", setByUser);
  const { spawn } = childProcess;
  const settings = [];
  vi.spyOn(childProcess, "spawn").mockImplementation((...args) => {
    settings.push(process.env.GOGC);
    return spawn(...args);
  });
  onTestFinished(() => vi.unstubAllEnvs().restoreAllMocks());
  const { diagnostics } = await check({ cwd: project({ "berth.ts": BERTH, ...files }), ...options });
  expect(process.env.GOGC).toBe(setByUser);
  return { settings, found: diagnostics.length };
}

test("the compiler keeps its garbage for one project", async () => {
  expect(await started({})).toEqual({ settings: ["off"], found: 1 });
});

test("one that collects takes over for several tsconfigs", async () => {
  const files = { "port/tsconfig.json": TSCONFIG, "port/row.ts": ROW, "port/berth.ts": BERTH };
  expect(await started(files)).toEqual({ settings: ["off", "200"], found: 2 });
});

test("and for the passes after a fix", async () => {
  expect(await started({}, { fix: true })).toEqual({ settings: ["off", "200"], found: 0 });
});

test("the user's own setting stands", async () => {
  expect(await started({}, {}, "50")).toEqual({ settings: ["50"], found: 1 });
});
