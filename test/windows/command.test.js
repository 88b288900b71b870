// The whole command under Windows path rules, simulated: its own code gets Windows paths, and the compiler and git are the real ones.
import path from "node:path";
import { expect, test } from "vitest";
import { BERTH, FIXED_BERTH, ROW, TSCONFIG, commitAll, fieldlint, folderWith, git, read } from "../cli/support.js";
import { alteredCommand } from "../support/altered-command.js";
import { writeFiles } from "../support/scratch.js";

const STAND_INS = { "node:path": "path.js", "node:fs": "system.js" };
/** It finds fieldlint's own files, which lie on the real disk. */
const ON_THE_HOST = /cli\/installation\.ts$|test\/windows\//;

const run = alteredCommand({
  define: { "process.cwd": "windowsCwd" },
  banner: { js: "const windowsCwd = () => process.env.WINDOWS_CWD;" },
  plugins: [
    {
      name: "windows",
      setup: ({ onResolve }) =>
        onResolve({ filter: /^node:(path|fs)$/ }, ({ path: name, importer }) =>
          ON_THE_HOST.test(importer) ? undefined : { path: path.join(import.meta.dirname, STAND_INS[name]) },
        ),
    },
  ],
});

const PROJECT = { "tsconfig.json": TSCONFIG, "Src/row.ts": ROW, "Src/Berth.ts": BERTH };

/** A project in `C:\Work`: its folder on this system, and the command as it runs on Windows. */
function onWindows(files = {}) {
  const disk = folderWith({});
  const folder = writeFiles(path.join(disk, "C:/Work"), { ...PROJECT, ...files });
  const windows = (args, { cwd = "C:\\Work", env, input } = {}) => run(disk, args, { env: { ...env, WINDOWS_CWD: cwd }, input });
  const places = (args, options) => {
    const { stdout, stderr } = windows([...args, "--format=compact"], options);
    expect(stderr).toBe("");
    return stdout.match(/^[^:]+:\d+/gm) ?? [];
  };
  return { folder, windows, places };
}

test.each([[[]], [["--diff"]], [["--format=json"]], [["explain", "Src/Berth.ts"]]])("%j prints what it prints elsewhere", (args) => {
  const { folder, windows } = onWindows();
  const { status, stdout, stderr } = fieldlint(folder, args);
  expect(stdout).toContain("depth");
  expect(windows(args)).toMatchObject({ status, stdout, stderr });
});

test("--fix rewrites the file", () => {
  const { folder, windows } = onWindows();
  expect(windows(["--fix"]).status).toBe(0);
  expect(read(folder, "Src/Berth.ts")).toBe(FIXED_BERTH);
});

test("a baseline is the same as elsewhere, with CRLF line ends too", () => {
  const { folder, windows } = onWindows();
  fieldlint(folder, ["--baseline=here.json", "--update-baseline"]);
  writeFiles(folder, { "Src/Berth.ts": BERTH.replaceAll("\n", "\r\n") });
  expect(windows(["--baseline=.\\there.json", "--update-baseline"]).status).toBe(0);
  expect(read(folder, "there.json")).toBe(read(folder, "here.json"));
  expect(windows(["--baseline=..\\here.json"], { cwd: "c:\\work\\src" })).toMatchObject({ status: 0, stderr: "" });
});

test("overrides and exclude apply", () => {
  const copies = ["test", "old", "made"].map((name) => [`${name}/berth.ts`, BERTH.replace("./row", "../Src/row")]);
  const overrides = [
    { files: ["test"], rules: { "field-overwritten": "off" } },
    { files: ["old/*.ts"], classFields: "assign" },
  ];
  const { places } = onWindows({ ...Object.fromEntries(copies), "fieldlint.config.json": { overrides, exclude: ["made"] } });
  expect(places([])).toEqual(["Src/Berth.ts:3"]);
});

test("baseUrl, paths and an extended tsconfig resolve", () => {
  const { places } = onWindows({
    "base.json": { compilerOptions: { target: "es2022", types: [], baseUrl: ".", paths: { "@/*": ["Src/*"] } } },
    "tsconfig.json": { extends: "./base.json" },
    "Src/Berth.ts": BERTH.replace("./row.js", "@/row"),
    "Src/quay.ts": BERTH.replace("./row.js", "Src/row"),
  });
  expect(places([])).toEqual(["Src/Berth.ts:3", "Src/quay.ts:3"]);
});

test.each(["src\\berth.ts", "c:\\WORK\\src", "Src\\*.ts"])("the path %s finds the file, under its name on disk", (given) => {
  expect(onWindows().places([given])).toEqual(["Src/Berth.ts:3"]);
});

test("standard input takes a file's place", () => {
  const { places } = onWindows({ "Src/Berth.ts": FIXED_BERTH });
  expect(places(["--stdin-filename", "c:\\work\\Src\\Berth.ts"], { input: BERTH })).toEqual(["Src/Berth.ts:3"]);
});

test("git's files are found from a folder in another case, as an editor starts a hook", () => {
  const { folder, places } = onWindows({ "Src/Berth.ts": FIXED_BERTH });
  git(writeFiles(commitAll(folder), { "Src/Berth.ts": BERTH }), ["add", "."]);
  expect(places(["--changed"], { cwd: "c:\\work\\src" })).toEqual(["Berth.ts:3"]);
  writeFiles(folder, { "Src/Berth.ts": FIXED_BERTH });
  expect(places(["--staged"], { cwd: "c:\\Work" })).toEqual(["Src/Berth.ts:3"]);
});

test("annotations are relative to the checkout", () => {
  const { stdout } = onWindows().windows(["--format=github"], { cwd: "C:\\Work\\Src", env: { GITHUB_WORKSPACE: "c:\\work" } });
  expect(stdout).toContain("::error file=Src/Berth.ts,");
});
