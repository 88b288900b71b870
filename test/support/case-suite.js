import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parseCases } from "./markdown-cases.js";
import { compile, runCompiled } from "./run-program.js";
import { fixtures, removeFolder, scratchFolder, writeFiles } from "./scratch.js";

const BASE_OPTIONS = { strict: true, target: "ES2022", module: "nodenext", skipLibCheck: true, rootDir: ".", outDir: "out" };
const isSource = (name) => /\.[cm]?[jt]sx?$/.test(name) && !name.startsWith("node_modules/");

export function layOutCase(folder, { files, settings }) {
  const sources = Object.keys(files).filter(isSource);
  const allowJs = sources.some((name) => /\.[cm]?jsx?$/.test(name));
  writeFiles(folder, {
    "tsconfig.json": { compilerOptions: { ...BASE_OPTIONS, allowJs, ...settings.compilerOptions }, files: sources },
    ...files,
  });
  for (const [name, installedAs] of Object.entries(settings.packages ?? {})) {
    fs.mkdirSync(path.dirname(path.join(folder, "node_modules", name)), { recursive: true });
    fs.symlinkSync(path.join(fixtures, "node_modules", installedAs), path.join(folder, "node_modules", name), "dir");
  }
  return sources.map((name) => path.join(folder, name));
}

/** The findings on some files as `file:line rule`, relative to `folder`. */
export async function findingsIn(folder, files, { enable = [], classFields = "auto", shortcuts = true } = {}) {
  const [{ Analyser }, { builtinRules }] = await Promise.all([import("../../src/engine/analyser.ts"), import("../../rules/index.ts")]);
  const analyser = new Analyser({ cwd: folder, shortcuts });
  try {
    const rules = builtinRules.filter((rule) => rule.severity !== "off" || enable.includes(rule.id));
    const { findings, skipped, notes, textOf } = analyser.analyse({ files, rules, classFields: () => classFields });
    // A silent case must not pass because it was not looked at.
    expect(skipped, JSON.stringify(notes)).toEqual([]);
    const lineOf = ({ file, start }) => textOf(file).slice(0, start).split("\n").length;
    return findings.map(({ primary, rule }) => `${path.relative(folder, primary.file)}:${lineOf(primary)} ${rule}`).sort();
  } finally {
    analyser.close();
  }
}

/** Lays a case out, checks it and removes it. */
export async function findingsOfCase(one) {
  const folder = scratchFolder();
  try {
    return await findingsIn(folder, layOutCase(folder, one), one.settings);
  } finally {
    removeFolder(folder);
  }
}

function caseTests(one) {
  const { settings, expected } = one;
  let folder;
  let files;
  beforeAll(() => {
    folder = scratchFolder();
    files = layOutCase(folder, one);
  });
  afterAll(() => removeFolder(folder));

  test("is checked", async () => {
    const found = await findingsIn(folder, files, settings);
    expect(found, `found [${found.join(", ")}] for [${expected.join(", ")}]`).toEqual(expected);
  });

  const outcome = settings.run ?? (expected.length > 0 ? "fails" : "passes");
  if (outcome === "never") return;
  test(`${outcome} when run`, () => {
    const typeErrors = compile(folder);
    if (!settings.typeErrors) expect(typeErrors).toEqual([]);
    const { status, stderr } = runCompiled(folder, settings.node);
    expect(stderr).not.toMatch(/MODULE_NOT_FOUND|SyntaxError/);
    expect(status, stderr).toBe(outcome === "fails" ? 1 : 0);
  });
}

/** Declares the tests of every Markdown file in a folder. */
export function caseSuite(folder) {
  for (const name of fs.readdirSync(folder).filter((file) => file.endsWith(".md"))) {
    describe(name, () => {
      for (const one of parseCases(fs.readFileSync(path.join(folder, name), "utf8"))) describe(one.title, () => caseTests(one));
    });
  }
}
