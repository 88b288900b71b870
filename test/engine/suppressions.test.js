import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DEFAULT_SETTINGS, withChoices } from "../../src/config/settings.ts";
import { DIRECTIVES, parseDirective } from "../../src/engine/directives.ts";
import { requestFor, toDiagnostics } from "../../src/engine/to-diagnostics.ts";

const file = "/app/a.ts";
const rules = [
  { id: "alpha" },
  { id: "beta" },
  { id: "dormant", severity: "off" },
  { id: "syntax-error" },
  { id: "unused-suppression", severity: "warn" },
];

/** In `text`, `@rule` stands for a finding of that rule, and `@rule?` for a likely one. */
function diagnose(text, { levels, pluginsLoaded } = {}) {
  const rangeOf = (match) => ({ file, start: match.index, end: match.index + match[0].length });
  const analysis = {
    findings: [...text.matchAll(/@([\w-]+)(\?)?/g)].map((match) => ({
      rule: match[1],
      likely: Boolean(match[2]),
      subject: "s",
      message: "m",
      primary: rangeOf(match),
    })),
    directiveComments: [...text.matchAll(/\/\/.*|\/\*[^]*?\*\//g)].filter(([comment]) => comment.includes("fieldlint-")).map(rangeOf),
    skipped: [],
    textOf: () => text,
  };
  return toDiagnostics(analysis, { settings: withChoices(DEFAULT_SETTINGS, { rules: levels }), rules, pluginsLoaded }, "/app");
}

const reported = (text, options) => diagnose(text, options).map(({ line, rule }) => `${line} ${rule}`);

test.each([
  ["// fieldlint-disable-next-line alpha\n@alpha @beta\n@alpha", ["2 beta", "3 alpha"]],
  ["// fieldlint-disable-next-line alpha, beta -- see beta, gamma\r\n@alpha @beta", []],
  ["//fieldlint-disable-next-line alpha — an editor's dash\r@alpha", []],
  ["// fieldlint-disable-next-line -- every rule\n@alpha @beta", []],
  ["// fieldlint-disable-next-line alpha\n// eslint-disable-next-line\n@alpha", []],
  ["/**\n * fieldlint-disable-next-line alpha,\n * beta\n */\n@alpha @beta", []],
  ["// fieldlint-disable-next-line alpha\n\n@alpha", ["1 unused-suppression", "3 alpha"]],
  ["@alpha // fieldlint-disable-line\n@alpha", ["2 alpha"]],
  ["@alpha /* fieldlint-disable-line alpha, beta*/", ["1 unused-suppression"]],
  ["@alpha\n/* fieldlint-disable */\n@alpha\n/* fieldlint-enable */\n@beta", ["1 alpha", "5 beta"]],
  ["/* fieldlint-disable */\n@alpha\n/* fieldlint-enable alpha */\n@alpha @beta", ["4 alpha"]],
  ["/* fieldlint-disable alpha, beta */\n@beta\n/* fieldlint-enable beta */\n@alpha @beta", ["4 beta"]],
  ["/* fieldlint-disable */", ["1 unused-suppression"]],
  ["/* fieldlint-enable */", ["1 unused-suppression"]],
  ["// fieldlint-disable-next-line dormant", []],
  ["/* fieldlint-disable unused-suppression */\n// fieldlint-disable-line alpha", []],
  ["/* fieldlint-disable */\n@syntax-error\n// fieldlint-disable-line beta", ["2 syntax-error"]],
  ["// fieldlint-baseline.json lists these; see fieldlint-disable\n@alpha", ["2 alpha"]],
])("%j reports %j", (text, expected) => {
  expect(reported(text)).toEqual(expected);
});

test("a misspelt rule or directive is pointed at, with the nearest valid one", () => {
  expect(diagnose("// fieldlint-disable-line alhpa")).toMatchObject([
    { column: 27, endColumn: 32, help: expect.stringContaining("'alpha'") },
  ]);
  expect(diagnose("// fieldlint-disable-nextline")).toMatchObject([{ help: "Did you mean 'fieldlint-disable-next-line'?" }]);
});

test("without the plugins, a suppression that may be for one of their rules is left alone", () => {
  expect(
    reported("// fieldlint-disable-line team/x\n// fieldlint-disable-line\n// fieldlint-disable-line alpha", { pluginsLoaded: false }),
  ).toEqual(["3 unused-suppression"]);
});

test("severity is the user's, else a warning when likely, else the rule's", () => {
  const severities = (levels) => diagnose("@alpha @alpha? @dormant?", { levels }).map(({ severity }) => severity);
  expect(severities({})).toEqual(["error", "warn"]);
  expect(severities({ alpha: "error", dormant: "warn" })).toEqual(["error", "error", "warn"]);
  expect(severities({ alpha: "off" })).toEqual([]);
});

test("the analyser is asked only for rules that are on, and for syntax errors", () => {
  const settings = withChoices(DEFAULT_SETTINGS, { rules: { beta: "off", "syntax-error": "off" } });
  expect(requestFor([file], { settings, rules }).rules.map(({ id }) => id)).toEqual(["alpha", "syntax-error", "unused-suppression"]);
});

describe("for any text", () => {
  const seeded = { seed: 681, numRuns: 2000 };
  const piece = fc.oneof(
    fc.constantFrom(...DIRECTIVES, "//", "/*", "*/", " ", ",", "--", "\n", "\r\n", "alpha", "@alpha", "@beta"),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const soup = fc.array(piece, { maxLength: 40, size: "max" }).map((pieces) => pieces.join(""));

  test("each word of a directive lies where the parser says", () => {
    fc.assert(
      fc.property(fc.constantFrom("// ", "/* "), fc.constantFrom(...DIRECTIVES), soup, (opening, keyword, rest) => {
        const comment = `${opening}${keyword} ${rest}`;
        const directive = parseDirective(comment, 5);
        expect(directive.keyword.text).toBe(keyword);
        for (const word of [directive.keyword, ...directive.rules]) expect(comment.slice(word.start - 5, word.end - 5)).toBe(word.text);
      }),
      seeded,
    );
  });

  test("comments only hide findings or are reported themselves", () => {
    fc.assert(
      fc.property(soup, (text) => {
        const unsuppressed = reported(text.replaceAll("fieldlint-", "otherlint-"));
        expect(unsuppressed).toEqual(expect.arrayContaining(reported(text).filter((one) => !one.endsWith("unused-suppression"))));
      }),
      seeded,
    );
  });
});
