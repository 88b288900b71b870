import type { CallModel, Cause, ClassModel, ComparisonModel, FileModel, WriteModel } from "./model/types.js";
import type { Fix, Location } from "./workspace/location.js";

export interface Report {
  message: string;
  primary: Location;
  related?: Cause[];
  help?: string;
  fix?: Fix;
  /** The fault is likely but not proven, so it is a warning unless the user set the rule's severity. */
  likely?: boolean;
}

export type Reporter = (report: Report) => void;

/** A rule reads the model and reports. Each method is optional. */
export interface Rule {
  id: string;
  summary: string;
  /** The default is `error`. */
  severity?: "error" | "warn" | "off";
  /** For each class in the checked files. */
  check?(cls: ClassModel, report: Reporter): void;
  /** For each call that passes values to the fields of a class. */
  checkCall?(call: CallModel, report: Reporter): void;
  /** For each write that an instance refuses. */
  checkWrite?(write: WriteModel, report: Reporter): void;
  /** For each ordering of two instances. */
  checkComparison?(comparison: ComparisonModel, report: Reporter): void;
  /** For each `===`, `!==`, `==` and `!=` between two instances. */
  checkIdentity?(comparison: ComparisonModel, report: Reporter): void;
  /** For each checked file that has a class, a marker, a class factory or a syntax error. */
  checkFile?(file: FileModel, report: Reporter): void;
}

export function defineRule(rule: Rule): Rule {
  return rule;
}
