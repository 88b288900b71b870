// Holds what fieldlint says of a project's compiler to what that compiler does with the same config.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import * as esbuild from "esbuild";
import { build } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { fixtures, removeFolder, scratchFolder, writeFiles } from "../support/scratch.js";
import { JAVASCRIPT_PROBES, PROBES } from "./probes.js";
import { compilersOf, manifest, tsconfig } from "./support.js";

const require = createRequire(path.join(fixtures, "package.json"));

function answerOf(code) {
  const context = {};
  vm.runInNewContext(`"use strict";${code.replace(/export\s*\{\s*\};?/, "")}`, Object.assign(context, { exports: {} }));
  return context.answer;
}

/** What each probe must answer, given what fieldlint claims. It claims nothing of a column that it leaves out. */
function claimsOf(emit) {
  const { decoratorMetadata, declareLosesMetadata, decoratedDeclared, accessorKeyword } = emit;
  const hasDecorators = emit.decorators === "experimental";
  const decorated = emit.decoratedInitialized !== undefined && {
    decoratedBare: emit.decoratedBare,
    decoratedInitialized: emit.decoratedInitialized,
    decoratedDeclared,
    metadata: decoratorMetadata === true,
    declaredMetadata: decoratedDeclared === "none" ? decoratorMetadata === true && !declareLosesMetadata : undefined,
    accessor: accessorKeyword || undefined,
  };
  const { bare, initialized, parameter, first, declared } = emit;
  const claims = { bare, initialized, parameter, first, declared, ...(hasDecorators && decorated) };
  return Object.fromEntries(Object.entries(claims).filter(([, claim]) => claim !== undefined));
}

async function expectAgreement(files, compile, { javascript = false } = {}) {
  const folder = scratchFolder();
  onTestFinished(() => removeFolder(folder));
  const probes = javascript ? JAVASCRIPT_PROBES : PROBES;
  const fileOf = (name) => `src/${name}.${javascript ? "js" : "ts"}`;
  writeFiles(folder, { ...files, ...Object.fromEntries(Object.entries(probes).map(([name, code]) => [fileOf(name), code])) });
  const [[{ emit, doubt }]] = compilersOf(folder, [fileOf("bare")]);
  const claims = Object.fromEntries(Object.entries(claimsOf(emit)).filter(([name]) => name in probes));
  const answers = {};
  for (const name of Object.keys(claims)) {
    const code = await (async () => compile(path.join(folder, fileOf(name)), folder))().catch(() => undefined);
    answers[name] = code === undefined ? "error" : answerOf(code);
  }
  expect(doubt).toBeUndefined();
  expect(Object.keys(claims)).toEqual(expect.arrayContaining(["bare", "initialized"]));
  expect(claims).toEqual(answers);
}

const DECORATORS = { experimentalDecorators: true, emitDecoratorMetadata: true };
const TSCONFIGS = [
  {},
  { target: "ES2020" },
  { target: "ES2022" },
  { target: "ES2020", useDefineForClassFields: true },
  { target: "ESNext", useDefineForClassFields: false },
];

describe("Babel", () => {
  const typescript = "@babel/preset-typescript";
  const declaring = [typescript, { allowDeclareFields: true }];
  const plugin = ["@babel/plugin-transform-typescript", { allowDeclareFields: true }];
  const decorators = ["@babel/plugin-proposal-decorators", { version: "legacy" }];
  const properties = "@babel/plugin-transform-class-properties";
  const env = (node, more) => ["@babel/preset-env", { targets: { node }, ...more }];
  const compile = (file, cwd) => require("@babel/core").transformFileSync(file, { cwd, envName: "development" }).code;
  const project = (config) => ({
    ...manifest({ build: "babel src -d dist --extensions .ts,.js" }),
    ...tsconfig({ noEmit: true }),
    "babel.config.json": config,
  });

  test.each([
    ["the preset alone", { presets: [typescript] }],
    ["allowDeclareFields", { presets: [declaring] }],
    ["loose mode for a target that keeps fields", { presets: [env("20", { loose: true }), typescript] }],
    ["loose mode for a target that lowers them", { presets: [env("10", { loose: true }), declaring] }],
    ["a lowering preset-env that runs first", { presets: [typescript, env("10")], plugins: [decorators] }],
    ["class properties before the preset", { presets: [declaring], plugins: [decorators, properties] }],
    ["the assumption", { presets: [typescript], plugins: [decorators, properties], assumptions: { setPublicClassFields: true } }],
    ["TypeScript first", { plugins: [plugin[0], decorators, properties] }],
    ["TypeScript first, with allowDeclareFields", { plugins: [plugin, decorators, [properties, { loose: true }]] }],
    ["a preset that env repeats", { presets: [typescript], env: { development: { presets: [declaring] } } }],
    ["an override", { presets: [typescript], overrides: [{ test: "./src", plugins: [properties] }] }],
  ])("%s", (_, config) => expectAgreement(project(config), compile));

  test.each([
    ["loose class properties", { plugins: [[properties, { loose: true }]] }],
    ["the TypeScript plugin", { plugins: [plugin[0]] }],
    ["the TypeScript preset", { presets: [typescript] }],
  ])("JavaScript under %s", (_, config) => expectAgreement(project(config), compile, { javascript: true }));
});

describe("SWC", () => {
  const compile = (file, cwd) => require("@swc/core").transformFileSync(file, { cwd }).code;
  const project = ({ transform, ...jsc }, syntax = "typescript") => ({
    ...manifest({ build: "swc src -d dist" }),
    ...tsconfig({ noEmit: true }),
    ".swcrc": { jsc: { parser: { syntax, decorators: true }, transform: { legacyDecorator: true, ...transform }, ...jsc } },
  });

  test.each([
    { target: "es2020" },
    { target: "es2022", transform: { decoratorMetadata: true } },
    { target: "es2022", transform: { useDefineForClassFields: false } },
    { target: "es2020", loose: true, transform: { useDefineForClassFields: true } },
    { target: "es2020", assumptions: { setPublicClassFields: true } },
  ])("%j", (jsc) => expectAgreement(project(jsc), compile));

  test("JavaScript", () =>
    expectAgreement(project({ target: "es2020", transform: { useDefineForClassFields: false } }, "ecmascript"), compile, {
      javascript: true,
    }));
});

describe.each([
  [
    "tsc",
    "tsc --outDir out",
    (file, folder) => {
      const { compilerOptions } = JSON.parse(fs.readFileSync(path.join(folder, "tsconfig.json"), "utf8"));
      return require("typescript").transpileModule(fs.readFileSync(file, "utf8"), { compilerOptions }).outputText;
    },
  ],
  [
    "esbuild",
    "esbuild src/bare.ts --bundle",
    (file) => esbuild.buildSync({ entryPoints: [file], write: false, logLevel: "silent" }).outputFiles[0].text,
  ],
  [
    "Vite",
    "vite build",
    async (entry, root) => {
      const options = { write: false, minify: false, lib: { entry, formats: ["es"] } };
      return (await build({ root, configFile: false, logLevel: "silent", build: options }))[0].output[0].code;
    },
  ],
])("%s", (_, script, compile) => {
  test.each(TSCONFIGS)("%j", (options) =>
    expectAgreement({ ...manifest({ build: script }), ...tsconfig({ ...DECORATORS, ...options }) }, compile),
  );

  if (!script.startsWith("tsc"))
    test("a file that the tsconfig leaves out", () =>
      expectAgreement(
        { ...manifest({ build: script }), ...tsconfig({ target: "ES2020" }, { include: ["other"] }), "other/a.ts": "" },
        compile,
      ));
});
