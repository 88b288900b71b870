import { expect, onTestFinished } from "vitest";
import { findings, read, TSCONFIG } from "../cli/support.js";
import { removeFolder, scratchFolder, writeFiles } from "../support/scratch.js";

export const EXPERIMENTAL = { experimentalDecorators: true };

/** A project in which the real libraries resolve. */
export function projectWith(files, options = {}) {
  const folder = scratchFolder();
  onTestFinished(() => removeFolder(folder));
  const compilerOptions = { ...TSCONFIG.compilerOptions, types: ["node"], skipLibCheck: true, rootDir: ".", outDir: "out", ...options };
  return writeFiles(folder, { "tsconfig.json": { compilerOptions }, ...files });
}

/** Runs `--fix` twice, of which the second must change nothing. Returns the file's text and the rules that still report. */
export function fixed(folder, { file = "main.ts", args = [] } = {}) {
  const pass = () => {
    const remaining = findings(folder, ["--fix", file, ...args]).map((finding) => finding.split(" ").at(-1));
    return { text: read(folder, file), remaining };
  };
  const first = pass();
  expect(pass()).toEqual(first);
  return first;
}

/** A class with the given members, whose base copies the argument. The program fails unless `title` is kept. */
export const book = (members, baseMembers = "") => `import assert from "node:assert";
const column = (..._: unknown[]): void => {};
class Row {
  ${baseMembers}
  constructor(values: { title?: string }) {
    Object.assign(this, values);
  }
}
class Book extends Row {
  ${members}
}
assert.equal(Reflect.get(new Book({ title: "Emma" }), "title"), "Emma");
`;

export const user = (members) => `import assert from "node:assert";
import { DataTypes, Model, Sequelize } from "sequelize";
class User extends Model {
  ${members}
}
User.init({ email: DataTypes.STRING }, { sequelize: new Sequelize({ dialect: "postgres" }) });
assert.equal(User.build({ email: "ada" }).email, "ada");
`;

export const element = (members) => `import assert from "node:assert";
import { LitElement } from "lit";
import { property, state } from "lit/decorators.js";
class Badge extends LitElement {
  ${members}
}
const badge = new Badge();
const requested: unknown[] = [];
badge.requestUpdate = (name) => void requested.push(name);
Reflect.set(badge, "label", "changed");
assert.deepEqual(requested, ["label"]);
`;
