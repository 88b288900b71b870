import fs from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { readConfigData } from "../../src/evaluate/config-data.ts";
import { folderWith } from "../cli/support.js";
import { compilersOf, manifest, tsconfig } from "./support.js";

const EMITTING = tsconfig({ target: "ES2020", outDir: "dist" });
const CHECKING = tsconfig({ target: "ES2020", noEmit: true });
const BABEL = { "@babel/core": "^7.24.0" };
const VITE = { vite: "^5.4.0" };
const PRESET = '"@babel/preset-typescript"';
const PROPERTIES = '"@babel/plugin-proposal-class-properties"';

/** Each compiler of a file as `role name: bare/initialized`, with `?` for a guess. */
function summary(files, file = "src/main.ts", compiler = undefined) {
  const [compilers] = compilersOf(folderWith({ [file]: "export {};", ...files }), [file], compiler);
  return compilers.map(({ role, name, emit, doubt }) => `${role} ${name}: ${doubt ? "?" : `${emit.bare}/${emit.initialized}`}`).join("; ");
}

describe("scripts", () => {
  test.each([
    "tsx src/main.ts",
    "NODE_ENV=production tsx watch --clear-screen=false src/main.ts",
    "cross-env A=1 dotenv -e .env -- npx tsx ./src/main.ts",
    "rimraf dist && node --env-file .env --import tsx src/main.ts",
    'NODE_OPTIONS="--import tsx" node src/main.ts',
    'concurrently -k "npm:other" "tsx src/main.ts"',
    "nodemon --watch src --exec 'tsx' src/main.ts",
    'nodemon --exec "node -r tsx/cjs" src/main.ts',
    "node --inspect node_modules/.bin/tsx src/main.ts",
    "yarn tsx src/main.ts",
    "npm run runner -- src/main.ts",
    "cd src && pnpm exec tsx main.ts",
  ])("%s runs tsx", (start) => {
    expect(summary({ ...CHECKING, ...manifest({ start, runner: "tsx" }, { tsx: "^4.19.0" }) })).toBe("build tsx 4: none/assign");
  });

  test.each([
    "echo vite build",
    "rimraf next babel",
    "vite preview",
    "next start",
    "npm run build -w vite",
    "bun run lint",
    "npm run start",
  ])("%s compiles nothing", (start) =>
    expect(summary({ ...EMITTING, ...manifest({ start, lint: "eslint ." }) })).toBe("build tsc: none/assign"),
  );

  test("a config or a dependency that no script uses proves nothing", () => {
    const leftovers = { ".babelrc": `{ "presets": [${PRESET}] }`, ".swcrc": {}, "vite.config.ts": "export default {};", "bun.lock": "" };
    expect(summary({ ...EMITTING, ...leftovers, ...manifest({ build: "tsc" }, { ...BABEL, ...VITE }) })).toBe("build tsc: none/assign");
  });

  test.each([
    ["noEmit", { ...CHECKING, ...manifest({ build: "gulp" }) }],
    ["--noEmit", { ...tsconfig({ target: "ES2020" }), ...manifest({ check: "tsc --noEmit" }) }],
    ["a package.json that does not parse", { ...CHECKING, "package.json": "{ scripts" }],
  ])("with %s and no other tool, the compiler is a guess", (_, files) => expect(summary(files)).toBe("build an unknown compiler: ?"));

  test("a step that prepares a start, or a bundler for an extra, does not build the package", () => {
    const start = manifest({ start: "bun src/clean.ts && other", build: "other" });
    expect(summary({ ...CHECKING, ...start })).toMatch(/^build an unknown compiler: \?; script Bun/);
    expect(summary({ ...EMITTING, ...manifest({ "docs:build": "vite build" }, VITE) })).toMatch(/^build tsc/);
  });

  test("scripts of any type do no harm", () => {
    expect(summary({ ...EMITTING, "package.json": { scripts: { a: 1, b: null, c: ["tsc"], d: "'" } } })).toBe("build tsc: none/assign");
  });

  test("tsc goes by the tsconfig that the script names", () => {
    const build = {
      "tsconfig.build.json": { extends: "./tsconfig.json", compilerOptions: { target: "ES2022", noEmit: false, outDir: "dist" } },
    };
    expect(summary({ ...CHECKING, ...build, ...manifest({ build: "tsc -p tsconfig.build.json" }) })).toBe("build tsc: define/define");
  });
});

