import { defineRule } from "../src/rule.js";

export default defineRule({
  id: "default-before-required",
  summary: "A required positional field follows one that has a default.",
  check(cls, report) {
    for (const { location, required, defaulted, kind } of cls.orderFaults) {
      const other =
        location.start === required.location.start ? { ...defaulted, label: "it has a default" } : { ...required, label: "it is required" };
      report({
        message: `The required '${required.name}' follows '${defaulted.name}', which has a default, so a caller cannot leave '${defaulted.name}' out.`,
        primary: location,
        related: [{ location: other.location, label: other.label }],
        help: `Move '${required.name}' first${kind === "field" ? ", make it keyword-only" : ""} or give it a default.`,
        likely: kind === "parameter",
      });
    }
  },
});
