import type { Node } from "typescript/ast";
import type { Primitive } from "../evaluate/values.js";
import type { Condition, Pattern } from "./facts.js";

/** Wording for a finding. `{name}` stands for the field and `{class}` for the class. */
export interface Wording {
  message: string;
  help: string;
  /** The harm depends on how the class is used. */
  likely?: boolean;
}

/** A function or method that takes field values, or compares instances. */
export interface CallModel {
  /** Method names or, for a library's function, its exported names. `new` is the constructor and `()` a call of the class. */
  names: readonly string[];
  /** The declaration of a function that a marker lists. */
  id?: string;
  /** Where the class comes from. A `handle` is an object that stands for one class, such as a repository. */
  subject: "class" | "instance" | "first-argument" | "handle";
  role?: "factory" | "copier" | "comparator";
  /** The position of the values among the arguments. */
  values?: number;
  /** The values may also be a list of objects, or a key and a value. */
  alsoTakes?: "list" | "key";
  /** Only an object written in the call holds values; anything else may be an instance. */
  literalOnly?: boolean;
  /** When required fields must be there: at the call, or when its result goes straight to one of `savers`. */
  requires?: "now" | "when-saved";
  /** Options of the call that lift that requirement, and that make any key valid. */
  lenientWith?: readonly string[];
  anyKeyWith?: readonly string[];
  /** What becomes of a key that is no field. By default nothing is said of it. */
  unknownKeys?: "dropped" | "throws";
  /** It always throws. */
  refused?: Wording;
  /** No instance is made, so initializers and instance hooks do not run. */
  plain?: boolean;
  /** It calls the constructor with no arguments. */
  constructs?: boolean;
  /** Given a primary key, it changes an existing row and needs nothing else. */
  updatesByKey?: boolean;
}

/** A place where a library is told the field names. */
export type KeySource =
  | { in: "factory-argument" }
  | { in: "static-property"; name: string }
  | { in: "static-call"; name: string }
  | { in: "constructor-type" }
  /** Consulted only when the other sources cannot be read in full. */
  | { in: "type-argument" };

export interface ImplicitField {
  name: string;
  /** Over the class's options. */
  exists: Condition;
  /** The class option that renames it, or removes it when `false`. */
  option?: string;
  /** It is there only when no field matches. */
  unlessField?: Pattern;
  facts?: Readonly<Record<string, Primitive["value"]>>;
}

export interface AssociationModel {
  foreignKeyOn: "source" | "target" | "through";
  many?: boolean;
  /** Prefixes of the methods that it adds, before the singular and the plural name. */
  singular: readonly string[];
  plural?: readonly string[];
}

export interface Refusal extends Condition, Wording {
  /** The keyword that `--fix` adds. */
  repair?: "accessor";
  /** One setting causes it for every member, so only the first in a class is reported. */
  once?: boolean;
}

/** Stands for a decorator's first argument in the facts that it implies. */
export const ARGUMENT = Symbol("argument");

/** What a transform does to a class. The first block is the marker's options; the rest is what libraries need besides. */
export interface Behaviour {
  eqDefault: boolean;
  orderDefault: boolean;
  kwOnlyDefault: boolean;
  frozenDefault: boolean;
  initDefault: boolean;
  transformDescriptorTypes: boolean;
  optionalDefault: boolean;
  assignsInConstructor: boolean;
  installsAccessors: boolean;
  needsEmittedFields: boolean;
  postInit?: string;
  /** The declarations of the functions that the marker lists. */
  fieldSpecifiers: readonly string[];
  derivers: readonly string[];
  calls: readonly CallModel[];

