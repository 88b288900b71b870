import { defineRule } from "../src/rule.js";

export default defineRule({
  id: "identity-comparison",
  summary: "Objects that have value equality are compared by identity.",
  severity: "off",
  checkIdentity({ location, operator, left, right }, report) {
    if (!left.eq || !right.eq) return;
    report({
      message: `'${operator}' compares by identity, so two equal instances of '${left.name}' count as different.`,
      primary: location,
      related: [{ location: left.location, label: "this class compares by value" }],
      help: "Use the class's own equality, such as equals().",
      likely: true,
    });
  },
});
