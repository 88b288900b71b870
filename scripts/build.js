// Bundles each entry point, since loading a hundred small modules would slow every start.
import { build } from "esbuild";
import { readdirSync, rmSync } from "node:fs";
import path from "node:path";

const shared = { bundle: true, format: "esm", target: "node20", outdir: "dist", metafile: true, logLevel: "warning" };

const results = await Promise.all([
  build({
    ...shared,
    entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts", eslint: "src/eslint/index.ts" },
    platform: "node",
    packages: "external",
    splitting: true,
  }),
  build({ ...shared, entryPoints: { dataclass: "src/dataclass/index.ts" }, platform: "neutral" }),
]);

const written = new Set(results.flatMap(({ metafile }) => Object.keys(metafile.outputs).map((file) => path.basename(file))));
for (const name of readdirSync("dist")) {
  if (name.endsWith(".js") && !written.has(name)) rmSync(path.join("dist", name), { force: true });
}
