import { defineRule } from "../src/rule.js";
import { quoted } from "./wording.js";

export default defineRule({
  id: "keyword-only",
  summary: "A keyword-only field is passed by position.",
  checkCall({ className, positionalKeyword }, report) {
    if (!positionalKeyword) return;
    const { location, fields } = positionalKeyword;
    report({
      message: `This argument is passed by position, but '${className}' takes ${quoted(fields.map(({ name }) => name))} only by name.`,
      primary: location,
      related: [{ location: fields[0].location, label: "keyword-only" }],
      help: `Pass an object after the positional arguments: { ${fields[0].name}: … }.`,
    });
  },
});
