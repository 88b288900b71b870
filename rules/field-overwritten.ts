import { defineRule } from "../src/rule.js";
import type { Overwrite } from "../src/model/types.js";
import { reportOf } from "./wording.js";

function wordingOf({ name, by, loses, javascript, fix }: Overwrite): { message: string; help: string } {
  const value = loses === "passed" ? "the value passed to the constructor" : "the value that was already stored";
  switch (by) {
    case "bare-field":
      return {
        message: `The field '${name}' resets ${value} to undefined.`,
        help:
          javascript || !fix
            ? "Remove the field, or store the value after super() returns."
            : `Write 'declare ${name}', which gives the type and creates nothing.`,
      };
    case "initializer":
      return {
        message: `The initializer of '${name}' replaces ${value}.`,
        help: `Drop the initializer and set the default in the constructor: this.${name} ??= ….`,
      };
    case "private-storage":
      return {
        message: `'${name}' has no storage yet when a value is stored in it, which throws.`,
        help: "Store the value after super() returns.",
      };
    case "shared-defaults":
      return { message: `The default for '${name}' replaces ${value}.`, help: "Copy the defaults first and the passed values last." };
  }
}

export default defineRule({
  id: "field-overwritten",
  summary: "A field or initializer replaces a value that was already stored or passed.",
  check(cls, report) {
    for (const overwrite of cls.overwrites) report(reportOf({ ...overwrite, ...wordingOf(overwrite) }));
  },
  checkCall(call, report) {
    for (const objection of call.objections) if (objection.effect === "erased") report(reportOf(objection));
  },
});
