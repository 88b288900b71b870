import { defineRule } from "../src/rule.js";
import type { HiddenAccessor } from "../src/model/types.js";
import { reportOf } from "./wording.js";

const HELP: Record<HiddenAccessor["repair"], (name: string) => string> = {
  declare: (name) => `Write 'declare ${name}', which gives the type and creates nothing.`,
  accessor: (name) => `Write 'accessor ${name}'.`,
  "move-initializer": (name) =>
    `Keep only the type, with 'declare' in TypeScript, and give '${name}' its first value in the constructor or as the library's default.`,
  remove: () => "Remove the field.",
};

export default defineRule({
  id: "shadowed-accessor",
  summary: "A field hides an accessor or method on the prototype.",
  check(cls, report) {
    for (const hidden of cls.hiddenAccessors) {
      const { name, hides, installedBy, consequence, repair } = hidden;
      report(
        reportOf({
          ...hidden,
          message: `The field '${name}' hides the ${hides} that ${installedBy} installs, so ${consequence}.`,
          help: hidden.advice ?? HELP[repair](name),
        }),
      );
    }
    for (const objection of cls.hiddenMembers) report(reportOf(objection));
  },
});
