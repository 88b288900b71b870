import { defineRule } from "../src/rule.js";
import { reportOf } from "./wording.js";

export default defineRule({
  id: "invalid-transform",
  summary: "A marker is malformed, or a class's options contradict each other.",
  check(cls, report) {
    for (const objection of cls.invalidOptions) report(reportOf(objection));
  },
  checkFile(file, report) {
    for (const objection of file.markerFaults) report(reportOf(objection));
  },
});
