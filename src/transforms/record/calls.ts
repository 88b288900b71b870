import type { Wording } from "./refusals.js";
import type { Condition, OwnFact, Pattern } from "./vocabulary.js";

/** A function or method that takes field values, or compares instances. */
export interface CallSpec<Own extends string = OwnFact> {
  /** Method names or, for a library's function, its exported names. `new` is the constructor and `()` a call of the class. */
  names: readonly string[];
  /** The declaration of a function that a marker lists. */
  id?: string;
  /**
   * Where the class comes from. A `handle` is an object that stands for one class, such as a repository.
   * A `manager` serves all classes, and its method is given one first. So is a `function`.
   */
  subject: "class" | "instance" | "handle" | "manager" | "function";
  role?: "factory" | "copier" | "comparator";
  /** The position of the values among the arguments. */
  values?: number;
  /** The values may also be a list of objects, or a key and a value. */
  alsoTakes?: "list" | "key";
  /** The values are the entries of two options: one that looks a row up, and one for a row that has to be made. */
  valuesUnder?: { lookedUp: string; added: string };
  /** Keys that start with `prefix` say how to change a row. Those in `listing` hold an object whose keys are fields. */
  operators?: { prefix: string; listing: readonly string[] };
  /** It is the class's own constructor, so the library takes no values from it. Its result may still be saved too early. */
  ownConstructor?: boolean;
  /** Only an object written in the call holds values; anything else may be an instance. */
  literalOnly?: boolean;
  /** Given no values, it works on an instance that it already has. */
  onlyWithValues?: boolean;
  /** When required fields must be there: at the call, or when its result is saved. */
  requires?: "now" | "when-saved";
  /** Options of the call that lift that requirement, and that make any key valid. */
  lenientWith?: readonly Own[];
  anyKeyWith?: readonly Own[];
  /** The option that a boolean stands for, in place of the options. */
  shorthand?: Own;
  /** What becomes of a key that is no field. By default nothing is said of it. */
  unknownKeys?: "dropped" | "throws";
  /** It throws, unless it is given one of the library's exports as a password. */
  refused?: Wording;
  /** It takes no values, whatever it is given. */
  ignoresValues?: Wording;
  /** No instance is made, so initializers and instance hooks do not run. */
  plain?: boolean;
  /** It calls the constructor with no arguments. */
  constructs?: boolean;
  /** It gives each parameter of the constructor the value of the field that it is named after, and any other all the values. */
  fillsParametersByName?: boolean;
  /** It adds its result to the library's queue of instances to store. */
  queues?: boolean;
  /** Given a primary key, it changes an existing row and needs nothing else. */
  updatesByKey?: boolean;
  /** It writes the values to a stored row at once. */
  updatesRow?: boolean;
  /** An object whose class the library does not know holds values too, and no others than it declares. */
  takesTransferObjects?: boolean;
  /** The handle is generic in its class, which no method of it gives. */
  byTypeArgument?: boolean;
  /** It stores the values in an instance: its receiver, or the argument before them. */
  fillsInstance?: boolean;
}

/** A fault of one field in a call. */
export interface KeyFault<Own extends string = OwnFact> extends Condition<Own>, Wording {
  /** Whether the call passes the field. */
  given: boolean;
  effect: "dropped" | "erased" | "ill-typed";
}

/** What becomes of a key that is no field, under a condition over the class's options. */
export interface UnknownKeys<Own extends string = OwnFact> extends Condition<Own> {
  effect: "dropped" | "throws";
  /** The class need not list all its keys, so only one that is close to a field's name is suspect. */
  onlyMisspelt?: boolean;
}

/** What the library's calls do with the keys that they are given. */
export interface Keys<Own extends string = OwnFact> {
  /** They are assigned to the instance, so one that has only a getter throws. */
  assigned?: boolean;
  /** Keys that name a method or the class's own getter are skipped. */
  skipsOwnMembers?: boolean;
  /** A setter's name is no more valid than any other. */
  skipsSetters?: boolean;
  /** An explicit `undefined` replaces a default. */
  passesUndefined?: boolean;
  /** Options of a call under which only the names that fields are passed as are taken. */
  narrowedBy?: readonly Own[];
  /** Over a member that no key is assigned to, whatever the call says. */
  neverAssigned?: readonly Pattern<Own>[];
  /** No key makes a call throw where one of the class's fields matches. */
  neverThrowIn?: Pattern<Own>;
  /** Keys that are valid though they are no fields. */
  extra?: readonly string[];
  /** Class options whose own keys are valid too. */
  alsoIn?: readonly Own[];
  /** For the calls that do not say. The first that applies counts. */
  unknown?: readonly UnknownKeys<Own>[];
  /** Class options that hold setters for further keys. */
  settersIn?: readonly Own[];
  faults?: readonly KeyFault<Own>[];
}
