import { defineRule } from "../src/rule.js";
import type { BareConstruction, MissingFields } from "../src/model/types.js";
import type { Report } from "../src/rule.js";
import { quoted, related, reportOf } from "./wording.js";

const MOST_SHOWN = 4;

function describeBare({ location, className, caller, occasion, cause }: BareConstruction): Report {
  return {
    message: `This throws when ${caller} calls the constructor of '${className}' with no arguments, as it does ${occasion}.`,
    primary: location,
    related: related(cause),
    help: "Make the parameter optional and test it first, or move this work to a static factory.",
  };
}

function helpFor({ fields, completions = [] }: MissingFields): string {
  if (completions.length === 0)
    return fields.length === 1 ? "Pass it, or give the field a default." : "Pass them, or give the fields defaults.";
  return `To complete the call, add ${completions
    .slice(0, MOST_SHOWN)
    .map((names) => quoted(names))
    .join(", or ")}.`;
}

export default defineRule({
  id: "missing-argument",
  summary: "A call leaves out a required field.",
  check(cls, report) {
    const bare = cls.bareConstruction;
    if (bare) report(describeBare(bare));
  },
  checkCall({ location, callee, missing, bareConstruction, objections }, report) {
    for (const objection of objections) if (objection.effect === "refused") report(reportOf(objection));
    if (bareConstruction) report(describeBare(bareConstruction));
    if (!missing) return;
    const { fields, consequence, likely } = missing;
    report({
      message: `${callee}() leaves out the required ${quoted(fields.map(({ name }) => name))}${consequence ? `: ${consequence}` : ""}.`,
      primary: location,
      related: fields.slice(0, MOST_SHOWN).map((field) => ({ location: field.location, label: `'${field.name}' is declared here` })),
      help: helpFor(missing),
      likely,
    });
  },
});
