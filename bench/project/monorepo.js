import fs from "node:fs";
import path from "node:path";
import { FAULTY_MEMBER, generateMonorepo } from "../generate/monorepo.js";
import { copyProject, SOURCE_FILE } from "./copy.js";
import { temporaryFolder, writeFiles } from "./scratch.js";

/** Its name keeps it from being found by a run that does not ask for it. */
export const ONE_TSCONFIG = "whole-workspace.json";

const PNPM_WORKSPACE = "pnpm-workspace.yaml";

/** Links each installed package into the copy. A link to a package of the workspace must lead to that package's copy. */
function relink(installed, target, counterpart) {
  fs.mkdirSync(target);
  for (const name of fs.readdirSync(installed)) {
    const [from, to] = [path.join(installed, name), path.join(target, name)];
    if (name.startsWith("@")) relink(from, to, counterpart);
    else if (fs.existsSync(from)) fs.symlinkSync(counterpart(fs.realpathSync(from)), to, "junction");
  }
}

function copyWorkspace(original, scratch) {
  const { folder, files } = copyProject(original, scratch);
  const packages = new Set(files.filter((file) => path.basename(file) === "package.json").map((file) => path.dirname(file)));
  const counterpart = (real) => [path.join(folder, path.relative(original, real))].find((copy) => packages.has(copy)) ?? real;
  for (const link of [...packages].map((home) => path.join(home, "node_modules")).filter((one) => fs.existsSync(one))) {
    const installed = fs.realpathSync(link);
    fs.unlinkSync(link);
    relink(installed, link, counterpart);
  }
  const listing = path.join(original, PNPM_WORKSPACE);
  if (fs.existsSync(listing)) fs.copyFileSync(listing, path.join(folder, PNPM_WORKSPACE));
  return { folder, files };
}

/** How many source files lie nearest to each tsconfig. */
function sizesOf(folder, files) {
  const sizes = new Map(files.filter((file) => path.basename(file) === "tsconfig.json").map((file) => [path.dirname(file), 0]));
  for (const file of files.filter((one) => SOURCE_FILE.test(one))) {
    let home = path.dirname(file);
    while (home !== folder && !sizes.has(home)) home = path.dirname(home);
    if (sizes.has(home)) sizes.set(home, sizes.get(home) + 1);
  }
  return sizes;
}

/** A copy of a workspace, with one more tsconfig: it has every file, and the options of the largest package. */
export function monorepoProject(original) {
  if (!fs.existsSync(original)) throw new Error(`there is no folder ${original}`);
  const scratch = temporaryFolder();
  const { folder, files } = copyWorkspace(fs.realpathSync(original), scratch);
  const sizes = [...sizesOf(folder, files)].sort(([, a], [, b]) => b - a);
  if (sizes.length < 2) throw new Error(`${original} has fewer than two tsconfig.json files, so it is no monorepo`);
  const config = {
    extends: path.join(sizes[0][0], "tsconfig.json"),
    compilerOptions: { rootDir: "." },
    include: ["**/*"],
    exclude: ["**/node_modules"],
  };
  fs.writeFileSync(path.join(folder, ONE_TSCONFIG), JSON.stringify(config));
  return { name: path.basename(original), folder, scratch, tsconfigCount: sizes.length };
}

export function generatedMonorepo(size) {
  const folder = writeFiles(temporaryFolder(), generateMonorepo(size));
  return { ...monorepoProject(folder), name: "generated", namedFile: FAULTY_MEMBER, namedFileHasFault: true };
}
