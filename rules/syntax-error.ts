import { defineRule } from "../src/rule.js";

export default defineRule({
  id: "syntax-error",
  summary: "A file does not parse.",
  checkFile({ syntaxErrors: [first] }, report) {
    if (first)
      report({
        message: `The file does not parse, so its classes are not checked: ${first.message}`,
        primary: first.location,
        help: "Correct the syntax, or exclude the file.",
      });
  },
});
