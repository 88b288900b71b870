import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { runCompiled } from "../support/run-program.js";
import { fixtures, removeFolder, root, scratchFolder, writeFiles } from "../support/scratch.js";

const consumer = fs.readFileSync(new URL("consumer.ts", import.meta.url), "utf8");
const STRICTEST = { strict: true, exactOptionalPropertyTypes: true, noImplicitOverride: true, declaration: true };

// By path, since several packages provide a `tsc` command.
describe.each([
  ["5.9", path.join(fixtures, "node_modules/typescript-5")],
  ["6", path.join(fixtures, "node_modules/typescript")],
  ["7", path.join(root, "node_modules/typescript")],
])("TypeScript %s", (_, installation) => {
  test.each([
    ["standard", false],
    ["experimental", true],
  ])("compiles and runs a consumer with %s decorators", (_, experimentalDecorators) => {
    const compilerOptions = {
      ...STRICTEST,
      experimentalDecorators,
      target: "ES2022",
      lib: ["ES2022"],
      module: "nodenext",
      types: [],
      outDir: "out",
    };
    const folder = writeFiles(scratchFolder(), {
      "main.ts": consumer,
      // Stands in for Node's types, so that checking libraries covers only the runtime's own declarations.
      "assert.d.ts": 'declare module "node:assert/strict";',
      "tsconfig.json": { compilerOptions },
    });
    onTestFinished(() => removeFolder(folder));

    const compiled = spawnSync(process.execPath, [path.join(installation, "bin/tsc"), "-p", folder], { encoding: "utf8" });
    expect(compiled.stdout + compiled.stderr).toBe("");
    expect(runCompiled(folder)).toMatchObject({ status: 0, stderr: "" });
  });
});
