import { defineRule } from "../src/rule.js";
import type { SharedDefault } from "../src/model/types.js";
import type { Report } from "../src/rule.js";
import { reportOf } from "./wording.js";

function describe(shared: SharedDefault): Report {
  if (shared.kind === "merge")
    return reportOf({
      ...shared,
      message: `This merge changes '${shared.name}' itself, so what one call passes becomes the default for the next.`,
      help: `Merge into a new object: Object.assign({}, ${shared.name}, …).`,
    });
  const help =
    shared.kind === "specifier"
      ? "Use 'defaultFactory', which makes a value for each instance."
      : "Make a new value for each instance, or freeze this one and replace it instead of changing it.";
  return reportOf({
    ...shared,
    message: `All instances share this default for '${shared.name}', so a change through one shows in all.`,
    help,
  });
}

export default defineRule({
  id: "mutable-default",
  summary: "One mutable default is shared by all instances.",
  check(cls, report) {
    for (const shared of cls.sharedDefaults) report(describe(shared));
  },
  checkFile(file, report) {
    for (const shared of file.sharedDefaults) report(describe(shared));
  },
});
