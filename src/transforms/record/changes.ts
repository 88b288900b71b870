import type { Condition, OwnFact } from "./vocabulary.js";

/** The fields of which a save stores only what their accessor has seen assigned. */
export interface Tracking<Own extends string = OwnFact> extends Condition<Own> {
  /** Methods of an instance that give the value of the field which they are told. */
  getters: readonly string[];
  /** The method that, given a key and a second argument, marks the field as changed. */
  marker: string;
  /** A value that equals the one in the instance is no change, so neither is a changed object that is assigned back. */
  comparesByValue: boolean;
  /** `{name}` stands for the field. */
  help: string;
}

/** Which changes to a stored row a save leaves out. */
export interface Changes<Own extends string = OwnFact> {
  tracking?: Tracking<Own>;
  /** The fields that `null` clears, whereas `undefined` leaves the stored value. */
  keptByUndefined?: Condition<Own>;
  /** A property that is no field is not stored, and the class has no other use for one. */
  dropsUnlisted?: {
    /** Methods of an instance whose result leaves it out too. */
    alsoFrom: readonly string[];
    help: string;
  };
}
