import { defineRule } from "../src/rule.js";
import { reportOf } from "./wording.js";

export default defineRule({
  id: "unassigned-field",
  summary: "A field is read, and nothing can ever assign it.",
  check(cls, report) {
    for (const field of cls.unassignedFields) {
      const kind = `${field.access === "readonly" ? "readonly" : "private"}${field.static ? " static" : ""}`;
      report(
        reportOf({
          ...field,
          message: field.updated
            ? `The ${kind} field '${field.name}' never gets a first value, so it is changed from undefined.`
            : `The ${kind} field '${field.name}' is never assigned, so it is always undefined.`,
          help: `Give it an initializer, assign it${field.static ? "" : " in the constructor"}, or remove it and its reads.`,
        }),
      );
    }
  },
});
