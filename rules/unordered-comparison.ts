import { defineRule } from "../src/rule.js";

export default defineRule({
  id: "unordered-comparison",
  summary: "Objects are ordered that have no order, or that are of different classes.",
  checkComparison({ location, kind, operator, left, right, differentClasses }, report) {
    const at = { primary: location, related: [{ location: left.location, label: "the class is declared here" }] };
    if (kind === "relational") {
      // A plain class's toString may be made to sort, as a date's or an id's is.
      if (left.converts || right.converts || (left.hasToString && !left.eq && !left.comparator)) return;
      report({
        ...at,
        message: `'${operator}' compares instances of '${left.name}' as text, because the class has no valueOf().`,
        help: left.comparator ? `Use ${left.comparator}().` : "Compare a field, or add valueOf().",
        likely: left.hasToString,
      });
    } else if (!left.order) {
      report({ ...at, message: `${operator}() fails: '${left.name}' has no order.`, help: "Give the class the option order: true." });
    } else if (differentClasses) {
      report({
        ...at,
        message: `${operator}() fails: '${left.name}' and '${right.name}' are different classes.`,
        help: "Compare their fields instead.",
      });
    }
  },
});
