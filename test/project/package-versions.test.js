import path from "node:path";
import { expect, test } from "vitest";
import { Packages } from "../../src/workspace/packages.ts";
import { folderWith } from "../cli/support.js";
import { typescript } from "./support.js";

const asking = (range, rest = {}) => ({ devDependencies: { typescript: range }, ...rest });

function versionIn(files, folder = ".", name = "typescript") {
  const used = new Packages().versionOf(name, path.join(folderWith(files), folder));
  return used && `${used.version.join(".")} ${used.source}`;
}

test.each([
  ["^5.4.2", "5.4 range"],
  ["~4.9", "4.9 range"],
  ["5.x", "5.0 range"],
  ["5", "5.0 range"],
  ["^4.7 || ^5.1", "5.1 range"],
  [">=4.8.4 <6.0.0", "5.0 range"],
  [">=5.2 <5.6", "5.2 range"],
  ["npm:@typescript/typescript6@^6.0.1", "6.0 range"],
  [">=4", undefined],
  ["latest", undefined],
  ["*", undefined],
  ["file:../typescript", undefined],
])("the range %s gives %s", (range, expected) => {
  expect(versionIn({ "package.json": asking(range) }, "src")).toBe(expected);
});

const LOCKFILES = {
  "package-lock.json": {
    packages: {
      "": {},
      old: {},
      "node_modules/typescript": { version: "5.9.3" },
      "node_modules/@babel/core": { version: "7.29.0" },
      "old/node_modules/typescript": { version: "4.9.5" },
    },
  },
  "yarn.lock": `# yarn lockfile v1\n\n"@babel/core@^7.1.0", "@babel/core@^7.2.0":\n  version "7.29.0"\n\ntypescript@^4.1.0:\n  version "4.9.5"\n\ntypescript@^5.0.0:\n  version "5.9.3"\n`,
  "./yarn.lock": `__metadata:\r\n  version: 8\r\n\r\n"@babel/core@npm:^7.1.0, @babel/core@npm:^7.2.0":\r\n  version: 7.29.0\r\n\r\n"typescript@npm:^4.1.0":\r\n  version: 4.9.5\r\n\r\n"typescript@npm:^5.0.0":\r\n  version: 5.9.3\r\n`,
  "pnpm-lock.yaml": `lockfileVersion: '9.0'\n\nimporters:\n\n  .:\n    devDependencies:\n      typescript:\n        specifier: ^5.0.0\n        version: 5.9.3\n\n  old:\n    devDependencies:\n      typescript:\n        specifier: ^4.1.0\n        version: 4.9.5(peer@1.0.0)\n\npackages:\n\n  '@babel/core@7.29.0':\n    resolution: {integrity: sha512-a}\n`,
  "./pnpm-lock.yaml": `lockfileVersion: 5.4\nimporters:\n  .:\n    devDependencies:\n      typescript: 5.9.3\n  old:\n    devDependencies:\n      typescript: 4.9.5_peer@1.0.0\npackages:\n  /@babel/core/7.29.0:\n    dev: true\n`,
  "bun.lock": `{ "workspaces": { "": { "name": "root", }, "old": { "name": "@x/old", }, }, "packages": { "@babel/core": ["@babel/core@7.29.0", ""], "typescript": ["typescript@5.9.3", ""], "@x/old/typescript": ["typescript@4.9.5", ""], } }`,
};

test.each(Object.entries(LOCKFILES))("%s gives each package of a workspace its own version", (name, content) => {
  const files = {
    [name]: content,
    "package.json": asking("^5.0.0"),
    "old/package.json": asking("^4.1.0"),
    "apart/package.json": asking("~3.9.0"),
  };
  expect(versionIn(files)).toBe("5.9.3 lockfile");
  expect(versionIn(files, "old/src")).toBe("4.9.5 lockfile");
  expect(versionIn(files, "apart")).toBe("3.9 range");
  expect(versionIn(files, "old", "@babel/core")).toBe("7.29.0 lockfile");
  expect(versionIn(files, "old", "vite")).toBeUndefined();
});

test("what is installed wins, unless it belongs to an outer project", () => {
  const files = { ...typescript("6.0.3"), "package.json": asking("^5.0.0"), "example/package.json": asking("^4.9.0") };
  expect(versionIn(files)).toBe("6.0.3 installed");
  expect(versionIn(files, "example")).toBe("4.9 range");
});

test("a catalog is looked up, and a broken lockfile is passed over", () => {
  const files = {
    "pnpm-workspace.yaml": "packages:\n  - a\ncatalog:\n  typescript: ^5.8.0 # pinned\ncatalogs:\n  legacy:\n    'typescript': '~4.9.5'\n",
    "package-lock.json": "<<<<<<< HEAD",
    "a/package.json": asking("catalog:"),
    "b/package.json": asking("catalog:legacy"),
  };
  expect(versionIn(files, "a")).toBe("5.8 range");
  expect(versionIn(files, "b")).toBe("4.9 range");
});
