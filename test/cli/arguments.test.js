import { expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments.ts";

const parse = (line) => parseArguments(line.split(" "));

test.each([
  ["src --format=json lib -q", { command: "check", operands: ["src", "lib"], format: "json", quiet: true }],
  ["--rule a=off --rule b=warn --rule a=error", { rules: { a: "error", b: "warn" } }],
  ["--changed", { changed: "HEAD" }],
  ["src --changed --quiet", { changed: "HEAD", operands: ["src"], quiet: true }],
  ["--changed main src", { changed: "main", operands: ["src"] }],
  ["--max-warnings 0", { maxWarnings: 0 }],
  ["--max-warnings -1", { maxWarnings: Infinity }],
  ["--format json explain a.ts A", { command: "explain", operands: ["a.ts", "A"] }],
  ["-- rules --fix", { command: "check", operands: ["rules", "--fix"], fix: false }],
  ["explain --help", { command: "help" }],
])("%s", (line, expected) => {
  expect(parse(line)).toMatchObject(expected);
});

test.each([
  ["--fromat json", "Unknown flag '--fromat'. Did you mean '--format'?"],
  ["--stdin", "Did you mean '--stdin-filename'?"],
  ["--constructor", "Unknown flag '--constructor'."],
  ["-z", "Unknown flag '-z'."],
  ["--format jsno", "not 'jsno'. Did you mean 'json'?"],
  ["--project", "--project needs a value"],
  ["--baseline --fix", "--baseline needs a value"],
  ["--fix=false", "--fix takes no value."],
  ["--rule field-overwritten", "--rule takes NAME=off"],
  ["--rule a=warning", "Did you mean 'warn'?"],
  ["--class-fields true", "--class-fields must be 'auto', 'define' or 'assign'"],
  ["--max-warnings 1.5", "must be a whole number, not '1.5'."],
  ["--fix --diff", "--fix cannot be used with --diff"],
  ["--fix --staged", "the fixes would not be staged"],
  ["--update-baseline", "needs --baseline FILE"],
  ["explain a.ts --fix", "'fieldlint explain' does not take --fix."],
  ["explain a.ts --format sarif", "must be 'pretty' or 'json'"],
])("%s is refused", (line, message) => {
  expect(() => parse(line)).toThrow(message);
});
