import type { Cause, Objection } from "../src/model/types.js";
import type { Report } from "../src/rule.js";

export { quoted } from "../src/config/wording.js";

export const related = (cause: Cause | undefined): Cause[] => (cause ? [cause] : []);

export function reportOf({ location, message, help, cause, fix, likely }: Objection): Report {
  return { message, primary: location, related: related(cause), help, fix, likely };
}