describe("tools", () => {
  const next = (version, build = "next build") => manifest({ build }, { next: version, typescript: "^5.4.0" });
  const jest = (config, more) => manifest({ build: "tsc", test: "jest" }, { ...BABEL, "@swc/core": "^1.16.0", ...more }, { jest: config });
  const built = "build tsc: none/assign; ";

  test.each([
    ["Create React App", manifest({ build: "react-scripts build" }), "build Create React App: assign/assign"],
    [
      "CRACO",
      { ...manifest({ build: "craco build" }), "craco.config.js": "module.exports = { webpack: {} };" },
      "build Create React App: assign/assign",
    ],
    [
      "React Native",
      manifest({ start: "react-native start" }, { "@react-native/babel-preset": "0.74.1" }),
      "build React Native: none/assign",
    ],
    ["Next.js 12", next("^12.3.0"), "build Next.js 12 with webpack: none/undefined"],
    ["Next.js 14", next("^14.2.0"), "build Next.js 14 with webpack: none/assign"],
    ["Next.js 16", next("^16.0.0"), "build Next.js 16 with Turbopack: define/define"],
    ["Next.js 16 --webpack", next("^16.0.0", "next build --webpack"), "build Next.js 16 with webpack: none/assign"],
    ["Next.js 15 --turbopack", next("^15.0.0", "next build --turbopack"), "build Next.js 15 with Turbopack: ?"],
    ["Next.js with Babel", { ...next("^14.2.0"), ".babelrc": { presets: ["next/babel"] } }, "build Next.js with Babel: none/define"],
    ["Vite 3", manifest({ dev: "vite" }, { vite: "^3.2.0" }), "build Vite 3: define/define"],
    [
      "Vite 4.0.0",
      { ...manifest({ dev: "vite" }, { vite: "^4.0.0" }), "node_modules/vite/package.json": { name: "vite", version: "4.0.0" } },
      "build Vite 4: define/define",
    ],
    ["a later Vite 4", manifest({ dev: "vite" }, { vite: "^4.0.0" }), "build Vite 4: none/assign"],
    ["Vite 5", manifest({ dev: "vite" }, VITE), "build Vite 5: none/assign"],
    ["a Vite that is not measured", manifest({ dev: "vite" }, { vite: "^99.0.0" }), "build Vite 99: ?"],
    ["Bun", manifest({ dev: "bun --watch run src/main.ts" }), "build Bun: define/define"],
    ["Deno", { "deno.json": {} }, "build Deno: define/define"],
    ["Node", manifest({ start: "node src/main.ts" }), "build Node's type stripping: define/define"],
    ["nodemon", { ...manifest({ dev: "nodemon" }), "nodemon.json": { exec: "ts-node src/main.ts" } }, "build ts-node: none/assign"],
    ["Nest with SWC", manifest({ build: "nest build -b swc" }, { "@nestjs/cli": "^11.0.0" }), "build Nest CLI 11 with SWC: none/assign"],
    ["Rollup with TypeScript", manifest({ build: "rollup -c" }, { "@rollup/plugin-typescript": "^12.0.0" }), "build tsc: none/assign"],
    ["Parcel", manifest({ build: "parcel build" }), "build parcel: ?"],
    [
      "webpack",
      {
        ...manifest({ build: "webpack" }, BABEL),
        "webpack.config.js": `module.exports = { module: { rules: [{ test: /\\.css$/, use: ["css-loader"] }, { test: /\\.tsx?$/, use: { loader: "babel-loader", options: { presets: [${PRESET}] } } }] } };`,
      },
      "build Babel 7: none/define",
    ],
  ])("%s", (_, files, expected) => expect(summary({ ...CHECKING, ...files })).toBe(expected));

  test.each([
    ["ts-jest", jest({ preset: "ts-jest" }), "test ts-jest: none/assign"],
    ["ts-jest's tsconfig", jest({ transform: { ts$: ["ts-jest", { tsconfig: { target: "es2022" } }] } }), "test ts-jest: define/define"],
    ["@swc/jest", jest({ transform: { "\\.ts$": "@swc/jest" } }), "test @swc/jest (SWC 1): define/define"],
    ["its options", jest({ transform: { ts$: ["@swc/jest", { jsc: { loose: true } }] } }), "test @swc/jest (SWC 1): none/assign"],
    ["projects", jest({ projects: [{ transform: { ts$: "@swc/jest" } }] }), "test @swc/jest (SWC 1): define/define"],
    ["an unknown transformer", jest({ transform: { ts$: "sucrase-jest" } }), "test jest: ?"],
    [
      "Babel's env.test",
      { ...jest({}), ".babelrc": { presets: ["@babel/typescript"], env: { test: { plugins: ["@babel/proposal-class-properties"] } } } },
      "test babel-jest (Babel 7): define/define",
    ],
    [
      "unplugin-swc",
      {
        ...manifest({ build: "tsc", test: "vitest run" }, { "@swc/core": "^1.16.0" }),
        "vitest.config.ts":
          'import swc from "unplugin-swc";\nimport { defineConfig } from "vitest/config";\nexport default defineConfig({ plugins: [swc.vite()] });',
      },
      "test unplugin-swc: define/define",
    ],
    [
      "Vitest's projects",
      {
        ...manifest({ build: "tsc", test: "vitest" }, { vite: "^3.2.0" }),
        "vitest.config.js": 'export default { test: { projects: ["configs/*.js", { extends: true, test: { name: "unit" } }] } };',
        "configs/old.js": "export default { esbuild: { tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } } } };",
      },
      "test Vite 3: none/assign; test Vite 3: define/define",
    ],
    ["Mocha", manifest({ build: "tsc", test: "mocha -r ts-node/register test/*.ts" }), "test ts-node: none/assign"],
  ])("tests under %s", (_, files, expected) => expect(summary({ ...EMITTING, ...files })).toBe(built + expected));

  test("tsx gives no options to a file that the tsconfig leaves out", () => {
    const files = {
      ...tsconfig({ target: "ES2020", noEmit: true }, { files: ["a.ts"] }),
      "a.ts": "",
      ...manifest({ start: "tsx src/main.ts" }),
    };
    expect(summary(files)).toBe("build tsx: define/define");
  });

  test("the Angular CLI assigns with no target, whatever TypeScript's default", () => {
    const angular = { projects: { app: { sourceRoot: "src", architect: { build: { options: { tsConfig: "tsconfig.json" } } } } } };
    const files = { ...tsconfig({}), ...manifest({ build: "ng build" }, { typescript: "^6.0.0" }), "angular.json": angular };
    expect(summary(files)).toBe("build the Angular CLI: none/assign");
  });

  test("Nx builds a project under the tsconfig that its target names, and a plain library under its users'", () => {
    const options = { tsConfig: "{projectRoot}/tsconfig.app.json" };
    const project = (name, description) => ({
      [`${name}/project.json`]: description,
      [`${name}/tsconfig.json`]: { extends: "../tsconfig.json", include: ["**/*.ts"] },
      [`${name}/tsconfig.app.json`]: { extends: "./tsconfig.json", compilerOptions: { useDefineForClassFields: false }, include: [] },
    });
    const files = {
      ...tsconfig({ target: "ES2022" }),
      ...manifest({ build: "nx run-many -t build" }),
      "nx.json": {},
      ...project("web", { targets: { build: { executor: "@nx/angular:application", options } } }),
      ...project("api", { targets: { build: { executor: "@nx/webpack:webpack", options: { ...options, compiler: "tsc" } } } }),
      ...project("ui", { projectType: "library" }),
    };
    expect(summary(files, "web/src/a.ts")).toBe("build the Angular CLI: none/assign");
    expect(summary(files, "api/src/a.ts")).toBe("build tsc: none/assign");
    expect(summary(files, "ui/src/a.ts")).toBe("build Nx: ?");
  });

  test("each part of a package goes with the tool that is started there", () => {
    const files = { ...CHECKING, ...manifest({ dev: "bun server/index.ts", build: "vite build" }, VITE) };
    expect(summary(files, "server/models/user.ts")).toMatch(/^build Bun/);
    expect(summary(files, "client/user.ts")).toMatch(/^build Vite 5/);
  });

  test("each package of a workspace has its own builder, and the root's tests", () => {
    const files = {
      ...manifest({ test: "vitest", docs: "next build" }, VITE, { workspaces: ["*"] }),
      "web/package.json": { scripts: { start: "react-scripts start" } },
      "web/tsconfig.json": CHECKING["tsconfig.json"],
      "api/package.json": { name: "api" },
      "api/tsconfig.json": EMITTING["tsconfig.json"],
    };
    expect(summary(files, "web/src/a.ts")).toMatch(/^build Create React App: assign\/assign; test Vite 5/);
    expect(summary(files, "api/src/a.ts")).toMatch(/^build tsc: none\/assign; test Vite 5/);
  });

  test("a compiler that is named is the only one, and its config is read", () => {
    const files = { ...EMITTING, ...jest({ preset: "ts-jest" }), ".swcrc": { jsc: { loose: true } } };
    expect(summary(files, "src/main.ts", "swc")).toBe("build SWC 1: none/assign");
  });
});

