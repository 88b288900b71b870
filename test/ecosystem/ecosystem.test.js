import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { compareWithVerdicts } from "../../ecosystem/compare.js";
import { fixesFileOf, readFixes } from "../../ecosystem/fixes/list.js";
import { readJson } from "../../ecosystem/json.js";
import { workspacePackages } from "../../ecosystem/layout/workspaces.js";
import { readManifest } from "../../ecosystem/manifest.js";
import { readVerdicts, UNLABELLED, verdictFileOf } from "../../ecosystem/verdict-file.js";
import { removeFolder, root, writeFiles } from "../support/scratch.js";

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "fieldlint-ecosystem-test-")));
const newFolder = (files = {}) => writeFiles(fs.mkdtempSync(path.join(scratch, "case-")), files);
afterAll(() => removeFolder(scratch));

// The fault shows only if the workspace package is linked.
const SHOP = {
  "package.json": { workspaces: ["packages/*"] },
  "packages/core/package.json": { name: "@shop/core", exports: "./index.ts" },
  "packages/core/index.ts": "export class Entity { constructor(values: object) { Object.assign(this, values); } }\n",
  "packages/app/invoice.ts": [
    'import { Entity } from "@shop/core";',
    "export class Invoice extends Entity {",
    "  total!: number;",
    "}",
    "new Invoice({ total: 1 });",
  ].join("\n"),
};
const FINDING = { rule: "field-overwritten", severity: "error", message: "Reset.", file: "invoice.ts", line: 3, column: 3 };
const VERDICT = { rule: "field-overwritten", verdict: "real", reason: "The total is lost.", at: ["invoice.ts:3:3"] };

function commitFiles(folder, files) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  const git = (...args) => execFileSync("git", [...identity, ...args], { cwd: folder, encoding: "utf8" });
  writeFiles(folder, files);
  git("init", "--quiet");
  git("add", ".");
  git("commit", "--quiet", "--message", "Add files");
  return git("rev-parse", "HEAD").trim();
}

/** A manifest with one repository, its clone, and a way to run on them. */
function setUp({ clone = "acme/shop", entry, verdicts } = {}) {
  const folder = newFolder();
  const commit = commitFiles(path.join(folder, "clones", clone), SHOP);
  writeFiles(folder, { "manifest.json": [{ repository: "acme/shop", commit, folder: "packages/app", tags: ["small"], ...entry }] });
  const label = (record) => writeFiles(folder, { "verdicts/acme+shop.json": record });
  if (verdicts) label({ labels: "model-labelled", firstSight: { crashed: false, rules: {} }, verdicts });

  const command = [path.join(root, "ecosystem/run.js"), "--manifest", "manifest.json", "--cache", "cache"];
  const env = { ...process.env, INIT_CWD: folder, FIELDLINT_ECOSYSTEM_FROM: "clones" };
  const run = (...args) => spawnSync(process.execPath, [...command, ...args], { cwd: folder, env, encoding: "utf8" });
  const runReporting = (diagnostics, ...args) => {
    writeFiles(folder, { "stub.js": `console.log(${JSON.stringify(JSON.stringify({ diagnostics, summary: { files: 1 } }))});` });
    return run("--checker", "stub.js", ...args);
  };
  return { folder, commit, run, runReporting, label, recorded: () => readJson(path.join(folder, "verdicts/acme+shop.json")) };
}

