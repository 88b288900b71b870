import type { Implied, OwnFact } from "./vocabulary.js";

/** Where a library keeps its classes by name. */
export interface ClassRegistry<Own extends string = OwnFact> {
  /** The property of a connection that holds them all, and its method that gives one. */
  property: string;
  getter: string;
  /** The class option that gives a class another name there. */
  nameOption: Own;
}

/** How a library's classes are told. An export is written `name`, or `Module.name` where the name alone is ambiguous. */
export interface Recognition<Own extends string = OwnFact> {
  packages: readonly string[];
  /** Packages that only pass its exports on, under the name that people import. */
  importedAs?: readonly string[];
  /** Packages whose exports and methods count as its own, in a project that has it. */
  builtOn?: readonly string[];
  /** Its classes extend one of these, or the result of calling one. */
  bases?: readonly string[];
  /** Static methods of its classes that make a base class for a subclass. */
  extenders?: readonly string[];
  /** The method of a connection that makes a class from a name, an object of keys and class options. */
  definer?: string;
  registry?: ClassRegistry<Own>;
  /** Where the type of a handle shows its class, if not as the result of a method that constructs with no arguments. */
  handleShows?: "constructed" | { property: string } | { resultOf: string };
  /** Its instances have the type of the class joined with one of its own, which has this method. */
  instancesHave?: string;
  /** A loaded instance has the type of its class joined with object types that the library declares. */
  marksLoaded?: boolean;
  /** Its class decorators, with the facts that each implies. */
  classDecorators?: Readonly<Record<string, Implied<Own>>>;
}
