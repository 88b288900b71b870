import fc from "fast-check";
import { expect, test } from "vitest";
import { TRANSFORM_OPTIONS } from "../src/config/transform-options.ts";
import { MARKER_TAG, parseMarker } from "../src/transforms/marker-syntax.ts";

const SEEDED = { seed: 681, numRuns: 2_000 };
const NAMES = Object.keys(TRANSFORM_OPTIONS);

const piece = fc.oneof(
  fc.constantFrom(
    ..."{}[](),:\"'`*/\\ \n\r\t.@",
    "*/",
    "/*",
    "//",
    "```",
    "true",
    "1",
    "__proto__",
    "constructor",
    "😀",
    "\ud800",
    MARKER_TAG,
  ),
  fc.constantFrom(...NAMES).map((name) => `${name}: `),
  fc.string({ unit: "binary", maxLength: 4 }),
);
const opening = fc.constantFrom("", "/**", `/** ${MARKER_TAG}`, `/** ${MARKER_TAG} {`, `/** ${MARKER_TAG} { factories: [`);
const anyText = fc
  .tuple(opening, fc.array(piece, { maxLength: 30 }), fc.constantFrom("", "*/", " } */"))
  .map((parts) => parts.flat().join(""));

test("any text gives a result whose offsets lie within it", () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const { options = {}, spans = {}, faults = [] } = parseMarker(text) ?? {};
      const references = Object.values(options).filter(Array.isArray).flat();
      const outside = [...Object.values(spans), ...references, ...faults].filter(
        ({ start, end }) => !(start >= 0 && start <= end && end <= text.length),
      );
      expect(outside).toEqual([]);
      expect(NAMES).toEqual(expect.arrayContaining(Object.keys(options)));
      expect(faults.filter(({ message, help }) => !message || !help)).toEqual([]);
    }),
    SEEDED,
  );
});

const word = fc.constantFrom("field", "$", "_of", "größe", "作成", "a1");
const identifier = fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => ({ kind: "identifier", text: words.join(".") }));
const method = word.map((text) => ({ kind: "string", text }));
const listFor = (name) =>
  fc.array(["fieldSpecifiers", "derivers"].includes(name) ? identifier : fc.oneof(identifier, method), { maxLength: 3 });
const valueFor = (name) => ({ boolean: fc.boolean(), string: word, list: listFor(name) })[TRANSFORM_OPTIONS[name]];
const validOptions = fc
  .shuffledSubarray(NAMES)
  .chain((names) => fc.record(Object.fromEntries(names.map((name) => [name, valueFor(name)]))));

const GAPS = ["", " ", "\t", "\n * ", "\r\n\t*", "\n\n  ", " // it's { not: [code\n * ", " // see `a\r\n", " /* a, } *\\/ "];

/** Writes options as a comment, with `pick` choosing among equivalent spellings. */
function print(options, pick) {
  const quoted = (text) => pick([`"${text}"`, `'${text}'`]);
  const separated = (items) => items.flatMap((item, index) => [item, index < items.length - 1 ? "," : pick(["", ","])]);
  const tokensOf = (value) => {
    if (Array.isArray(value)) return ["[", separated(value.map(({ kind, text }) => (kind === "string" ? quoted(text) : text))), "]"];
    return typeof value === "string" ? quoted(value) : String(value);
  };
  const entries = Object.entries(options).map(([name, value]) => [pick([name, quoted(name)]), ":", tokensOf(value)]);
  const body = [separated(entries), "}"]
    .flat(Infinity)
    .map((token) => pick(GAPS) + token)
    .join("");
  const before = pick(["/** ", "/**", "/**\n * Makes a model 😀.\n * ", "/**\r\n * @public\r\n * "]);
  return `${before}${MARKER_TAG}${pick([" ", "", "\n * "])}{${body}${pick(["*/", " */", " **/", "\n * @see {@link other}\n */"])}`;
}

test("valid options read back the same in any layout", () => {
  fc.assert(
    fc.property(validOptions, fc.gen(), (options, generate) => {
      const text = print(options, (choices) => choices[generate(fc.nat, choices.length - 1)]);
      const parsed = parseMarker(text);
      const source = ({ start, end }) => text.slice(start, end).replace(/["']/g, "");
      expect(parsed, text).toMatchObject({ options, faults: [] });
      expect(Object.keys(parsed.options)).toEqual(Object.keys(options));
      expect(Object.values(parsed.spans).map(source)).toEqual(Object.keys(options));
      for (const reference of Object.values(parsed.options).filter(Array.isArray).flat()) expect(source(reference)).toBe(reference.text);
    }),
    { ...SEEDED, numRuns: 500 },
  );
});
