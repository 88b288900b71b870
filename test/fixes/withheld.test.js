import { expect, test } from "vitest";
import { book, element, EXPERIMENTAL, fixed, projectWith, user } from "./support.js";

const EARLY_READ = "class Meter {\n  double = this.size * 2;\n  constructor(readonly size: number) {}\n}\n";
const SEALED = book("title!: string;\n  constructor(values: { title?: string }) {\n    super(values);\n    Object.seal(this);\n  }");
const PROPERTY_BELOW = `${element('@property() label = "new";')}class Tag extends Badge {\n  declare label: "tag";\n}\n`;

test.each(
  [
    ["an initializer", book('title = "Untitled";'), "field-overwritten"],
    ["an initializer on a Sequelize attribute", user('email = "";'), "shadowed-accessor"],
    ["a field under a standard decorator", book("@column title!: string;"), "field-overwritten"],
    ["an accessor field", book("accessor title!: string;"), "field-overwritten"],
    ["a field that must exist before the instance is sealed", SEALED, "field-overwritten"],
    [
      "an optional Lit field, which cannot be an accessor",
      element('@property() label?: string = "new";'),
      "shadowed-accessor",
      EXPERIMENTAL,
    ],
    [
      "a readonly Lit field, which cannot be an accessor",
      element('@property() readonly label = "new";'),
      "shadowed-accessor",
      EXPERIMENTAL,
    ],
    ["a Lit field that a subclass declares as a property", PROPERTY_BELOW, "shadowed-accessor", EXPERIMENTAL],
    ["an early read", EARLY_READ, "early-field-read"],
  ].map(([title, text, rule, options]) => ({ title, text, rule, options })),
)("--fix reports and leaves $title", ({ text, rule, options }) => {
  expect(fixed(projectWith({ "main.ts": text }, options))).toEqual({ text, remaining: [rule] });
});

test("--fix reports and leaves a field in JavaScript", () => {
  const text =
    'class Row {\n  constructor(values) { Object.assign(this, values); }\n}\nclass Book extends Row {\n  title;\n}\nnew Book({ title: "Emma" });\n';
  expect(fixed(projectWith({ "main.js": text }, { allowJs: true }), { file: "main.js" })).toEqual({
    text,
    remaining: ["field-overwritten"],
  });
});