describe("a run", () => {
  test("shows a new finding with its code, and passes once it is recorded and labelled", () => {
    const { run, label, recorded } = setUp();
    const first = run("--record");
    expect(first.stdout).toContain("new: acme/shop invoice.ts:3:3 [field-overwritten]");
    expect(first.stdout).toMatch(/> +3 \| {3}total!: number;/);
    expect(first.status).toBe(1);
    expect(recorded()).toMatchObject({ labels: "model-labelled", verdicts: [{ ...VERDICT, verdict: UNLABELLED, reason: "" }] });
    expect(run().status).toBe(1);

    label({ ...recorded(), verdicts: [VERDICT] });
    const last = run("--record");
    expect(last.stdout).toMatch(/^field-overwritten +1 +0 +1 +0 +0 +0$/m);
    expect(last.stdout).toMatch(/^acme\/shop +1 +1 +0 +[\d.]+ s/m);
    expect(last.status).toBe(0);
    expect(recorded().firstSight).toEqual({ crashed: false, rules: { "field-overwritten": { real: 1 } } });
  });

  test("drops a gone finding and keeps it in the first-sight tally", () => {
    const { runReporting, label, recorded } = setUp();
    runReporting([FINDING], "--record");
    label({ ...recorded(), verdicts: [{ ...VERDICT, verdict: "false" }] });

    const { stdout, status } = runReporting([], "--record");
    expect(stdout).toContain("gone: acme/shop invoice.ts:3:3 [field-overwritten]\n  false: The total is lost.");
    expect(status).toBe(1);
    expect(recorded().verdicts).toEqual([]);
    expect(runReporting([]).stdout).toContain("0 real, 0 harmless, 1 false, 0 crashed");
  });

  test("takes a reworded finding for the same, except against saved output", () => {
    const { runReporting } = setUp({ verdicts: [VERDICT] });
    expect(runReporting([FINDING], "--save", "before").status).toBe(0);
    const reworded = [{ ...FINDING, message: "Wiped." }];
    expect(runReporting(reworded).status).toBe(0);
    expect(runReporting(reworded, "--against", "before")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("was error: Reset."),
    });
  });

  test.each([
    ["prints no report", "console.error('it broke'); process.exitCode = 1;"],
    ["reports and exits 2", "console.error('it broke'); console.log('{\"diagnostics\":[],\"summary\":{}}'); process.exitCode = 2;"],
  ])("fails, and keeps the verdicts, when the checker %s", (_, code) => {
    const { folder, run, recorded } = setUp({ verdicts: [VERDICT] });
    writeFiles(folder, { "broken.js": code });
    const { stdout, status } = run("--checker", "broken.js", "--record");
    expect(stdout).toMatch(/crashed: acme\/shop .*\n {2}it broke/);
    expect(status).toBe(1);
    expect(recorded().verdicts).toEqual([VERDICT]);
  });

  test("passes flags on, and can compare one rule", () => {
    const { run } = setUp({ verdicts: [VERDICT] });
    expect(run("--", "--class-fields", "assign").stdout).toContain("gone: acme/shop");
    expect(run("--rule", "early-field-read", "--", "--class-fields", "assign").status).toBe(0);
  });

  test.each([
    [["other/name"], {}, "no repository matches 'other/name'"],
    [["--tag", "big"], {}, "unknown tag 'big'"],
    [["--skip", "small"], {}, "leave no repository"],
    [["--rule", "no-such-rule"], {}, "no-such-rule"],
    [["--record", "--", "--quiet"], {}, "own settings"],
    [["--", "--fix"], {}, "would change the cached"],
    [["--from", "nowhere"], {}, "has no clone named acme/shop"],
    [[], { entry: { commit: "0".repeat(40) } }, "does not have commit"],
    [[], { entry: { folder: "../up" } }, "not a folder inside"],
    [[], { entry: { install: { ".": ["mobx@^6.0.0"] } } }, "exact version"],
    [[], { verdicts: [{ ...VERDICT, reason: "" }] }, "has no reason"],
  ])("refuses %j %j", (args, setup, message) => {
    expect(setUp(setup).run(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describe("replaying a fix", () => {
  const INVOICE = "packages/app/invoice.ts";
  const DECLARED = SHOP[INVOICE].replace("total!", "declare total");

  function setUpFix(invoice, overrides) {
    const { folder, commit: parent, run } = setUp();
    const commit = commitFiles(path.join(folder, "clones/acme/shop"), { [INVOICE]: invoice });
    const fix = { repository: "acme/shop", commit, parent, folder: "packages/app", kind: "wiped field", fault: "The total is lost." };
    writeFiles(folder, { "fixes.json": [{ ...fix, at: ["invoice.ts:3"], ...overrides }] });
    return { replay: (...args) => run("--fixes", ...args), recorded: () => readJson(path.join(folder, "fixes.json"))[0] };
  }

  test("catches a bug whose finding the fix removes, and keeps the miss at first sight", () => {
    const { replay, recorded } = setUpFix(DECLARED, { caughtAtFirstSight: false, caught: false });
    const { stdout, status } = replay("--record");
    expect(stdout).toMatch(/^caught: acme\/shop .* \(recorded as missed\)\n {2}invoice.ts:3:3 \[field-overwritten\]/);
    expect(stdout).toContain("Caught: 1, and 0 at first sight. Differences: 1.");
    expect(status).toBe(1);
    expect(recorded()).toMatchObject({ caughtAtFirstSight: false, caught: true });
  });

  test.each([
    ["only moves", `\n${SHOP[INVOICE]}`, {}],
    ["is elsewhere", DECLARED, { at: ["invoice.ts:1"] }],
  ])("misses when the finding %s", (_, invoice, overrides) => {
    const { stdout, status } = setUpFix(invoice, { ...overrides, caught: false }).replay();
    expect(stdout).toMatch(/^missed: acme\/shop/);
    expect(status).toBe(0);
  });

  test.each([
    [{ at: ["invoice.ts"] }, "needs 'at'"],
    [{ at: ["bill.ts:3"] }, "has no bill.ts"],
    [{ parent: "HEAD^" }, "the parent must have all 40 digits"],
  ])("refuses %j", (overrides, message) => {
    expect(setUpFix(DECLARED, overrides).replay()).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  test("every listed fix has its outcome recorded", () => {
    const fixes = readFixes(fixesFileOf(path.join(root, "ecosystem/manifest.json")));
    expect(fixes.length).toBeGreaterThanOrEqual(20);
    expect(fixes.filter((fix) => fix.caught === undefined || fix.caughtAtFirstSight === undefined)).toEqual([]);
  });
});

describe("the layout", () => {
  const invoiceIn = ({ stdout }) => fs.readFileSync(path.join(stdout.trim(), "invoice.ts"), "utf8");

  test.each(["acme/shop", "acme+shop", "acme+shop/nested"])("takes the named commit from a clone at %s", (clone) => {
    const { folder, run } = setUp({ clone });
    commitFiles(path.join(folder, "clones", clone), { "packages/app/invoice.ts": "later" });
    expect(invoiceIn(run("--prepare"))).toBe(SHOP["packages/app/invoice.ts"]);
  });

  test("fetches from a base URL, and then needs no source", () => {
    const { folder, run } = setUp();
    expect(run("--prepare", "--from", pathToFileURL(path.join(folder, "clones")).href).status).toBe(0);
    removeFolder(path.join(folder, "clones"));
    expect(invoiceIn(run("--prepare"))).toBe(SHOP["packages/app/invoice.ts"]);
  });

  test.each([
    ["npm", { "package.json": { workspaces: ["libs/*", "!libs/b"] } }],
    ["Yarn", { "package.json": { workspaces: { packages: ["libs/a"] } } }],
    ["pnpm", { "pnpm-workspace.yaml": "packages:\n  # all\n  - 'libs/**'\n  - \"!libs/b\" # but this\nother:\n  - libs/b\n" }],
    ["pnpm, on one line", { "pnpm-workspace.yaml": "packages: ['libs/a']\n" }],
    ["Lerna", { "lerna.json": { packages: ["libs/a"] } }],
  ])("finds the workspace packages of %s", (_, files) => {
    const folder = newFolder({ ...files, "libs/a/package.json": { name: "@x/a" }, "libs/b/package.json": { name: "b" } });
    expect(workspacePackages(folder)).toEqual([{ name: "@x/a", folder: path.join(folder, "libs/a") }]);
  });
});

describe("verdicts", () => {
  const kindsOf = (diagnostics, verdicts) => compareWithVerdicts(diagnostics, verdicts).differences.map(({ kind }) => kind);

  test("a second finding at a recorded place is new", () => {
    expect(kindsOf([FINDING, FINDING], [VERDICT])).toEqual(["new"]);
  });

  test("one covers a counted folder of syntax errors, and nothing else", () => {
    const verdicts = [{ rule: "syntax-error", verdict: "harmless", reason: "Fixtures.", folder: "broken", count: 2 }];
    const [a, b, c, outside] = ["broken/a", "broken/b", "broken/c", "broken-too/a"].map((file) => ({
      ...FINDING,
      rule: "syntax-error",
      file,
    }));
    expect(kindsOf([a, b], verdicts)).toEqual([]);
    expect(kindsOf([a], verdicts)).toEqual(["gone"]);
    expect(kindsOf([a, b, c], verdicts)).toEqual(["new"]);
    expect(kindsOf([a, b, outside, { ...FINDING, file: "broken/a" }], verdicts)).toEqual(["new", "new"]);
  });

  test("every repository of the manifest is labelled and has its first-sight tally", () => {
    const manifest = path.join(root, "ecosystem/manifest.json");
    const isFinished = ({ firstSight, verdicts }) => firstSight?.rules && verdicts.every(({ verdict }) => verdict !== UNLABELLED);
    const unfinished = readManifest(manifest).filter((entry) => !isFinished(readVerdicts(verdictFileOf(entry, manifest))));
    expect(unfinished.map((entry) => entry.repository)).toEqual([]);
  });
});
