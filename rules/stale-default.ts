import { defineRule } from "../src/rule.js";
import { reportOf } from "./wording.js";

export default defineRule({
  id: "stale-default",
  summary: "A default that should differ for each instance is computed once.",
  check(cls, report) {
    for (const objection of cls.staleDefaults) report(reportOf(objection));
  },
  checkFile(file, report) {
    for (const objection of file.staleDefaults) report(reportOf(objection));
  },
});
