import { defineRule } from "../src/rule.js";
import { reportOf } from "./wording.js";

export default defineRule({
  id: "unsound-type",
  summary: "A field's type promises more than the library delivers.",
  severity: "off",
  check(cls, report) {
    for (const objection of cls.unsoundTypes) report(reportOf(objection));
  },
});
