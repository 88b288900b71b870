import type { Wording } from "./refusals.js";
import type { Condition, OwnFact } from "./vocabulary.js";

/** A write that the library drops or throws on. */
export interface IgnoredWrite<Own extends string = OwnFact> extends Condition<Own>, Wording {
  /** Which instances: any, a stored row, or also one that was made with a value for the field. */
  on: "any" | "stored" | "stored-or-given";
}

/** What happens to a write after construction. */
export interface Writes<Own extends string = OwnFact> {
  ignored?: readonly IgnoredWrite<Own>[];
  /** Of a frozen instance, only the fields refuse writes. */
  freezesFieldsOnly?: boolean;
  /** Methods that give a mutable form of a frozen instance, as their result or to a callback. */
  thawedBy?: readonly string[];
  /** How to change a frozen instance. */
  frozenHelp?: string;
}