  /** Every instance property is a field. */
  propertiesAreFields?: boolean;
  /** The facts that each decorator implies. A member with `field: true` is a field. */
  decorators?: Readonly<Record<string, Readonly<Record<string, Primitive["value"] | typeof ARGUMENT>>>>;
  keySources?: readonly KeySource[];
  implicitFields?: readonly ImplicitField[];
  /** Class options that apply to every class: a key in the options of `new Name(…)`. */
  sharedOptions?: { constructor: string; key: string };
  /** Keys that are valid in a call though they are no fields. */
  extraKeys?: readonly string[];
  /** Class options whose own keys are valid in a call. */
  extraKeysIn?: readonly string[];
  /** Static methods, and values of the fact `association`, that link two classes. */
  associations?: Readonly<Record<string, AssociationModel>>;
  /** The option that gives a field another name in calls. */
  aliasOption?: string;
  /** Which fields get no accessor after all. */
  noAccessor?: Pattern;
  /** What goes wrong once a field hides its accessor, and the keyword that repairs it. */
  hiding?: { consequence: string; repair: "declare" | "accessor" };
  required?: Condition;
  /** What happens when a required field is left out. */
  missing?: string;
  /** Methods that check or store an instance. */
  savers?: readonly string[];
  /** Words that show that code elsewhere in the project may fill fields. */
  hooks?: readonly string[];
  /** Faults of one field in a call. `given` tells whether the call passes the field. */
  keyFaults?: readonly (Condition & Wording & { given: boolean; effect: "dropped" | "erased" | "ill-typed" })[];
  /** Keys that name a method or the class's own getter are skipped. */
  skipsOwnMembers?: boolean;
  /** An explicit `undefined` replaces a default. */
  passesUndefined?: boolean;
  /** When it calls the constructor with no arguments, apart from `calls`. */
  constructsItself?: { occasion: string; unlessProjectMentions?: string };
  /** Methods whose result is a stored row. */
  loaders?: readonly string[];
  /** Writes that it drops or throws on. A `stored` one needs a receiver that a loader gave. */
  ignoredWrites?: readonly (Condition & Wording & { on: "stored" | "stored-or-given" | "any" })[];
  /** Only fields refuse writes, not the whole object. */
  freezesFieldsOnly?: boolean;
  /** Methods that give a mutable form of a frozen instance. */
  thawedBy?: readonly string[];
  /** How to change a frozen instance. */
  frozenHelp?: string;
  /** Instances are copies of the constructed object, so functions made in the constructor keep seeing that one. */
  copiesConstructedObject?: boolean;
  /** The values in its key source are defaults that all instances share. */
  sharesDefaults?: boolean;
  /** Declarations that it throws on or ignores. The first that applies is reported. */
  refusals?: readonly Refusal[];
  /** Functions that the constructor calls with the instance, and that convert the members which exist by then. */
  activation?: {
    calls: Readonly<Record<string, "all" | "listed" | "added">>;
    /** Experimental decorators do nothing without such a call. */
    missing: Wording;
    refusals: readonly Refusal[];
  };
}

export interface Transform extends Behaviour {
  source: "marker" | "configuration" | "library";
  name: string;
  /** The declaration that carries the marker. */
  origin?: Node;
  /** Its marker is malformed, so nothing is claimed about its classes. */
  broken?: boolean;
}

export const DEFAULT_BEHAVIOUR: Behaviour = {
  eqDefault: true,
  orderDefault: false,
  kwOnlyDefault: false,
  frozenDefault: false,
  initDefault: true,
  transformDescriptorTypes: false,
  optionalDefault: false,
  assignsInConstructor: false,
  installsAccessors: false,
  needsEmittedFields: false,
  fieldSpecifiers: [],
  derivers: [],
  calls: [],
};

/** A library, as data. An export is written `name`, or `Module.name` where the name alone is ambiguous. */
export interface LibraryModel extends Partial<Behaviour> {
  name: string;
  packages: readonly string[];
  /** Its classes extend one of these, or the result of calling one. */
  bases?: readonly string[];
  /** Static methods of its classes that make a base class for a subclass. */
  extenders?: readonly string[];
  /** Its class decorators, with the facts that each implies. */
  classDecorators?: Readonly<Record<string, Readonly<Record<string, Primitive["value"]>>>>;
  /** What differs in older versions: `below` gives the first major, by package, that no longer behaves so. */
  older?: readonly (Partial<Behaviour> & { below: Readonly<Record<string, number>> })[];
}
