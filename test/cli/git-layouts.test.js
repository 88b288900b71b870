import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { writeFiles } from "../support/scratch.js";
import { BERTH, BIN, ENV, FIXED_BERTH, ROW, TSCONFIG, commitAll, fieldlint, findings, folderWith, git, read, refusal } from "./support.js";

const PROJECT = { "tsconfig.json": TSCONFIG, "src/row.ts": ROW };
const faultIn = (...files) => files.map((file) => `${file}:3 error field-overwritten`);

/** A committed project in a folder of its own, which has room for links and other checkouts beside it. */
const repository = (files = PROJECT) => commitAll(writeFiles(path.join(folderWith({}), "repo"), files));

function beside(folder, name) {
  fs.symlinkSync(folder, path.join(folder, "..", name));
  return path.join(folder, "..", name);
}

function stage(folder, files) {
  writeFiles(folder, files);
  git(folder, ["add", "."]);
  return folder;
}

describe("links", () => {
  test.each([[["--staged"]], [["--changed", "HEAD"]], [[]]])("a path through a link to the repository is checked with %j", (flags) => {
    const repo = stage(repository(), { "src/berth.ts": BERTH });
    const link = beside(repo, "repo2");
    for (const given of [`${link}/src`, `${link}/src/*.ts`]) expect(findings(link, [given, ...flags])).toEqual(faultIn("src/berth.ts"));
  });

  test("a link inside the repository leads to the staged files", () => {
    const repo = stage(repository(), { "src/berth.ts": BERTH });
    fs.symlinkSync("src", path.join(repo, "current"));
    expect(findings(repo, ["--staged", "current"])).toEqual(faultIn("src/berth.ts"));
  });

  test("a linked GITHUB_WORKSPACE is recognised", () => {
    const repo = writeFiles(repository(), { "src/berth.ts": BERTH });
    const { stdout } = fieldlint(path.join(repo, "src"), ["--format", "github"], { env: { GITHUB_WORKSPACE: beside(repo, "workspace") } });
    expect(stdout).toContain("::error file=src/berth.ts,");
  });

  test("--diff patches a link's target, and names the folder for a file outside this one", () => {
    const repo = stage(repository(), { "src/berth.ts": BERTH, "app/main.ts": "" });
    fs.symlinkSync("berth.ts", path.join(repo, "src/link.ts"));
    git(repo, ["apply", "--check"], fieldlint(repo, ["--diff", "src/link.ts"]).stdout);
    const { stdout, stderr } = fieldlint(path.join(repo, "app"), ["--diff", "../src"]);
    expect(stderr).toContain("apply it in '..'");
    git(repo, ["apply"], stdout);
    expect(read(repo, "src/berth.ts")).toBe(FIXED_BERTH);
  });
});

describe("a hook that changes folder", () => {
  const commit = (cwd, ...args) =>
    spawnSync("git", ["-c", "user.name=T", "-c", "user.email=t@example.com", "commit", "-m", "Try", ...args], {
      cwd,
      env: ENV,
      encoding: "utf8",
    });

  test.each(["repo", "worktree"])("refuses a bad commit in the %s, and takes a good one", (name) => {
    const aliased = (text) => ({ "web/src/berth.ts": text.replace("./row", "@/row") });
    const config = { compilerOptions: { ...TSCONFIG.compilerOptions, paths: { "@/*": ["./src/*"] } } };
    const repo = repository({ "web/tsconfig.json": config, "web/src/row.ts": ROW, "web/src/berth.ts": "" });
    git(repo, ["worktree", "add", "../worktree"]);
    writeFiles(repo, { ".git/hooks/pre-commit": `#!/bin/sh\ncd web && "${process.execPath}" "${BIN}" --staged -f compact\n` });
    fs.chmodSync(path.join(repo, ".git/hooks/pre-commit"), 0o755);
    const cwd = writeFiles(path.join(repo, "..", name), aliased(BERTH));
    const refused = { status: 1, stderr: expect.stringMatching(/^src\/berth.ts:3:3: error/) };
    expect(commit(cwd, "--all")).toMatchObject(refused);
    expect(commit(stage(cwd, {}))).toMatchObject(refused);
    expect(commit(stage(cwd, aliased(FIXED_BERTH))).status).toBe(0);
  });
});

