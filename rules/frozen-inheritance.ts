import { defineRule } from "../src/rule.js";

export default defineRule({
  id: "frozen-inheritance",
  summary: "A hierarchy mixes frozen and unfrozen classes, or adds a field after a base froze the instance.",
  check(cls, report) {
    for (const { name, location, lock, base, cause } of cls.lateFields) {
      report({
        message: `Setting '${name}' throws: '${base}' has already ${lock} the instance.`,
        primary: location,
        related: [cause],
        help: `Lock the instance in '${base}' only when new.target === ${base}, and let subclasses lock last.`,
      });
    }
    const mismatch = cls.frozenMismatch;
    if (!mismatch) return;
    const [own, inherited] = mismatch.frozen ? ["frozen", "not frozen"] : ["not frozen", "frozen"];
    report({
      message: `'${cls.name}' is ${own}, but its base '${mismatch.base.name}' is ${inherited}.`,
      primary: cls.location,
      related: [{ location: mismatch.base.location, label: `this class is ${inherited}` }],
      help: "Make both frozen, or neither.",
    });
  },
});
