import fs from "node:fs";
import path from "node:path";
import { FAULTY_FILE, generateFiles } from "../generate/layout.js";
import { inBench } from "../locations.js";
import { prepareProject } from "./prepare.js";
import { temporaryFolder, writeFiles } from "./scratch.js";

const TSCONFIG = {
  compilerOptions: { strict: true, target: "es2022", module: "nodenext", types: [], skipLibCheck: true },
  include: ["src"],
};

export function folderProject(folder, selection) {
  if (!fs.existsSync(path.join(folder, "tsconfig.json"))) throw new Error(`there is no tsconfig.json in ${folder}`);
  return { name: path.basename(folder), ...prepareProject(fs.realpathSync(folder), temporaryFolder(), selection) };
}

export function generatedProject(size) {
  const folder = writeFiles(emptyProject(), generateFiles(size));
  return { ...folderProject(folder, { file: FAULTY_FILE }), name: "generated", namedFileHasFault: true };
}

export function effectProject() {
  const folder = emptyProject();
  fs.cpSync(inBench("node_modules/effect/src"), path.join(folder, "src"), { recursive: true });
  fs.symlinkSync(inBench("node_modules"), path.join(folder, "node_modules"), "junction");
  return { ...folderProject(folder, {}), name: "effect 3" };
}

function emptyProject() {
  const folder = temporaryFolder();
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ type: "module" }));
  fs.writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify(TSCONFIG));
  return folder;
}
