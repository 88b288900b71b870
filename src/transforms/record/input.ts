// How values from outside, such as a request's body, become an instance and are checked. Several libraries share the work.
import type { OwnFact } from "./vocabulary.js";

export type ValueKind = "string" | "number" | "boolean" | "bigint" | "Date" | "array" | "object";

/** A decorator that records a rule for a field. */
export interface RuleSpec {
  /**
   * A subclass's rule replaces the inherited ones of the same role. A `presence` rule runs even where absent values are skipped,
   * a `condition` switches the field's rules off, `nested` applies the rules of the value's class, and `keep` checks nothing.
   */
  role: "check" | "presence" | "condition" | "nested" | "keep";
  /** The values that can pass. `listed` is the kinds in its first argument. By default any can. */
  accepts?: readonly ValueKind[] | "listed";
  /** What it does with `undefined` and `null`. A condition that `passes` them switches the rules off for just those. */
  absent: "rejects" | "demands" | "passes" | "unknown";
  /** The position of its options among the arguments, or the first that they may have. */
  optionsAt: number;
}

export interface Validating<Own extends string = OwnFact> {
  rules: Readonly<Record<string, RuleSpec>>;
  /** Functions with which a project's own decorator records a rule. */
  registrars: readonly string[];
  /** Options of a rule: the one that applies it to an array's elements, and those under which it may not run. */
  ruleOptions: { each: Own; narrowedBy: readonly Own[] };
  /** Functions that check an instance, and take options last. */
  functions: readonly string[];
  options: {
    /** Keys with no rule are deleted. */
    strips: Own;
    /** Such keys are refused instead. */
    forbids: Own;
    skipsUndefined: readonly Own[];
    skipsNull: readonly Own[];
    /** Only some rules run. */
    narrowedBy: readonly Own[];
  };
  /** What to write, for the help of a finding. */
  advice: { optional: string; keep: string; nested: string; each: string };
}

export interface Converting<Own extends string = OwnFact> {
  /** `type` takes a function that returns the class to make, and `custom` one that makes the value. */
  decorators: Readonly<Record<string, "type" | "custom" | "exposes" | "excludes">>;
  /** Functions that take a class, plain values and options. */
  functions: readonly string[];
  options: {
    /** Values are converted to their field's reflected type. */
    implicit: Own;
    /** Only exposed keys are taken, or keys are treated in some other way than their decorators say. */
    narrowedBy: readonly Own[];
    /** Set to `false`, it keeps `undefined` from being written. */
    writesUnset: Own;
  };
  /** `{type}` stands for the class to convert to. */
  advice: { type: string; custom: string };
}

/** A class whose instances convert and check a handler's argument. It takes the validator's options among its own. */
export interface PipeSpec<Own extends string = OwnFact> {
  /** The option under which the handler gets the instance. */
  givesInstance: Own;
  /** That option's default. */
  instanceByDefault?: boolean;
  /** With any option but these, the handler gets a plain copy of the instance. Otherwise it gets what was sent. */
  ownOptions: readonly Own[];
  converterOptions: Own;
  /** The option that names the class, in place of the parameter's type. */
  classOption: Own;
  /** The argument is a list of that class. */
  ofList?: boolean;
  /** Methods that a subclass may override without changing what passes. */
  harmlessOverrides: readonly string[];
}

/** How a framework installs the pipes through which a handler's arguments pass. */
export interface Pipeline<Own extends string = OwnFact> {
  validator: Validating<Own>;
  converter: Converting<Own>;
  pipes: Readonly<Record<string, PipeSpec<Own>>>;
  /** The method of a pipe that takes the value and returns what is passed on. */
  method: string;
  /** The export with which a program starts an application. */
  starter: string;
  /** The method of an application that installs pipes for all its handlers. */
  installer: string;
  /** An object that installs one too: the constant under `key` says so, and the other keys may hold the pipe. */
  provider: { key: string; token: string; value: string; class: string; factory: string };
  /** The decorator of a constructor's parameter that names nothing to inject, and only lets it be left out. */
  optional?: string;
  /** The decorator that installs pipes on a class or a method. */
  decorator: string;
}

/** A decorator that makes a parameter take what was sent. Its arguments may be pipes. */
export interface Source {
  /** What the values are on arrival. In `text` all are strings, and in `schema` they have the schema's types. */
  format: "json" | "text" | "schema";
  /** The part of a request that it reads, which middleware may have replaced. */
  property?: string;
  /** The setting that gives that part another parser. */
  parserSetting?: string;
}

/** A function that makes a base class from the fields, rules and initializers of other classes. */
export interface Mapping<Own extends string = OwnFact> {
  /** Which fields: all, those that its second argument lists, the others, or those of every argument. */
  takes: "all" | "listed" | "unlisted" | "merged";
  /** Which become optional: those with rules, or also those that its library describes. */
  optional?: "validated" | "described";
  /** The option that drops the defaults which the schema was given. */
  dropsSchemaDefaults?: Own;
}

/** Decorators that describe a field to clients, and neither check nor convert it. */
export interface Describing<Own extends string = OwnFact> {
  /** With whether each says that the field may be left out, or is not for clients. */
  decorators: Readonly<Record<string, "field" | "optional" | "hidden">>;
  /** Option values that say the same. An uploaded file is not among the values that are checked. */
  optional?: Readonly<Partial<Record<Own, boolean>>>;
  hidden?: Readonly<Partial<Record<Own, readonly (string | boolean)[]>>>;
  /** The option that holds the same options for an array's elements. */
  items?: Own;
  /** A compiler plugin that describes fields from their types: the build files that may list it, and the names that they use. */
  plugin?: { files: readonly string[]; names: readonly string[] };
}

/** The described fields make a schema that is enforced on results and arguments. */
export interface Schema<Own extends string = OwnFact> {
  classDecorators: Readonly<Record<string, "input" | "output">>;
  nullable: Own;
  /** Values of that option under which the field itself may be absent. */
  nullableWhen: readonly (string | boolean)[];
  default: Own;
  /** The option that gives a field, or the method that resolves it, another name. */
  alias: Own;
  /** The option that holds code which may supply the value. */
  middleware?: Own;
  /** Method decorators that supply a field's value. */
  resolvers: readonly string[];
  /** The library's constants that stand for one plain value. */
  scalars: readonly string[];
}

export interface Input<Own extends string = OwnFact> {
  validating?: Validating<Own>;
  converting?: Converting<Own>;
  pipeline?: Pipeline<Own>;
  sources?: Readonly<Record<string, Source>>;
  /** Parameter decorators that take the files of a request. */
  uploads?: readonly string[];
  /** Method decorators of handlers that change something which is stored. */
  updaters?: readonly string[];
  mappings?: Readonly<Record<string, Mapping<Own>>>;
  describing?: Describing<Own>;
  schema?: Schema<Own>;
}
