import { defineRule } from "../src/rule.js";
import { related } from "./wording.js";

export default defineRule({
  id: "frozen-assignment",
  summary: "A write or delete is refused by a frozen instance, or dropped by its library.",
  checkWrite({ name, location, className, deletes, refusal, help, cause, likely }, report) {
    const otherwise =
      refusal === "sealed" ? `Give '${name}' a value before the instance is sealed.` : "Make a new instance with the changed value.";
    report({
      message:
        typeof refusal === "string"
          ? `${deletes ? "Deleting" : "Writing"} '${name}' fails: instances of '${className}' are ${refusal}.`
          : refusal.message,
      primary: location,
      related: related(cause),
      help: help ?? otherwise,
      likely,
    });
  },
});
