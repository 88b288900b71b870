import { readJson } from "./json.js";

const REPOSITORY = /^\w[\w-]*\/\w[\w.-]*$/;
export const FULL_COMMIT = /^[0-9a-f]{40}$/;
const EXACT_PACKAGE = /^(@\w[\w.-]*\/)?\w[\w.-]*@\d+\.\d+\.\d+(-[\w.-]+)?$/;

/** The entries, each `{ repository, commit, folder, install, tags }`. */
export function readManifest(file) {
  const entries = readJson(file).map((entry) => ({ folder: ".", install: {}, tags: [], ...entry }));
  for (const entry of entries) {
    const isRepeated = entries.some((other) => other !== entry && other.repository === entry.repository);
    const problem = isRepeated ? "it is listed twice" : layoutProblemOf(entry);
    if (problem) throw new Error(`${file}: ${entry.repository}: ${problem}`);
  }
  return entries;
}

export function layoutProblemOf({ repository, commit, folder, install }) {
  if (!REPOSITORY.test(repository)) return "the repository must be written owner/name";
  if (!FULL_COMMIT.test(commit)) return "the commit must have all 40 digits";
  const outside = [folder, ...Object.keys(install)].find((name) => /^[/\\]|:/.test(name) || name.split(/[/\\]/).includes(".."));
  if (outside) return `'${outside}' is not a folder inside the repository`;
  const inexact = Object.values(install)
    .flat()
    .find((name) => !EXACT_PACKAGE.test(name));
  return inexact && `'${inexact}' must name an exact version`;
}

/** The entries that have one of the names and one of the tags, if any are given, and none of the skipped tags. */
export function selectEntries(entries, { names, tags, skippedTags }) {
  const hasName = (entry, name) => entry.repository.toLowerCase().includes(name.toLowerCase());
  const unknownName = names.find((name) => !entries.some((entry) => hasName(entry, name)));
  if (unknownName !== undefined) throw new Error(`no repository matches '${unknownName}'`);
  const knownTags = [...new Set(entries.flatMap((entry) => entry.tags))].sort();
  const unknownTag = [...tags, ...skippedTags].find((tag) => !knownTags.includes(tag));
  if (unknownTag !== undefined) throw new Error(`unknown tag '${unknownTag}'; choose from ${knownTags.join(", ")}`);

  const selected = entries
    .filter((entry) => names.length === 0 || names.some((name) => hasName(entry, name)))
    .filter((entry) => tags.length === 0 || tags.some((tag) => entry.tags.includes(tag)))
    .filter((entry) => !skippedTags.some((tag) => entry.tags.includes(tag)));
  if (selected.length === 0) throw new Error("those names and tags leave no repository");
  return selected;
}
