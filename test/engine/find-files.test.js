import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { findFiles, narrowFiles } from "../../src/workspace/find-files.ts";
import { SeenFolders } from "../../src/workspace/folders.ts";
import { folderWith, git } from "../cli/support.js";

const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));
const found = (cwd, ...paths) => findFiles({ cwd, paths }).sources.map((file) => path.relative(cwd, file));

test("finds every kind of source file, outside node_modules and .git", () => {
  const sources = [
    ".config/a.js",
    "a.cjs",
    "a.cts",
    "a.d.mts",
    "a.d.ts",
    "a.js",
    "a.jsx",
    "a.mjs",
    "a.mts",
    "a.ts",
    "a.tsx",
    "folder.js/a.ts",
  ];
  expect(found(folderWith(empty(...sources, "a.json", "a.ts.map", "x/node_modules/a.ts", ".git/a.js")))).toEqual(sources);
});

test("ignores what git ignores", () => {
  const cwd = folderWith({
    ".gitignore": "dist/\r\n*.gen.ts\r\n/top.ts\r\nout/*\r\n!out/keep.ts\r\n[Tt]mp[0-9]?.ts\r\n\\#draft.ts\r\n",
    "a/.gitignore": "!dist/\n!wanted.gen.ts\nlocal/**/*.ts\n",
    ...empty("top.ts", "Top.ts", "x.gen.ts", "dist/x.ts", "out/x.ts", "out/keep.ts", "b/dist/x.ts", "private.ts", "Tmp1x.ts", "#draft.ts"),
    ...empty(
      "a/top.ts",
      "a/dist/x.ts",
      "a/dist/deep/x.ts",
      "a/dist/x.gen.ts",
      "a/wanted.gen.ts",
      "a/other.gen.ts",
      "a/local/y/x.ts",
      "a/local/x.js",
    ),
  });
  git(cwd, ["init"]);
  fs.writeFileSync(path.join(cwd, ".git/info/exclude"), "private.ts\n");
  const untracked = (folder) =>
    git(folder, ["ls-files", "--others", "--exclude-standard"])
      .split("\n")
      .filter((name) => /\.[jt]s$/.test(name));
  expect(found(cwd)).toEqual(untracked(cwd));
  expect(found(cwd, "**/*.{ts,js}")).toEqual(untracked(cwd));
  expect(found(path.join(cwd, "a"))).toEqual(untracked(path.join(cwd, "a")));
});

test("an ignored path is checked when it is named or is the current folder", () => {
  const cwd = folderWith({ ".git/HEAD": "", ".gitignore": "tmp/\n", "tmp/.gitignore": "b.ts\n", ...empty("tmp/src/a.ts", "tmp/src/b.ts") });
  expect(found(cwd)).toEqual([]);
  expect(found(cwd, "tmp")).toEqual(["tmp/src/a.ts"]);
  expect(found(cwd, "tmp/**/*.ts")).toEqual(["tmp/src/a.ts"]);
  expect(found(cwd, "tmp/src/b.ts")).toEqual(["tmp/src/b.ts"]);
  expect(found(path.join(cwd, "tmp"), "src")).toEqual(["src/a.ts"]);
});

test("a path that exists wins over its meaning as a glob", () => {
  const cwd = folderWith(empty("app/[id]/my page.tsx", "app/i/my page.tsx", "app/(shop)/a.ts"));
  expect(found(cwd, "app/[id]/my page.tsx")).toEqual(["app/[id]/my page.tsx"]);
  expect(found(cwd, "app/[id]", "app/(shop)")).toEqual(["app/(shop)/a.ts", "app/[id]/my page.tsx"]);
});

test("globs match files and folders, and ! takes files out", () => {
  const cwd = folderWith(empty("p/a/src/x.ts", "p/b/src/x.ts", "p/b/src/x.spec.ts", "p/b/y.ts"));
  expect(found(cwd, "p/*/src", "!**/*.spec.ts")).toEqual(["p/a/src/x.ts", "p/b/src/x.ts"]);
  expect(found(cwd, "./p/{a/src,b}/*.ts", "p/b/y.ts")).toEqual(["p/a/src/x.ts", "p/b/y.ts"]);
  expect(found(path.join(cwd, "p/a"), "../b/*.ts", path.join(cwd, "p/a/**/*.ts"))).toEqual(["src/x.ts", "../b/y.ts"]);
  expect(() => found(cwd, "q/*.ts")).toThrow("'q/*.ts' does not exist and, as a glob, matches nothing.");
});

test("symlink loops end, and a file that has a link is found once", () => {
  const cwd = folderWith(empty("src/a.ts", "shared/b.ts"));
  for (const [link, target] of Object.entries({
    loop: "..",
    "self.ts": "self.ts",
    "dead.ts": "gone.ts",
    "again.ts": "a.ts",
    "b.ts": "../shared/b.ts",
  })) {
    fs.symlinkSync(target, path.join(cwd, "src", link));
  }
  expect(found(cwd, "src")).toEqual(["src/a.ts", "src/b.ts"]);
  expect(found(cwd, "**/*.ts")).toEqual(["shared/b.ts", "src/a.ts"]);
});

test("paths narrow a list of candidates", () => {
  const cwd = folderWith(empty("src/a.ts"));
  const candidates = ["src/a.ts", "src/a.md", "lib/gone.ts", "node_modules/x/a.js", "../outside.ts"].map((name) => path.join(cwd, name));
  const narrowed = (...paths) => narrowFiles({ cwd, paths }, candidates).map((file) => path.relative(cwd, file));
  expect(narrowed()).toEqual(["lib/gone.ts", "src/a.ts"]);
  expect(narrowed("lib")).toEqual(["lib/gone.ts"]);
  expect(narrowed("s*/*.ts")).toEqual(["src/a.ts"]);
  expect(() => narrowed("scr")).toThrow("'scr' does not exist.");
});

test("a second search with the same seen folders agrees with the first, whatever the disk has since", () => {
  const cwd = folderWith({ ".gitignore": "out/\n", ...empty("a.ts", "b/c.ts", "out/d.ts") });
  const seenFolders = new SeenFolders();
  const search = (...paths) => findFiles({ cwd, paths, seenFolders }).sources.map((file) => path.relative(cwd, file));
  expect(search("b")).toEqual(["b/c.ts"]);
  fs.writeFileSync(path.join(cwd, "b/late.ts"), "");
  expect(search()).toEqual(["a.ts", "b/c.ts"]);
  expect(found(cwd)).toEqual(["a.ts", "b/c.ts", "b/late.ts"]);
});
