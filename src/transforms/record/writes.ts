import type { Wording } from "./refusals.js";
import type { Condition, OwnFact } from "./vocabulary.js";

/** A write that the library drops or throws on. */
export interface IgnoredWrite<Own extends string = OwnFact> extends Condition<Own>, Wording {
  /** Which instances: any, a stored row, or also one that was made with a value for the field. */
  on: "any" | "stored" | "stored-or-given";
}

/** A method that copies every key of an object onto an instance, those that hold `undefined` too. */
export interface Filler<Own extends string = OwnFact> {
  name: string;
  /** The position of the object. The instance is the argument before it, or else the receiver, or the `x` of a receiver `wrap(x)`. */
  values: number;
  /** Over `call.NAME`, the options after the object, and `setting.NAME`. */
  unless?: Condition<Own>["unless"];
}

/** What becomes of a stored value once `undefined` is written over it. */
export interface Erasure<Own extends string = OwnFact> {
  /** A sentence, such as "Saving then removes the stored value." */
  consequence: string;
  /** The stored value survives, so the harm depends on what else is done with the instance. */
  likely?: boolean;
  /** `Object.assign` and spreads need no entry. */
  by?: readonly Filler<Own>[];
}

/** What happens to a write after construction. */
export interface Writes<Own extends string = OwnFact> {
  ignored?: readonly IgnoredWrite<Own>[];
  ofUndefined?: Erasure<Own>;
  /** Of a frozen instance, only the fields refuse writes. */
  freezesFieldsOnly?: boolean;
  /** Methods that give a mutable form of a frozen instance, as their result or to a callback. */
  thawedBy?: readonly string[];
  /** How to change a frozen instance. */
  frozenHelp?: string;
}
