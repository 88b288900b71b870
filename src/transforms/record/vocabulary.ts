// The names that a record may test. A misspelt one is a type error.
import type { Primitive } from "../../evaluate/values.js";

export type Literal = Primitive["value"];

/** A type without its `null` and `undefined`. `class` is an instance of a declared class, and `mixed` a union of several kinds. */
export type TypeKind = "string" | "number" | "boolean" | "bigint" | "Date" | "array" | "class" | "function" | "object" | "mixed";

/** What the model knows, with the values that each fact can have. */
export interface ModelFacts {
  // Implied by a decorator, for the model to act on.
  /** The member is a field. */
  $field: true;
  /** The member becomes a field once an association uses it. */
  $associationKey: true;
  /** The kind of association that the member holds. */
  $association: string;
  /** The method runs before the instance is first stored. */
  $hook: true;
  /** The option of an implicit field that this member replaces. */
  $renames: string;
  /** The library adds the field by itself. */
  $implicit: true;
  /** Whether the field exists depends on something that cannot be read. */
  $unsure: boolean;

  // The member as it is written.
  $name: string;
  $form: "field" | "declare" | "abstract" | "accessor" | "private" | "parameter" | "method" | "getter" | "setter" | "key";
  $initializer: "array" | "function" | "undefined" | "value";
  /** It has one of the library's decorators. */
  $decorated: true;
  /** It has a decorator that no record describes. */
  $foreignDecorator: boolean;
  /** What the decorator that makes it a field is given first, unless that is the options. */
  $firstArgument: "function" | (string & {});
  /** Its type as `emitDecoratorMetadata` records it. */
  $reflected: "Object" | "Array" | "other";
  /** The objects that it holds, alone or in an array. `class` is a class with methods. */
  $holds: "Date" | "class";

  // Its declared type.
  $type: TypeKind;
  /** The kind of an array's elements, and of anything else its own. */
  $elementType: TypeKind;
  $acceptsNull: boolean;
  $acceptsUndefined: boolean;
  /** It is written with `?`. */
  $optional: boolean;

  // How its file is compiled.
  $classFields: "define" | "assign";
  $decorators: "experimental" | "standard";
  $decoratorMetadata: boolean;

  // The member within its class.
  /** It is one of the library's fields. */
  $listed: boolean;
  /** The construction gives it a value. */
  $hasValue: boolean;
  /** Its stored name is a value in the options of a class decorator. */
  $namedInClassOptions: boolean;

  // A key that a type or a schema lists.
  /** The library export that its value is a call of, or `class`. */
  $madeBy: string;

  // What a call passes for the field.
  $givenUndefined: boolean;
  $givenPlainObject: boolean;
  $givenString: boolean;
  /** The call names a stored row by a generated key, and its result is saved with the field untouched. */
  $updatesByGeneratedKey: boolean;

  // A call that converts the members of an instance.
  $covers: "all" | "listed" | "added";
  /** Such a call converts the member without naming it. */
  $observed: "all" | "listed";
  $map: boolean;
  $extends: boolean;
  $extended: boolean;
}

/** Facts that take a name after the dot. */
export type CompoundFact<Own extends string> =
  /** A library export appears anywhere in the key's value. */
  | `$uses.${string}`
  /** A decorator that implies the second runs before the one that implies the first. */
  | `$before.${Own}.${Own}`
  /** The member and the call have an item in common in this option. */
  | `$shares.${Own}`
  /** The option's expression reads the clock or makes a random value. */
  | `$varying.${Own}`
  /** Some member of the class has this fact. */
  | `$anyMember.${Own}`;

/** Where a library's own fact is looked for, if not on the member: its class, the class that declares it, a call, the project. */
export type Scope = "class" | "owner" | "call" | "setting";

declare const own: unique symbol;
/** The name of a library's option or mark. The model can get one from a record, but cannot write one. */
export type OwnFact = string & { readonly [own]: true };

export type FactName = keyof ModelFacts | CompoundFact<string> | OwnFact;

export const SET = Symbol("set");
export const UNSET = Symbol("unset");
/** Stands for a decorator's first argument in the facts that it implies. */
export const ARGUMENT = Symbol("argument");

export type Expected<Allowed = Literal> = Allowed | readonly Allowed[] | typeof SET | typeof UNSET;

/** Holds when every fact is as expected. */
export type Pattern<Own extends string = OwnFact> = { readonly [Name in keyof ModelFacts]?: Expected<ModelFacts[Name]> } & {
  readonly [Name in Own | `${Scope}.${Own}` | CompoundFact<Own>]?: Expected;
};

/** The facts that a decorator, or the library itself, gives to a member or class. */
export type Implied<Own extends string = OwnFact> = Readonly<Partial<ModelFacts>> & { readonly [Name in Own]?: Literal | typeof ARGUMENT };

export interface Condition<Own extends string = OwnFact> {
  /** One of these must surely hold. */
  when: readonly Pattern<Own>[];
  /** Each of these must surely not hold. */
  unless?: readonly Pattern<Own>[];
}
