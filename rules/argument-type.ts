import { defineRule } from "../src/rule.js";
import type { TypeMismatch } from "../src/model/types.js";
import { reportOf } from "./wording.js";

function wordingOf({ name, given, expected, reason }: TypeMismatch): { message: string; help: string } {
  const message = `'${name}' takes '${expected}' but is given '${given}'.`;
  switch (reason) {
    case "type":
      return { message, help: "Convert the value, or change the field's type." };
    case "keywords-too-early":
      return {
        message,
        help: "The keyword object comes after every positional field. Pass those by position, with undefined for a default.",
      };
    case "undefined-replaces-default":
      return {
        message: `${given === "undefined" ? "This" : "If this is"} undefined${given === "undefined" ? "" : ", it"} replaces the default of '${name}', which takes '${expected}'.`,
        help: "Leave the key out when there is no value.",
      };
  }
}

export default defineRule({
  id: "argument-type",
  summary: "A value does not have the type of its field.",
  checkCall({ mismatches, objections }, report) {
    for (const mismatch of mismatches) report(reportOf({ ...mismatch, ...wordingOf(mismatch) }));
    for (const objection of objections) if (objection.effect === "ill-typed") report(reportOf(objection));
  },
});