describe("a config that is code", () => {
  const babel = (text, name = "babel.config.js", more = {}) =>
    summary({ ...CHECKING, ...manifest({ build: "babel src -d lib -x .ts" }, BABEL), [name]: text, ...more }).replace(
      "build Babel 7: ",
      "",
    );

  test.each([
    `module.exports = { presets: [${PRESET}] };`,
    `export default { presets: [require.resolve(${PRESET})] };`,
    `module.exports = { presets: [require(${PRESET})] };`,
    `const presets = [${PRESET}];\nmodule.exports = function (api) {\n  api.cache(true);\n  return { presets };\n};`,
    `export default async function config() {\n  return { presets: [[${PRESET}, {}]] };\n}`,
    `module.exports = (api) => ({ presets: [${PRESET}], plugins: [api.env("test") && "istanbul", ...(api.env("a") ? ["lodash"] : [])].filter(Boolean) });`,
    `const plugins = [];\nif (process.env.DEV) plugins.push("react-refresh/babel");\nmodule.exports = { presets: [${PRESET}], plugins };`,
    `// plugins: [${PROPERTIES}]\nmodule.exports = { presets: [${PRESET}] };`,
  ])("is read: %s", (text) => expect(babel(text)).toBe("none/define"));

  test("is read through a relative import", () => {
    const base = { "base.js": `module.exports = { presets: [${PRESET}] };` };
    expect(babel(`const base = require("./base");\nmodule.exports = { ...base, plugins: [${PROPERTIES}] };`, undefined, base)).toBe(
      "define/define",
    );
  });

  test("is read once, though it has a class of its own to compile", () => {
    const config = 'class Plugin {}\nmodule.exports = { module: { rules: [{ test: /\\.ts$/, loader: "ts-loader" }] } };';
    const folder = folderWith({ ...EMITTING, ...manifest({ build: "webpack" }), "webpack.config.js": config, "src/a.ts": "" });
    const read = vi.fn(readConfigData);
    compilersOf(folder, ["src/a.ts"], "auto", read);
    expect(read).toHaveBeenCalledOnce();
  });

  test("may be JSON5", () => expect(babel("{ presets: ['@babel/typescript'], }", ".babelrc")).toBe("none/define"));

  test.each([
    `module.exports = require("@company/babel-config");`,
    `module.exports = { presets: [${PRESET}, "@company"] };`,
    `module.exports = { presets: [${PRESET}], plugins: [process.env.OLD && ${PROPERTIES}].filter(Boolean) };`,
    `module.exports = { presets: [[${PRESET}, { allowDeclareFields: process.env.X === "1" }]] };`,
    `module.exports = { presets: [${PRESET}], ...require("@company/more") };`,
    `const config = { presets: [${PRESET}], plugins: [] };\nconfig.plugins.push(${PROPERTIES});\nmodule.exports = config;`,
    `module.exports = { presets: [${PRESET}] };\nmodule.exports.plugins = [${PROPERTIES}];`,
    `module.exports = (api) => {\n  const plugins = [];\n  if (api.env("a")) plugins.push(${PROPERTIES});\n  return { presets: [${PRESET}], plugins };\n};`,
    `module.exports = (api) => {\n  if (api.env("a")) return {};\n  return { presets: [${PRESET}] };\n};`,
    "module.exports = {",
  ])("is unknown: %s", (text) => expect(babel(text)).toBe("build babel: ?"));

  test("is never run", () => {
    const config = `require("fs").writeFileSync(__dirname + "/ran", "");\nmodule.exports = { presets: [${PRESET}] };`;
    const folder = folderWith({
      ...CHECKING,
      ...manifest({ build: "babel src -x .ts" }, BABEL),
      "babel.config.js": config,
      "src/a.ts": "",
    });
    expect(compilersOf(folder, ["src/a.ts"])[0][0].name).toBe("Babel 7");
    expect(fs.existsSync(path.join(folder, "ran"))).toBe(false);
  });

  test.each([
    ['import react from "@vitejs/plugin-react";', "{ plugins: [react()] }", "build Vite 5: none/assign"],
    ["", "() => ({ esbuild: { tsconfigRaw: { compilerOptions: { useDefineForClassFields: true } } } })", "build Vite 5: define/define"],
    ['import react from "@vitejs/plugin-react";', `{ plugins: [react({ babel: { plugins: [${PROPERTIES}] } })] }`, "build vite: ?"],
    ['import babel from "vite-plugin-babel";', "{ plugins: [babel()] }", "build vite: ?"],
  ])("of Vite: %s %s", (imports, config, expected) => {
    const text = `import { defineConfig } from "vite";\n${imports}\nexport default defineConfig(${config});`;
    expect(summary({ ...CHECKING, ...manifest({ build: "vite build" }, VITE), "vite.config.ts": text })).toBe(expected);
  });
});
