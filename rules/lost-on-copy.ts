import { defineRule } from "../src/rule.js";
import { reportOf } from "./wording.js";

export default defineRule({
  id: "lost-on-copy",
  summary: "A member is read from a copy of an instance, which left it on the prototype.",
  checkFile(file, report) {
    for (const lost of file.lostOnCopy) {
      const { name, className, kind, library } = lost;
      const reason = library
        ? `${library} keeps the fields of '${className}' behind accessors`
        : `it is a ${kind} on the prototype of '${className}'`;
      report(
        reportOf({
          ...lost,
          message: `This copy has no '${name}': only own properties are copied, and ${reason}.`,
          help: library
            ? "Copy a plain object of the values, such as 'toJSON()' gives."
            : `Make a new '${className}', or give '${name}' to the copy by name.`,
        }),
      );
    }
  },
});
