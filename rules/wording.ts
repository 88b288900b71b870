import type { Cause, Objection } from "../src/model/types.js";
import type { Report } from "../src/rule.js";

export function quoted(names: readonly string[], conjunction = "and"): string {
  const items = names.map((name) => `'${name}'`);
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}` : (items[0] ?? "");
}

export const related = (cause: Cause | undefined): Cause[] => (cause ? [cause] : []);

export function reportOf({ location, message, help, cause, fix, likely }: Objection): Report {
  return { message, primary: location, related: related(cause), help, fix, likely };
}
