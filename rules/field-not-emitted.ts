import { defineRule } from "../src/rule.js";
import { reportOf } from "./wording.js";

export default defineRule({
  id: "field-not-emitted",
  summary: "A field that the transform must find on the instance is never created.",
  check(cls, report) {
    for (const field of cls.unemittedFields) {
      const { name, neededBy, consequence, form } = field;
      const help = field.undeclared
        ? `Assign '${name}' before the call, or declare it as a field.`
        : form !== "field"
          ? `Remove '${form}', and give '${name}' an initializer unless fields are defined.`
          : `Give '${name}' an initializer, even '= undefined'${cls.compiler === "tsc" ? ", or turn on useDefineForClassFields" : ""}.`;
      report(reportOf({ ...field, message: `'${name}' does not exist when ${neededBy} looks for it, so ${consequence}.`, help }));
    }
  },
});
