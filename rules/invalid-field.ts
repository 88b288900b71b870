import { defineRule } from "../src/rule.js";
import { reportOf } from "./wording.js";

export default defineRule({
  id: "invalid-field",
  summary: "The transform rejects or ignores a declaration.",
  check(cls, report) {
    for (const objection of cls.invalidFields) report(reportOf(objection));
  },
  checkFile(file, report) {
    for (const objection of file.invalidKeys) report(reportOf(objection));
  },
});
