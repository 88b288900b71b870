// Where no fix is safe, the message and the help must still be true of the field.
import { expect, test } from "vitest";
import { fieldlint } from "../cli/support.js";
import { element, EXPERIMENTAL, projectWith, user } from "./support.js";

function findingIn(text, options) {
  const { diagnostics } = JSON.parse(fieldlint(projectWith({ "main.ts": text }, options), ["--format", "json"]).stdout);
  expect(diagnostics.map(({ rule }) => rule)).toEqual(["shadowed-accessor"]);
  return diagnostics[0];
}

test.each([
  ['@property() label?: string = "new";', "with '| undefined' in its type in place of '?'"],
  ['@property() readonly label = "new";', "without 'readonly'"],
])("the help for the Lit field %s names what 'accessor' needs", (member, change) => {
  expect(findingIn(element(member), EXPERIMENTAL).help).toBe(`Write 'accessor label', ${change}.`);
});

test.each([
  ["email!: string;", "it reads as undefined"],
  ['email = "";', "it shows its initializer in place of the stored value"],
])("the message for the Sequelize field %s says what it reads as", (member, consequence) => {
  expect(findingIn(user(member)).message).toContain(consequence);
});
