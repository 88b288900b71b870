import type { Changes } from "./changes.js";
import type { OwnFact, Pattern } from "./vocabulary.js";

/** Code that runs on an instance before its required fields are checked. A method with the fact `$hook` is one too. */
export interface Hooks<Own extends string = OwnFact> {
  events: readonly string[];
  /** The class option, or the setting, that holds functions by event. */
  option?: Own;
  /** Methods of a class or connection that take an event's name and a function. An event's own name is such a method too. */
  adders?: readonly string[];
  /** Methods of the class that are given a schema first, and at this position the values that it is about to check. */
  methods?: Readonly<Record<string, { values: number }>>;
  /** The mark of a decorated method that runs before a stored instance is saved again. */
  onUpdate?: Own;
  /** Classes with a method named after the event. */
  subscribers?: {
    /** The method that returns the one class to which a subscriber listens. */
    target: string;
    /** The property of the first argument that holds the instance. */
    instance: string;
  };
}

/** Classes that make and change the tables, in SQL or with objects that describe columns. */
export interface Migrations<Own extends string = OwnFact> {
  /** The two methods of such a class. */
  applies: string;
  reverts: string;
  /** The option under which the tables are made from the classes all the same. */
  replacedBy: string;
  /** The class decorator that may be given the name of the table. */
  tableNamedBy: string;
  /** The keys of an object that describes a column. Under one of `excusedBy`, it needs no value. */
  column: { name: Own; type: Own; default: Own; excusedBy: readonly Own[] };
}

/** How instances are stored and loaded. */
export interface Saving<Own extends string = OwnFact> {
  /** Methods that store the instance which they are called on or given. */
  savers: readonly string[];
  /** Methods that add an instance to a queue, and those that store all that are queued. */
  queue?: { adders: readonly string[]; flushers: readonly string[] };
  /** Methods that only check it. */
  validators?: readonly string[];
  /** Options of either that narrow what is checked. */
  narrowedBy?: readonly Own[];
  /** Methods whose result is a stored row, or a list of them. */
  loaders: readonly string[];
  /** Options under which a loader gives something less than a whole row. */
  partialWith?: readonly Own[];
  /** Methods of a query or an instance that give plain objects, whatever their type says. */
  plainFrom?: readonly string[];
  /** Methods of an instance that take a key and a value, besides those among the calls. */
  writers?: readonly string[];
  /** Methods of an instance that change none of its fields. */
  readers?: readonly string[];
  /** The property of an instance that holds its values, and that may be written in place of it. */
  valuesIn?: string;
  primaryKey: Pattern<Own>;
  /** The database or the library makes the field's value. */
  generated?: Pattern<Own>;
  /** The setting under which the tables are not made from the classes, and so may have defaults of their own. */
  foreignTables?: Own;
  migrations?: Migrations<Own>;
  hooks?: Hooks<Own>;
  changes?: Changes<Own>;
}
