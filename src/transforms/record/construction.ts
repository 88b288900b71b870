import type { Refusal, Wording } from "./refusals.js";
import type { Condition, OwnFact, Pattern } from "./vocabulary.js";

/** Functions that the constructor calls with the instance, and that convert the members which exist by then. */
export interface Activating<Own extends string = OwnFact> {
  calls: Readonly<Record<string, "all" | "listed" | "added">>;
  /** Experimental decorators do nothing without such a call. */
  missing: Wording;
  refusals: readonly Refusal<Own>[];
}

/** The library calls the constructor with no arguments, whether or not the project asks it to. */
export interface BareConstructing<Own extends string = OwnFact> {
  occasion: string;
  /** Over the class's own decorators. */
  classes: Pattern<Own>;
  /** It also constructs the class that such a field's first argument returns. */
  embeddedBy?: Pattern<Own>;
  /** Over the project's settings. */
  unless?: Condition<Own>["unless"];
}

/** The library makes instances without running the constructor or the initializers. */
export interface SkippedConstruction<Own extends string = OwnFact> {
  /** Over the class's options and the project's settings. */
  classes: Condition<Own>;
  /** What such an instance is called, with its article. */
  instance: string;
  /** The members that the library does not fill in by itself. */
  lacks: Condition<Own>;
  help: string;
  /** They also lack the class's methods and accessors, unless the schema is given those. */
  dropsMethods?: { help: string };
}

/** What happens when an instance is made. */
export interface Constructing<Own extends string = OwnFact> {
  /** The base constructor stores the passed values, before the class's own fields are set up. */
  storesValues?: boolean;
  /** Fields are found by looking at the instance. */
  needsEmittedFields?: boolean;
  /** The method that is called once the values are stored. */
  postInit?: string;
  /** Instances are copies of the constructed object, so functions made in the constructor keep seeing that one. */
  copiesInstance?: boolean;
  withNoArguments?: BareConstructing<Own>;
  skipped?: SkippedConstruction<Own>;
  activation?: Activating<Own>;
}

/** Relations whose setter, on the prototype, also updates the other side. */
export interface Mirroring<Own extends string = OwnFact> {
  relations: Pattern<Own>;
  /** The option in which the other side names the relation, as may its decorator's second argument. */
  otherSide: Own;
}

/** The accessors through which a library sees its fields. */
export interface Accessors<Own extends string = OwnFact> {
  /** Each field has one on the prototype. */
  installed?: boolean;
  except?: Pattern<Own>;
  mirroring?: Mirroring<Own>;
  /** The experimental decorators that return their accessor. Babel then makes no field. */
  returnedBy?: readonly string[];
  /** What goes wrong once a bare field hides its accessor, or one with a value does, and the keyword that repairs it. */
  hiding?: { consequence: string; withInitializer?: string; repair: "declare" | "accessor" };
}
