import type { Condition, Implied, OwnFact, Pattern } from "./vocabulary.js";

/** A place where a library is told the field names. */
export type KeySource =
  | { in: "factory-argument" }
  | { in: "static-property"; name: string }
  | { in: "static-call"; name: string }
  /** The nearest static property of this name holds a JSON Schema, whose keywords are class options. */
  | { in: "json-schema"; name: string }
  /** `typeArgument` is the position of the one that lists them, and `within` the key of the object that holds their schemas. */
  | { in: "constructor-type"; typeArgument?: number; within?: string }
  /** Consulted only when the other sources cannot be read in full. */
  | { in: "type-argument" };

export interface ImplicitField<Own extends string = OwnFact> {
  name: string;
  /** Over the class's options. */
  exists: Condition<Own>;
  /** The class option that renames it, or removes it when `false`. */
  option?: Own;
  /** It is there only when no field matches. */
  unlessField?: Pattern<Own>;
  facts?: Implied<Own>;
}

export interface AssociationKind {
  foreignKeyOn: "source" | "target" | "through";
  many?: boolean;
  /** Prefixes of the methods that it adds, before the singular and the plural name. */
  singular: readonly string[];
  plural?: readonly string[];
}

/** Links between two classes that add keys and methods to them. */
export interface Associations<Own extends string = OwnFact> {
  /** By the static method that makes one, which is also a value of the fact `$association`. */
  kinds: Readonly<Record<string, AssociationKind>>;
  /** The option that names what it leads to, and its keys when it is an object. */
  alias: { option: Own; singular: string; plural: string };
  /** The options that name a foreign key, the usual one first, and the key that holds the name when one is an object. */
  foreignKey: { options: readonly Own[]; name: string };
  /** A name that the library makes up starts in lower case. */
  lowersNames?: boolean;
  /** How the name of a foreign key ends when no option gives it, the usual ending first. */
  keyEndings: readonly string[];
}

/** Fields that hold another row, and that stand in for the field which holds its key. */
export interface Relations<Own extends string = OwnFact> {
  are: Pattern<Own>;
  /** The relation's options can name that field. */
  joined: Pattern<Own>;
  /** A field that holds a key needs no value. */
  optional: Pattern<Own>;
}

/** The library's constants that say how a field is stored. A pattern sees the constant's name as the value of `option`. */
export interface StoredTypes<Own extends string = OwnFact> {
  option: Own;
  names: readonly string[];
}

/** How fields are changed once they are listed. A plugin that is given the class may change them too. */
export interface LaterChanges {
  /** Static methods that take out the field which they are given. */
  removers: readonly string[];
  /** Static methods that put any other change into effect. */
  refreshers: readonly string[];
  /** Events whose hooks are given the keys of every class. */
  events: readonly string[];
  /** Methods through which all values pass, and which a class may override. */
  gateways: readonly string[];
}

/** Where a class's fields come from. */
export interface Fields<Own extends string = OwnFact> {
  /** Every instance property is a field. */
  everyProperty?: boolean;
  /** The facts that each member decorator implies. */
  decorators?: Readonly<Record<string, Implied<Own>>>;
  /** Marks whose decorators, in a base class, may still count for a field that is declared again with others. */
  inheritedMarks?: readonly Own[];
  sources?: readonly KeySource[];
  /** Decorated members are all of a class's fields, even if the class has no decorator and no source. */
  listedByDecorators?: boolean;
  implicit?: readonly ImplicitField<Own>[];
  associations?: Associations<Own>;
  relations?: Relations<Own>;
  storedTypes?: StoredTypes<Own>;
  changes?: LaterChanges;
  /** The options that a key's description may have, and for some of them the names that other libraries use. */
  options?: { known: readonly string[]; mistaken: Readonly<Record<string, readonly string[]>> };
  /** The setting that holds class options for every class. */
  sharedOptions?: Own;
  /** Class options that hold further class options, the outer ones first. */
  optionsIn?: readonly Own[];
  /** Static properties that count as class options. */
  staticOptions?: readonly Own[];
  /** A class does not inherit its base's options. `missed` are those that a base class is given for its subclasses' sake. */
  ownOptionsOnly?: { missed: readonly Own[] };
  /** The option that names a field's type, from which the facts `$typeSpelling` and `$typeNamed` come. */
  typeOption?: Own;
  /** The option that gives a field a second name in calls. */
  synonym?: Own;
  /** The option that gives a field another name in calls. */
  alias?: Own;
  /** The option that gives a field another name where it is stored. */
  storedAs?: Own;
  /** The option that holds a function which is run in place of a write. */
  setter?: Own;
  /** A subclass, a decorator or a base that cannot be read may add fields that the class does not show. */
  addedByOthers?: boolean;
  /** The fields that need a value, and what happens without one. With `onlyIfRead`, nothing does until the project reads it. */
  required?: Condition<Own> & { consequence: string; likely?: boolean; onlyIfRead?: boolean };
  /** No field needs a value. */
  allOptional?: boolean;
  /** The values in its key source are defaults that all instances share. */
  sharesDefaults?: boolean;
  /** A field may hold a deep copy of the object or array that it is given. */
  copiesValues?: boolean;

  // Only a marker or the settings give these.
  /** The declarations of the functions that the marker lists. */
  specifiers?: readonly string[];
  derivers?: readonly string[];
  /** A field whose type has `get` and `set` takes what `set` takes. */
  descriptorTypes?: boolean;
}
