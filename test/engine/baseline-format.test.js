import fc from "fast-check";
import { expect, test } from "vitest";
import { FieldlintError } from "../../src/config/failure.ts";
import { formatBaseline, parseBaseline } from "../../src/engine/baseline-format.ts";

const seeded = { seed: 681, numRuns: 1000 };
const word = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("__proto__", "<<<<<<< ours", "10", "9"));
const entries = fc
  .array(
    fc.tuple(
      word,
      fc.array(fc.record({ rule: word, subject: word, code: word }, { noNullPrototype: true }), { minLength: 1, maxLength: 3 }),
    ),
    { maxLength: 4 },
  )
  .map((pairs) => new Map(pairs));

test("what is written is read back, and does not depend on the order of the findings", () => {
  fc.assert(
    fc.property(entries, (original) => {
      const text = formatBaseline(original);
      const read = parseBaseline(text, "b.json");
      expect(read.size).toBe(original.size);
      for (const [file, own] of original)
        expect(
          read
            .get(file)
            .map((one) => JSON.stringify(one))
            .sort(),
        ).toEqual(own.map((one) => JSON.stringify(one)).sort());
      expect(formatBaseline(new Map([...original].reverse().map(([file, own]) => [file, own.toReversed()])))).toBe(text);
    }),
    seeded,
  );
});

test("any text gives entries or an error that names the file", () => {
  const damaged = fc
    .tuple(entries.map(formatBaseline), fc.nat(300), fc.nat(9), fc.string())
    .map(([text, at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut));
  const misshapen = fc.jsonValue().map((files) => JSON.stringify({ version: 1, files }));
  const outcome = (text) => {
    try {
      return parseBaseline(formatBaseline(parseBaseline(text, "b.json")), "copy.json") instanceof Map;
    } catch (error) {
      return error instanceof FieldlintError && error.message.includes("'b.json'");
    }
  };
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: "binary" }), fc.json(), damaged, misshapen), (text) => void expect(outcome(text)).toBe(true)),
    seeded,
  );
});

test.each([
  ["", "it is empty"],
  ['{\n<<<<<<< HEAD\n"version": 1', "an unresolved merge conflict"],
  ['{ "name": "app", "version": "1.0.0" }', "no 'version' number"],
  ['{ "version": 2, "files": {} }', "has version 2"],
  ['{ "version": 1, "files": { "a.ts": [{}] } }', "'a.ts' must hold a list of entries"],
])("%j is refused", (text, message) => {
  expect(() => parseBaseline(text, "b.json")).toThrow(message);
});