test("a repository that only the environment names is used", () => {
  const repo = stage(repository(), { "src/berth.ts": BERTH });
  fs.renameSync(path.join(repo, ".git"), path.join(repo, "../store"));
  const env = { GIT_DIR: "../../store", GIT_WORK_TREE: ".." };
  expect(findings(path.join(repo, "src"), ["--staged"], { env })).toEqual(faultIn("berth.ts"));
});

test("--changed says when a shallow clone hides where the branch began", () => {
  const repo = repository({ ...PROJECT, "src/berth.ts": BERTH });
  git(repo, ["branch", "feature"]);
  git(stage(repo, { "src/berth.ts": FIXED_BERTH }), ["commit", "-m", "Repair"]);
  git(repo, ["checkout", "feature"]);
  git(stage(repo, { "src/clean.ts": "" }), ["commit", "-m", "Add"]);
  git(repo, ["clone", "--depth=1", "--no-single-branch", `file://${repo}`, "../shallow"]);
  const shallow = path.join(repo, "../shallow");
  expect(fieldlint(shallow, ["--changed", "origin/main"]).stderr).toContain("too shallow");
  git(shallow, ["fetch", "--unshallow"]);
  expect(fieldlint(shallow, ["--changed", "origin/main"])).toMatchObject({ status: 0, stderr: "" });
});

test("a mistyped glob and a path outside the repository are refused, and a glob of unchanged files passes", () => {
  const repo = repository();
  expect(refusal(repo, ["--staged", "scr/**/*.ts"])).toContain("matches nothing");
  expect(refusal(repo, ["--staged", folderWith(PROJECT)])).toContain("is not in a git repository");
  expect(findings(repo, ["--staged", "src/**/*.ts"])).toEqual([]);
});

describe("submodules", () => {
  function withSubmodule() {
    const outer = repository({ ".gitignore": "berth.ts\n" });
    const inner = repository({ ...PROJECT, "src/old.ts": BERTH });
    git(outer, ["-c", "protocol.file.allow=always", "submodule", "add", inner, "lib"]);
    git(outer, ["commit", "-m", "Add"]);
    return writeFiles(outer, { "lib/src/berth.ts": BERTH });
  }

  test("have their own ignore rules", () => {
    const outer = withSubmodule();
    for (const paths of [[], ["**/*.ts"]]) expect(findings(outer, paths)).toEqual(faultIn("lib/src/berth.ts", "lib/src/old.ts"));
  });

  test("show their changes, whether untracked, staged or committed there", () => {
    const outer = withSubmodule();
    const expected = faultIn("lib/src/berth.ts");
    expect(findings(outer, ["--changed"])).toEqual(expected);
    stage(path.join(outer, "lib"), {});
    expect(findings(outer, ["lib", "--staged"])).toEqual(expected);
    git(path.join(outer, "lib"), ["commit", "-m", "Add"]);
    expect(findings(outer, ["lib", "--changed", "main"])).toEqual(expected);
  });
});

test("what is ignored follows git's settings, in a linked worktree too, and a tracked file is checked", () => {
  const repo = repository({ ...PROJECT, "src/tracked.ts": BERTH });
  git(repo, ["worktree", "add", "../worktree"]);
  writeFiles(repo, { ".git/info/exclude": "private.ts\n", "../global": "personal.ts\n" });
  git(repo, ["config", "core.excludesFile", path.join(repo, "../global")]);
  git(repo, ["config", "core.ignorecase", "true"]);
  const names = ["private", "personal", "upper", "new"].map((name) => [`src/${name}.ts`, BERTH]);
  const cwd = writeFiles(path.join(repo, "../worktree"), { ".gitignore": "tracked.ts\nUPPER.ts\n", ...Object.fromEntries(names) });
  expect(findings(cwd)).toEqual(faultIn("src/new.ts", "src/tracked.ts"));
});
