import { defineRule } from "../src/rule.js";
import { reportOf } from "./wording.js";

export default defineRule({
  id: "lost-change",
  summary: "A change to a stored row is one that its library will not store.",
  checkFile(file, report) {
    for (const objection of file.lostChanges) report(reportOf(objection));
  },
  checkCall({ objections }, report) {
    for (const objection of objections) if (objection.effect === "not-stored") report(reportOf(objection));
  },
});
