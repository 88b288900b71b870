import { expect, test } from "vitest";
import { folderWith, read } from "../cli/support.js";
import { element, EXPERIMENTAL, fixed, projectWith } from "../fixes/support.js";
import { compile, runCompiled } from "../support/run-program.js";
import { writeFiles } from "../support/scratch.js";
import { BERTH, diagnosticsIn, manifest, tsconfig } from "./support.js";

const HIERARCHY = (modifier) => `import assert from "node:assert";
abstract class Animal {
  abstract sound: string;
  constructor(public home?: string) {}
  friend?: Animal;
  legs?: number;
  tail?: boolean;
}
class Dog extends Animal {
  sound!: string;
  ${modifier}friend?: Dog;
  legs: number;
  tail = true;
  constructor() {
    super();
    this.legs = 4;
  }
}
assert.equal(new Dog().legs, 4);
`;

test("previewing ES2022 mends exactly the redeclarations that tsc would reject", () => {
  const upgraded = projectWith({ "main.ts": HIERARCHY("") });
  expect(compile(upgraded)).toHaveLength(1);
  const older = projectWith({ "main.ts": HIERARCHY("") }, { target: "ES2020" });
  expect(fixed(older)).toEqual({ text: HIERARCHY(""), remaining: [] });
  expect(fixed(older, { args: ["--class-fields", "define"] })).toEqual({ text: HIERARCHY("declare "), remaining: [] });
  writeFiles(upgraded, { "main.ts": read(older, "main.ts") });
  expect(compile(upgraded)).toEqual([]);
  expect(runCompiled(upgraded)).toMatchObject({ status: 0 });
});

test.each([
  ["Babel builds the file", manifest({ build: "babel src -x .ts" }, { "@babel/core": "^7.24.0" }), "Babel 7 rejects 'declare'"],
  ["Babel may build the file", manifest({ build: "gulp" }), "unless Babel compiles the file"],
])("declare is withheld when %s", async (_, tools, help) => {
  const files = { ...tsconfig({ noEmit: true }), ...tools, ".babelrc": { presets: ["@babel/typescript"] }, "src/berth.ts": BERTH };
  const [finding] = await diagnosticsIn(folderWith(files), { classFields: "define" });
  expect(finding).toMatchObject({ fix: null, help: expect.stringContaining(help) });
});

test.each([
  ['@property() label = "new";', { target: "ESNext" }, "below ESNext"],
  ['@property() label?: string = "new";', {}, "Write 'accessor label', with '| undefined' in its type in place of '?'."],
  ['@property() readonly label = "new";', {}, "Write 'accessor label', without 'readonly'."],
  ["@property() label?: string;", { experimentalDecorators: false }, "in place of '?'"],
])("Lit's %s under %j gets no fix, and help that works", async (member, options, help) => {
  const [finding] = await diagnosticsIn(projectWith({ "main.ts": element(member) }, { ...EXPERIMENTAL, ...options }));
  expect(finding).toMatchObject({ fix: null, help: expect.stringContaining(help) });
});
