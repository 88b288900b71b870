import { build } from "esbuild";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll } from "vitest";
import { ENV } from "../cli/support.js";
import { removeFolder, root } from "./scratch.js";

const RUN_DIRECTLY = `import { COMMANDS } from "./commands.js";
export const runCommand = (name, args, cwd) => COMMANDS[name](args, cwd);`;

/** One bundle then holds every module that a test may replace. */
const withoutScript = {
  name: "without-script",
  setup: ({ onLoad }) => onLoad({ filter: /cli\/run-command\.ts$/ }, () => ({ contents: RUN_DIRECTLY, loader: "ts" })),
};

/** The whole command, bundled for one test file with some of its modules replaced. Returns a way to run it. */
export function alteredCommand(options) {
  let folder;
  beforeAll(async () => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), "fieldlint-altered-"));
    fs.copyFileSync(path.join(root, "package.json"), path.join(folder, "package.json"));
    for (const name of ["node_modules", "rules"]) fs.symlinkSync(path.join(root, name), path.join(folder, name), "dir");
    await build({
      stdin: { contents: 'import { main } from "./src/cli/main.ts"; await main(process.argv.slice(2));', resolveDir: root },
      outfile: path.join(folder, "main.js"),
      bundle: true,
      format: "esm",
      platform: "node",
      packages: "external",
      ...options,
      plugins: [withoutScript, ...options.plugins],
    });
  });
  afterAll(() => removeFolder(folder));
  return (cwd, args, { env, input } = {}) =>
    spawnSync(process.execPath, [path.join(folder, "main.js"), ...args], { cwd, env: { ...ENV, ...env }, input, encoding: "utf8" });
}
