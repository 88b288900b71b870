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
    case "redeclaration":
      return {
        message: `The field '${name}' declares a property of the base class again, which tsc rejects once fields are defined (TS2612).`,
        help: fix ? `Write 'declare ${name}', which gives the type and creates nothing.` : "Remove the field, or give it an initializer.",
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
    for (const overwrite of cls.overwrites) {
      const { message, help } = wordingOf(overwrite);
      report(reportOf({ ...overwrite, message, help: overwrite.advice ?? help }));
    }
    for (const objection of cls.keptDefaults) report(reportOf(objection));
  },
  checkFile(file, report) {
    for (const objection of file.erasingCopies) report(reportOf(objection));
  },
  checkCall(call, report) {
    for (const objection of call.objections) if (objection.effect === "erased") report(reportOf(objection));
  },
});
