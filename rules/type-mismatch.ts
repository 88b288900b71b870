import { defineRule } from "../src/rule.js";
import { reportOf } from "./wording.js";

export default defineRule({
  id: "type-mismatch",
  summary: "A decorator or its options contradict the field's type.",
  check(cls, report) {
    for (const objection of cls.typeMismatches) report(reportOf(objection));
  },
});
