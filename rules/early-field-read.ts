import { defineRule } from "../src/rule.js";

export default defineRule({
  id: "early-field-read",
  summary: "A field is read during construction, before it has its value.",
  check(cls, report) {
    for (const { name, location, sees, throws, causes, likely, moment, help } of cls.earlyReads) {
      const consequence = throws ? "it is undefined and this throws" : sees === "nothing" ? "it is undefined" : "only its default is seen";
      report({
        message: `'${name}' is read ${moment ?? `while '${cls.name}' is constructed`}, before it has its value, so ${consequence}.`,
        primary: location,
        related: causes,
        help: help ?? `Read '${name}' later: in a getter, or in the constructor once it has its value.`,
        likely,
      });
    }
  },
});
