import { defineRule } from "../src/rule.js";
import type { UnknownKey } from "../src/model/types.js";
import { reportOf } from "./wording.js";

const EFFECTS: Record<UnknownKey["effect"], string> = {
  throws: "the call fails",
  dropped: "its value is dropped",
  kept: "it is stored where nothing reads it",
};

const REASONS: Record<UnknownKey["reason"], { why: string; help: string }> = {
  "no-field": { why: "is no field of", help: "Remove it, or make it a field." },
  getter: { why: "has a getter but no setter in", help: "Leave it out, or add a setter." },
  skipped: { why: "is a method or getter of", help: "Leave it out." },
  sealed: { why: "does not exist on the sealed instance of", help: "Give the field an initializer, or leave the key out." },
  "not-in-init": { why: "is declared with init: false in", help: "Leave it out." },
  renamed: { why: "is passed under another name to", help: "" },
  positional: {
    why: "is passed by position, not by name, to",
    help: "Move it to its place before the keyword object, or make the field keyword-only.",
  },
};

export default defineRule({
  id: "unknown-argument",
  summary: "A call passes a key that no field takes.",
  checkCall({ className, unknownKeys, objections }, report) {
    for (const key of unknownKeys) {
      const { why, help } = REASONS[key.reason];
      report(
        reportOf({
          ...key,
          message: `'${key.name}' ${why} '${className}', so ${EFFECTS[key.effect]}.`,
          help: key.instead ? `Did you mean '${key.instead}'?` : help,
        }),
      );
    }
    for (const objection of objections) if (objection.effect === "dropped") report(reportOf(objection));
  },
});
