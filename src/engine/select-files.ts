import fs from "node:fs";
import path from "node:path";
import { FieldlintError } from "../config/failure.js";
import { type AbsolutePath, enterPath, relativePath } from "../config/paths.js";
import type { PathTest } from "../config/patterns.js";
import { count } from "../config/wording.js";
import { findFiles, isPythonFile, isSourceFile, narrowFiles, scopeOf, type FileSearch } from "../workspace/find-files.js";
import type { SeenFolders } from "../workspace/folders.js";
import type { SettingsFinder } from "./load-settings.js";
import type { Note } from "./notes.js";

const PYTHON_ADVICE = "fieldlint checks TypeScript and JavaScript; pyright or mypy check Python's dataclasses.";

export interface SelectionRequest {
  cwd: AbsolutePath;
  paths?: readonly string[];
  project?: string;
  /** Choose among these files, such as git's changed files. It is then fine to find none. */
  candidates?: readonly AbsolutePath[];
  isVirtual: (file: AbsolutePath) => boolean;
  /** Is told of the folders that are read. */
  seenFolders: SeenFolders;
}

export interface Selection {
  files: AbsolutePath[];
  notes: Note[];
  /** Whether the paths cover a file, which need not exist. */
  inScope: PathTest;
}

export function describeForeignFile(shownAs: string): string {
  return isPythonFile(shownAs) ? `'${shownAs}' is a Python file. ${PYTHON_ADVICE}` : `'${shownAs}' is not a TypeScript or JavaScript file.`;
}

function projectFolder(project: string, cwd: AbsolutePath): string {
  const target = enterPath(cwd, project);
  if (!fs.existsSync(target)) throw new FieldlintError(`The project '${project}' does not exist.`);
  return relativePath(cwd, fs.statSync(target).isDirectory() ? target : path.dirname(target)) || ".";
}

function nothingToCheck({ paths }: FileSearch, excluded: boolean, sawPython: boolean): FieldlintError {
  const where = paths.length === 1 && paths[0] === "." ? "the current folder" : paths.map((given) => `'${given}'`).join(", ");
  if (excluded) return new FieldlintError(`Nothing to check: the settings' 'include' and 'exclude' leave no file in ${where}.`);
  const advice = sawPython ? PYTHON_ADVICE : "What .gitignore lists and node_modules are not searched.";
  return new FieldlintError(`Nothing to check: no TypeScript or JavaScript file in ${where}. ${advice}`);
}

/** The files to report on. Finding none is a failure, except where a hook passes on files that the settings exclude. */
export function selectFiles(
  { cwd, paths = [], project, candidates, isVirtual, seenFolders }: SelectionRequest,
  settings: SettingsFinder,
): Selection {
  if (paths.includes("")) throw new FieldlintError("A path is empty. Use '.' for the current folder.");
  const defaultPath = project === undefined ? "." : projectFolder(project, cwd);
  let skippedFolder = false;
  const skipsFolder: PathTest = (folder) => settings.root.excludesFolder(folder) && (skippedFolder = true);
  const search: FileSearch = {
    cwd,
    paths: paths.length > 0 ? paths : [defaultPath],
    skipsFolder,
    isVirtual,
    seenFolders,
  };
  let scope: PathTest | undefined;
  const inScope: PathTest = (file) => (scope ??= scopeOf(search))(file);
  if (candidates) return { files: narrowFiles(search, candidates).filter((file) => settings.isChecked(file)), notes: [], inScope };

  const { sources, named, sawPython, unreadFolders } = findFiles(search);
  const files = sources.filter((file) => settings.isChecked(file));
  const foreign = named.filter((file) => !isSourceFile(file)).map((file) => describeForeignFile(relativePath(cwd, file)));
  const excluded = named.filter((file) => isSourceFile(file) && !settings.isChecked(file));
  if (files.length === 0 && excluded.length === 0) {
    const cause = foreign[0] ?? unreadFolders[0];
    throw cause ? new FieldlintError(`Nothing to check. ${cause}`) : nothingToCheck(search, skippedFolder || sources.length > 0, sawPython);
  }
  const passedOver = excluded.length === 1 ? `'${relativePath(cwd, excluded[0])}'` : count(excluded.length, "named file");
  const remarks = [...(excluded.length > 0 ? [`Skipped ${passedOver}, which the settings exclude.`] : []), ...foreign];
  const notes = [
    ...unreadFolders.map((message) => ({ message, gap: "some code was skipped" })),
    ...remarks.map((message) => ({ message })),
  ];
  return { files, notes, inScope };
}
