import { expect, test } from "vitest";
import { compile, runCompiled } from "../support/run-program.js";
import { book, element, EXPERIMENTAL, fixed, projectWith, user } from "./support.js";

const redeclared = (members) => book(members, "title?: string;");

function expectRepair(program, before, after, options) {
  const folder = projectWith({ "main.ts": program(before) }, options);
  compile(folder);
  expect(runCompiled(folder).stderr).toMatch(/AssertionError|Unsupported decorator location/);
  expect(fixed(folder)).toEqual({ text: program(after), remaining: [] });
  expect(compile(folder)).toEqual([]);
  expect(runCompiled(folder)).toMatchObject({ status: 0 });
}

test.each([
  ["title!: string;", "declare title: string;"],
  ["title?: string;", "declare title?: string;"],
  ["public readonly title!: string;", "declare public readonly title: string;"],
  ['"title"!: string;', 'declare "title": string;'],
  ["/** Shown. */ title /* a */ ! /* b */ : string; // c", "/** Shown. */ declare title /* a */  /* b */ : string; // c"],
])("%s becomes %s", (before, after) => expectRepair(book, before, after));

test.each([
  ["override title!: string;", "declare title: string;"],
  ["public override readonly title!: string;", "public declare readonly title: string;"],
])("%s becomes %s, under noImplicitOverride", (before, after) => expectRepair(redeclared, before, after, { noImplicitOverride: true }));

test.each([
  ["@column title!: string;", "@column declare title: string;"],
  ["@column // Why.\n  readonly title?: string;", "@column // Why.\n  declare readonly title?: string;"],
])("with experimental decorators, %j becomes %j", (before, after) => expectRepair(book, before, after, EXPERIMENTAL));

test("a Sequelize attribute gains declare", () => expectRepair(user, "public email!: string;", "declare public email: string;"));

test.each([
  ["experimental", '@property() label = "new";', '@property() accessor label = "new";'],
  ["experimental", "@property() label?: string;", "@property() declare label?: string;"],
  ["standard", '@state() private label = "new";', '@state() private accessor label = "new";'],
  ["standard", "@property() label!: string;", "@property() accessor label!: string;"],
])("with Lit and %s decorators, %s becomes %s", (mode, before, after) =>
  expectRepair(element, before, after, mode === "experimental" ? EXPERIMENTAL : {}),
);

test("a fix made ahead of the upgrade runs both before and after it", () => {
  const older = projectWith({ "main.ts": book("title!: string;") }, { target: "ES2020" });
  expect(fixed(older).text).toBe(book("title!: string;"));
  const { text } = fixed(older, { args: ["--class-fields", "define"] });
  for (const folder of [older, projectWith({ "main.ts": text })]) {
    expect(compile(folder)).toEqual([]);
    expect(runCompiled(folder)).toMatchObject({ status: 0 });
  }
});
