// The names that a record may test. A misspelt one is a type error.
import type { Primitive } from "../../evaluate/values.js";

export type Literal = Primitive["value"];

/** A type without its `null` and `undefined`. `class` is an instance of a declared class, and `mixed` a union of several kinds. */
export type TypeKind = "string" | "number" | "boolean" | "bigint" | "Date" | "array" | "class" | "function" | "object" | "mixed";

/** How a decorator's first argument wraps the type `T`. Braces stand for an object that has it under the option for the type. */
export type TypeSpelling = "reflected" | "T" | "[T]" | "[{ T }]" | "{ T }" | "{ [T] }" | "{ [{ T }] }" | "{ () => T }" | "{ () => [T] }";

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
  /** The method runs on an instance that was loaded. */
  $loadHook: true;
  /** The class decorator stands for a call of this method of the schema. */
  $schemaMethod: string;
  /** The option of an implicit field that this member replaces. */
  $renames: string;
  /** The library adds the field by itself. */
  $implicit: true;
  /** Whether the field exists depends on something that cannot be read. */
  $unsure: boolean;

  // The member as it is written.
  $name: string;
  /** A `key` is listed by a schema, and an `assigned` property is made by the constructor without being declared. */
  $form: "field" | "declare" | "abstract" | "accessor" | "private" | "parameter" | "method" | "getter" | "setter" | "key" | "assigned";
  $initializer: "array" | "function" | "undefined" | "value";
  /** `nothing` is no initializer, `null` or `undefined`, and `empty` is `[]` or `{}`. */
  $initialValue: "nothing" | "empty" | "other";
  $public: boolean;
  /** The mark that its name starts with. */
  $sigil: "$" | "_" | "#";
  /** It has one of the library's decorators. */
  $decorated: true;
  /** A base class has one on a member of the same name. */
  $decoratedInBase: boolean;
  /** Code uses it on an object that need not be the one which the constructor ran on. */
  $usedLater: boolean;
  /** It has a decorator that no record describes. */
  $foreignDecorator: boolean;
  /** What the decorator that makes it a field is given first, unless that is the options. */
  $firstArgument: "function" | (string & {});
  /** That decorator has a further argument that is not the options. */
  $laterArgument: boolean;
  $typeSpelling: TypeSpelling;
  /** `T`, or else the annotation's class: a global's name, a library's `module.Export`, a `model` with fields, or another `class`. */
  $typeNamed: string;
  /** An earlier field of another type is given the very same object of options. */
  $sharesOptionsWithOtherType: boolean;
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
  /** It is written as a union with `null` or `undefined`. */
  $writtenNullable: boolean;
  /** It is an enum or a union of literals. */
  $listsValues: boolean;
  /** It is written with `?`. */
  $optional: boolean;

  // How its file is compiled.
  $classFields: "define" | "assign";
  $decorators: "experimental" | "standard";
  $decoratorMetadata: boolean | "never";

  // The member within its class.
  /** It is one of the library's fields. */
  $listed: boolean;
  /** It may hold the key of one of the class's relations. */
  $holdsKey: boolean;
  /** A migration makes its column, with a default that the database computes for each row. */
  $computedByMigration: boolean;
  /** The library is given the class, or a subclass of it. */
  $registered: boolean;
  /** An ancestor makes a field of the same name. */
  $redeclared: boolean;
  /** The construction gives it a value. */
  $hasValue: boolean;
  /** A constructor that takes no arguments assigns it. */
  $setByPlainConstructor: boolean;
  /** A hook may give it a value before the instance is first stored. */
  $setByHook: boolean;
  /** The project may run the class's constructor. */
  $constructed: boolean;
  /** The project builds a schema from the class itself. */
  $built: boolean;
  /** Its stored name is a value in the options of a class decorator. */
  $namedInClassOptions: boolean;

  // A key that a type or a schema lists.
  $inSchema: true;
  /** The schema lists it as required. */
  $demanded: boolean;
  /** The library export that its value is a call of, or `class`. */
  $madeBy: string;

  // What a call passes for the field.
  $givenUndefined: boolean;
  $givenPlainObject: boolean;
  $givenString: boolean;
  /** The value is an optional property of another object. */
  $givenOptional: boolean;
  $givenNull: boolean;
  $givenEmptyString: boolean;
  $givenDate: boolean;
  /** The method's name, or `new`. */
  $calledAs: string;
  /** The value reaches the library's check as it is given, and no test expects that to fail. */
  $checkedAsGiven: boolean;
  /** The call names a stored row by a generated key, and its result is saved with the field untouched. */
  $updatesByGeneratedKey: boolean;

  // A call that converts the members of an instance.
  $covers: "all" | "listed" | "added";
  /** Such a call converts the member without naming it. */
  $observed: "all" | "listed";
  $map: boolean;
  $options: boolean;
  /** An earlier call has converted the instance. */
  $converted: boolean;
  /** Its map annotates a member that an earlier call has converted. */
  $relists: boolean;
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
  /** The option's value, or its first item if it is a list. */
  | `$first.${Own}`
  /** This class option is the member's name, or has it as an item or a key. */
  | `$namedIn.${Own}`
  /** The class that `$typeNamed` stands for has this fact. */
  | `$typeClass.${Own}`
  /** A decorator of the class, or of one of its subclasses, implies this. */
  | `$anyHeir.${Own}`
  /** The class has a member of this name, static or not. */
  | `$defines.${string}`
  /** The major version of a package that the project has. */
  | `$major.${string}`
  /** Some member of the class has this fact. */
  | `$anyMember.${Own}`;

/** Where a library's own fact is looked for, if not on the member: the key listed for it, its class or an ancestor, its class alone, the class that declares it, a call, the project. */
export type Scope = "listed" | "class" | "self" | "owner" | "call" | "setting";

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
