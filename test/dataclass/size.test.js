import { build } from "esbuild";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { root } from "../support/scratch.js";

test("the runtime imports nothing and is under 3 kB minified and gzipped", async () => {
  const entryPoints = ["src/dataclass/index.ts"];
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints,
    bundle: true,
    minify: true,
    format: "esm",
    platform: "neutral",
    write: false,
    metafile: true,
  });
  expect([...new Set(Object.keys(metafile.inputs).map((file) => path.posix.dirname(file)))]).toEqual(["src/dataclass"]);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(3000);
});
