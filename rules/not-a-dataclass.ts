import { defineRule } from "../src/rule.js";
import { reportOf } from "./wording.js";

export default defineRule({
  id: "not-a-dataclass",
  summary: "An ordinary class is given to a helper that needs a data class.",
  checkCall({ callee, notADataclass, objections }, report) {
    for (const objection of objections) if (objection.effect === "no-instance") report(reportOf(objection));
    if (!notADataclass) return;
    const { name, location } = notADataclass;
    report({
      message: `${callee}() needs a data class, but '${name}' is an ordinary class.`,
      primary: location,
      help: `Give '${name}' the library's decorator or base class.`,
    });
  },
});
