import { BASES, FAULTY, modelsModule, serviceModule } from "./templates.js";

export const FAULTY_MEMBER = "packages/app/src/faulty.ts";

const MODULES_PER_PACKAGE = 20;
const SERVICE_EVERY = 4;
/** Every package imports all of the core, which is what makes a program for each so dear. */
const SHARE_OF_CORE = 0.2;

const TSCONFIG = { compilerOptions: { strict: true, target: "es2022", module: "nodenext", types: [], skipLibCheck: true } };

function* packageFiles(name, first, count) {
  const isCore = name === "core";
  const manifest = { name: `@bench/${name}`, type: "module", main: "dist/index.js", dependencies: isCore ? {} : { "@bench/core": "*" } };
  const config = { extends: "../../tsconfig.base.json", compilerOptions: { rootDir: "src", outDir: "dist" }, include: ["src"] };
  const indexes = Array.from({ length: count }, (_, place) => first + place);
  const exported = ["bases", ...indexes.map((index) => `models/module${index}`)];
  const inPackage = (file, text) => [`packages/${name}/${file}`, text];

  yield inPackage("package.json", JSON.stringify(manifest));
  yield inPackage("tsconfig.json", JSON.stringify(config));
  yield inPackage("src/bases.ts", isCore ? BASES : 'export { Entity, Model, Value } from "@bench/core";\n');
  yield inPackage("src/index.ts", exported.map((file) => `export * from "./${file}.js";\n`).join(""));
  for (const index of indexes) {
    const place = (index - first) % SERVICE_EVERY;
    const previous = place === 0 ? undefined : { index: index - 1, specifier: `./module${index - 1}.js` };
    const template = place === SERVICE_EVERY - 1 ? serviceModule : modelsModule;
    yield inPackage(`src/models/module${index}.ts`, template(index, previous));
  }
}

/** Yields `[path, text]` for a workspace of about `size` source files: a core, and small packages that are built on it. */
export function* generateMonorepo(size) {
  const inCore = Math.ceil(size * SHARE_OF_CORE);
  yield ["package.json", JSON.stringify({ private: true, workspaces: ["packages/*"] })];
  yield ["tsconfig.base.json", JSON.stringify(TSCONFIG)];
  yield* packageFiles("core", 0, inCore);
  for (let first = inCore; first < size; first += MODULES_PER_PACKAGE)
    yield* packageFiles(`feature${first}`, first, Math.min(MODULES_PER_PACKAGE, size - first));
  yield* packageFiles("app", size, 0);
  yield [FAULTY_MEMBER, FAULTY];
}
