import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { isUrl } from "./layout/clones.js";
import { defaultCache, inEcosystem, ownChecker } from "./locations.js";

export const USAGE = `Usage: npm run ecosystem -- [REPOSITORY...] [options] [-- FIELDLINT_FLAG...]

Checks public repositories and compares the findings with the recorded verdicts.
A REPOSITORY is any part of an owner/name. fieldlint runs as last built.

  --from SOURCE     A folder of clones, or a base URL (default: $FIELDLINT_ECOSYSTEM_FROM)
  --cache FOLDER    Where repositories are laid out (default: fieldlint-ecosystem in the user's cache)
  --tag TAG         Only repositories with this tag. Repeatable.
  --skip TAG        Leave out repositories with this tag. Repeatable.
  --rule NAME       Compare only this rule's findings
  --checker FILE    The fieldlint executable (default: this checkout's)
  --save FOLDER     Keep each repository's raw output there
  --against FOLDER  Compare with output that --save kept, and not with the verdicts
  --record          Add new findings to the verdict files as unlabelled, and drop gone ones
  --fixes           Replay commits that fixed shipped bugs, in place of the manifest
  --prepare         Only lay the repositories out, and print their folders
  --manifest FILE   Another manifest, with its verdicts folder beside it
  --help`;

export function readOptions(args) {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const flags = args.slice(end + 1);
  const { values, positionals } = parseArgs({
    args: args.slice(0, end),
    allowPositionals: true,
    options: {
      from: { type: "string" },
      cache: { type: "string" },
      tag: { type: "string", multiple: true, default: [] },
      skip: { type: "string", multiple: true, default: [] },
      rule: { type: "string" },
      checker: { type: "string" },
      save: { type: "string" },
      against: { type: "string" },
      record: { type: "boolean" },
      fixes: { type: "boolean" },
      prepare: { type: "boolean" },
      manifest: { type: "string" },
      help: { type: "boolean" },
    },
  });
  if (values.record && (values.against || flags.length > 0)) {
    throw new Error("verdicts are for each project's own settings, so --record takes neither --against nor fieldlint flags");
  }
  if (values.record && values.rule) throw new Error("--record keeps a whole run, so it does not take --rule");
  if (values.fixes && (values.save || values.against)) throw new Error("--fixes takes neither --save nor --against");
  if (flags.includes("--fix")) throw new Error("--fix would change the cached repositories");

  // npm runs scripts from the package root and keeps the caller's folder in INIT_CWD.
  const resolve = (name) => name && path.resolve(process.env.INIT_CWD ?? process.cwd(), name);
  const source = values.from ?? process.env.FIELDLINT_ECOSYSTEM_FROM;
  const checker = resolve(values.checker) ?? ownChecker;
  if (!fs.existsSync(checker)) throw new Error(`--checker: there is no ${checker}`);
  return {
    ...values,
    flags,
    checker,
    selection: { names: positionals, tags: values.tag, skippedTags: values.skip },
    source: source && isUrl(source) ? source : resolve(source),
    cache: resolve(values.cache) ?? defaultCache(),
    manifest: resolve(values.manifest) ?? inEcosystem("manifest.json"),
    save: resolve(values.save),
    against: resolve(values.against),
  };
}
