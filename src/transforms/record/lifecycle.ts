import type { Condition, Implied, Literal, OwnFact } from "./vocabulary.js";

/** A method that the framework calls on an instance that it has constructed. */
export interface Stage {
  method: string;
  /** It is called again later, so it may rightly test for what is not there yet. */
  repeats?: boolean;
  /** At the first call, its argument holds an object with these properties under any key. */
  givenForEachKey?: Readonly<Record<string, Literal>>;
}

/** Members that the framework gives their value. */
export interface Arrival<Own extends string = OwnFact> extends Condition<Own> {
  /** The method of the first stage that sees the value. */
  before: string;
  help: string;
  /** The value comes from a template that uses the class, which sets such members one at a time. */
  bound?: boolean;
  /** Asking for the value any earlier throws. */
  throws?: boolean;
  /** It is looked for once, by the name in the decorator's first argument, and not in the parts of the template that come and go. */
  seesFixedPartsOnly?: { help: string };
}

/** Where a class's HTML template is, and the parts of its syntax that decide when a value arrives. */
export interface Templates<Own extends string = OwnFact> {
  /** The class options that hold the class's selector, its template, and the path of its template. */
  selector: Own;
  text: Own;
  path: Own;
  /** The option that gives a bound member another name, as does a string before it. */
  alias: Own;
  /** How an attribute starts that names its element, and one that makes its element come and go. */
  reference: string;
  conditional: string;
  /** The elements whose content is not rendered in place. */
  inert: readonly string[];
  /** The characters around the name of an attribute whose value is computed. */
  brackets: string;
}

/** A framework constructs the instance, then gives it values and calls its methods in a fixed order. */
export interface Lifecycle<Own extends string = OwnFact> {
  stages: readonly Stage[];
  /** The first that applies to a member counts. */
  arrivals: readonly Arrival<Own>[];
  /** The facts of a field that a call of one of these exports initializes. Such a field is called to get its value. */
  makers: Readonly<Record<string, Implied<Own>>>;
  /** Methods whose call makes the framework supply values ahead of their time. */
  hastenedBy: readonly string[];
  /** Methods that give a new value to a holder, such as a signal. */
  refillers: readonly string[];
  templates: Templates<Own>;
}
