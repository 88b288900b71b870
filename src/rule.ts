import type { Fix, Location } from "./project/location.js";

export interface Report {
  message: string;
  primary: Location;
  related?: { location: Location; label: string }[];
  help?: string;
  fix?: Fix;
  /** The fault is likely but not proven, so it is a warning unless the user set the rule's severity. */
  likely?: boolean;
}

export interface Rule {
  id: string;
  summary: string;
  /** The default is `error`. */
  severity?: "error" | "warn" | "off";
  check?(cls: unknown, report: (report: Report) => void): void;
}

export function defineRule(rule: Rule): Rule {
  return rule;
}
