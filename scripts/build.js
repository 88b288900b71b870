// Bundles each entry point, since loading a hundred small modules would slow every start.
import { build } from "esbuild";
import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { commandScript } from "./command-script.js";
import { bundleClient } from "./compiler-client.js";

const shared = { bundle: true, format: "esm", target: "node20", outdir: "dist", metafile: true, logLevel: "warning" };
// There is less to read at each start, and a stack trace still has its names.
const checker = { ...shared, platform: "node", packages: "external", minifyWhitespace: true, minifySyntax: true, lineLimit: 200 };
const dataclass = { ...shared, entryPoints: { dataclass: "src/dataclass/index.ts" } };

const results = await Promise.all([
  build({
    ...checker,
    // The tests of the ESLint plugin watch the client through its own entry.
    entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts", eslint: "src/eslint/index.ts", "compiler/sync": "typescript/sync" },
    plugins: [bundleClient],
    splitting: true,
  }),
  build({ ...checker, ...commandScript }),
  build({ ...dataclass, platform: "neutral" }),
  // Node gets this one for `import` too, so that a program has one `Data`.
  build({ ...dataclass, platform: "node", format: "cjs", outExtension: { ".js": ".cjs" } }),
]);

// TypeScript lets both kinds of module import declarations that are CommonJS.
mkdirSync("dist/types/src/dataclass", { recursive: true });
writeFileSync("dist/types/src/dataclass/package.json", '{ "type": "commonjs" }\n');

for (const name of ["LICENSE", "NOTICE.txt"]) copyFileSync(`node_modules/typescript/${name}`, `dist/compiler/${name}`);

const written = new Set(results.flatMap(({ metafile }) => Object.keys(metafile.outputs)));
for (const folder of ["dist", "dist/compiler"]) {
  for (const file of readdirSync(folder).map((name) => `${folder}/${name}`)) {
    if (file.endsWith(".js") && !written.has(file)) rmSync(file, { force: true });
  }
}
