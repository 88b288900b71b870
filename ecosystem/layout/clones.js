import fs from "node:fs";
import path from "node:path";
import { flatName } from "../locations.js";
import { git, tryGit } from "./git.js";

export const isUrl = (source) => /^[a-z][a-z+]*:\/\/|^[\w.-]+@[\w.-]+:/i.test(source);

/** A git directory that holds the entry's commit. `source` is a folder of clones or a base URL. */
export function gitDirectoryOf(entry, source, cache) {
  if (!source) throw new Error("it is not in the cache; name a folder of clones or a base URL with --from");
  return isUrl(source) ? fetchCommit(entry, source, cache) : findClone(entry, source);
}

const hasCommit = (gitDirectory, commit) => tryGit(["--git-dir", gitDirectory, "cat-file", "-e", `${commit}^{commit}`]).ok;

function fetchCommit({ repository, commit }, baseUrl, cache) {
  const gitDirectory = path.join(cache, "clones", flatName(repository));
  git(["init", "--quiet", "--bare", gitDirectory]);
  if (!hasCommit(gitDirectory, commit)) {
    const url = /[/:]$/.test(baseUrl) ? baseUrl + repository : `${baseUrl}/${repository}`;
    git(["--git-dir", gitDirectory, "fetch", "--quiet", "--depth=1", url, `${commit}:refs/pinned/${commit}`]);
  }
  return gitDirectory;
}

function findClone({ repository, commit }, source) {
  const folders = [repository, flatName(repository)].flatMap((name) => [name, `${name}.git`]).map((name) => path.join(source, name));
  const clones = folders.filter((folder) => fs.existsSync(folder)).flatMap(gitDirectoriesIn);
  if (clones.length === 0) throw new Error(`${source} has no clone named ${repository} or ${flatName(repository)}`);
  const clone = clones.find((gitDirectory) => hasCommit(gitDirectory, commit));
  if (!clone) throw new Error(`${clones[0]} does not have commit ${commit}`);
  return clone;
}

/** A clone may be bare or have a work tree, and may lie one level down. */
function gitDirectoriesIn(folder) {
  const children = fs.readdirSync(folder).map((name) => path.join(folder, name));
  const isGitDirectory = (candidate) => ["HEAD", "objects"].every((name) => fs.existsSync(path.join(candidate, name)));
  return [folder, ...children, ...children.map((child) => path.join(child, ".git"))].filter(isGitDirectory);
}
