import type { CallSpec } from "../record/calls.js";
import { defineLibrary } from "../record/library.js";
import { unlessMatching } from "../record/refusals.js";
import { type Implied, type Pattern, SET, UNSET } from "../record/vocabulary.js";
import { staleDefaultIn } from "./shared.js";

type Mark = "entity" | "embeddable" | "scalar" | "embedded" | "relation";
type ValueOption = "primary" | "nullable" | "default" | "defaultRaw" | "onCreate" | "version" | "generated" | "autoincrement" | "formula";
type PropertyOption = "type" | "columnType" | "persist" | "fieldName" | "owner" | "mappedBy" | "inversedBy" | "cascade";
type EntityOption = "forceConstructor" | "expression" | "virtual" | "view" | "readonly" | "discriminatorColumn";
type ProjectSetting = "forceEntityConstructor" | "validateRequired" | "assign";
type Own = Mark | ValueOption | PropertyOption | EntityOption | ProjectSetting | "managed" | "ignoreUndefined" | "fields";

const scalar: Implied<Own> = { $field: true, scalar: true };
/** The provider in this package reads types, and `?`, from the source. */
const readsSource: Pattern<Own> = { "$major.@mikro-orm/reflection": SET };
const neverStored: Pattern<Own>[] = [
  { "class.expression": SET },
  { "class.virtual": true },
  { "class.view": SET },
  { "class.readonly": true },
];

const demanded: Pattern<Own>[] = [
  { scalar: true },
  { relation: "many-to-one" },
  { relation: "one-to-one", owner: true },
  { relation: "one-to-one", inversedBy: SET },
  { relation: "one-to-one", owner: UNSET, mappedBy: UNSET, $laterArgument: false },
];
const supplied: Pattern<Own>[] = [
  { nullable: true },
  { default: SET },
  { defaultRaw: SET },
  { onCreate: SET },
  { version: true },
  { generated: SET },
  { autoincrement: true },
  { formula: SET },
  { persist: false },
  { primary: true },
  { cascade: SET },
  { $form: ["getter", "setter", "method"] },
  { "$namedIn.discriminatorColumn": true },
  { "class.embeddable": true },
  { "setting.validateRequired": false },
  ...neverStored,
];

const ignoresUndefined: Pattern<Own>[] = [{ "call.ignoreUndefined": true }, { "setting.assign": SET }];

const creating: Partial<CallSpec<Own>> = {
  names: ["create"],
  unknownKeys: "dropped",
  requires: "when-saved",
  lenientWith: ["managed", "persist"],
  queues: true,
  fillsParametersByName: true,
};
const assigning: Partial<CallSpec<Own>> = { names: ["assign"], fillsInstance: true };

export const mikroOrm = defineLibrary<Own>({
  name: "MikroORM",
  recognise: {
    packages: ["@mikro-orm/core", "@mikro-orm/decorators"],
    classDecorators: { Entity: { entity: true }, Embeddable: { embeddable: true } },
    handleShows: { resultOf: "create" },
    marksLoaded: true,
  },
  fields: {
    decorators: {
      Property: scalar,
      Enum: scalar,
      PrimaryKey: { ...scalar, primary: true },
      SerializedPrimaryKey: { $field: true },
      Formula: { $field: true },
      Embedded: { $field: true, embedded: true },
      ManyToOne: { $field: true, relation: "many-to-one" },
      OneToOne: { $field: true, relation: "one-to-one" },
      OneToMany: { $field: true, relation: "many" },
      ManyToMany: { $field: true, relation: "many" },
      Index: {},
      Unique: {},
      Check: {},
      BeforeCreate: { $hook: true },
      OnInit: { $hook: true, $loadHook: true },
      OnLoad: { $loadHook: true },
    },
    storedAs: "fieldName",
    addedByOthers: true,
    required: {
      when: demanded,
      // A type that allows for no value is reported where it is declared.
      unless: [...supplied, { $optional: true }, { $writtenNullable: true }],
      consequence: "flush() throws, because it is not nullable",
    },
  },
  construction: {
    skipped: {
      classes: {
        when: [{ entity: true }],
        unless: [{ forceConstructor: true }, { expression: SET }, { virtual: true }, { "setting.forceEntityConstructor": SET }],
      },
      instance: "a loaded entity",
      lacks: { when: [{ $field: UNSET }, { scalar: true, persist: false }], unless: [{ $foreignDecorator: true }, { formula: SET }] },
      help: "Set it in an @OnInit() method, or give the entity forceConstructor: true.",
    },
  },
  accessors: { mirroring: { relations: { relation: ["many-to-one", "one-to-one"] }, otherSide: "mappedBy" } },
  calls: [
    { names: ["new"], subject: "class", ownConstructor: true, requires: "when-saved" },
    { ...creating, names: ["create"], subject: "handle" },
    { ...creating, names: ["create"], subject: "manager", values: 1 },
    { ...assigning, names: ["assign"], subject: "handle", values: 1 },
    { ...assigning, names: ["assign"], subject: "manager", values: 1 },
    { ...assigning, names: ["assign"], subject: "instance" },
  ],
  keys: {
    skipsSetters: true,
    faults: [
      {
        given: true,
        effect: "erased",
        when: [{ $calledAs: "assign", scalar: true, $givenUndefined: true, $checkedAsGiven: true }],
        unless: [...ignoresUndefined, ...supplied],
        message: "This throws: assign() writes the undefined, and '{name}' is not nullable.",
        help: "Leave the key out, or pass { ignoreUndefined: true }.",
      },
      {
        given: true,
        effect: "erased",
        when: [{ $calledAs: "assign", scalar: true, $givenOptional: true }],
        unless: ignoresUndefined,
        likely: true,
        message: "Where this value is absent, assign() writes undefined: that clears '{name}' if it is nullable, and throws if not.",
        help: "Pass { ignoreUndefined: true }, or add '?? null' if it is meant to be cleared.",
      },
    ],
  },
  saving: {
    savers: ["persistAndFlush"],
    queue: { adders: ["persist"], flushers: ["flush"] },
    loaders: ["findOne", "findOneOrFail", "find", "findAll", "map"],
    partialWith: ["fields"],
    primaryKey: { primary: true },
    hooks: { events: ["beforeCreate", "onInit"], subscribers: { target: "getSubscribedEntities", instance: "entity" } },
  },
  writes: {
    ofUndefined: {
      consequence: "That clears a nullable column, and throws for a required one.",
      by: [0, 1].map((values) => ({
        name: "assign",
        values,
        unless: ignoresUndefined,
      })),
    },
  },
  refusals: unlessMatching<Own>({ "$anyHeir.entity": false, "$anyHeir.embeddable": false }, [
    {
      when: [{ embedded: true, nullable: true, $initialValue: "other", $optional: false, $writtenNullable: false }],
      likely: true,
      message: "'{name}' is null on a loaded entity whose columns for it are null: its initializer does not run on loading.",
      help: "Add '| null' to its type, or remove 'nullable'.",
    },
    {
      rule: "type-mismatch",
      when: demanded.flatMap((kind) => [
        { ...kind, $optional: true },
        { ...kind, $writtenNullable: true },
      ]),
      unless: [
        ...supplied,
        readsSource,
        { $initialValue: ["empty", "other"] },
        { $foreignDecorator: true },
        { $initializer: UNSET, $hasValue: true },
        { $setByHook: true },
      ],
      likely: true,
      message: "'{name}' may be empty by its type, but flush() throws without a value: MikroORM does not see '?' or '| null'.",
      help: "Add 'nullable: true' or a default, or make the type required.",
    },
    staleDefaultIn<Own>("default", "Use onCreate: () => …, or have the database compute it with defaultRaw."),
    {
      rule: "unsound-type",
      when: [{ scalar: true, $reflected: "Object", $type: ["number", "boolean", "Date"], type: UNSET, columnType: UNSET }],
      unless: [readsSource, { $initialValue: "other" }, { $firstArgument: SET }, { persist: false }],
      message: "'{name}' is mapped as 'any', which converts nothing and makes a text column: its type is reflected as Object.",
      help: 'Name the type, as in @Property({ type: "integer" }).',
    },
    {
      rule: "unsound-type",
      when: [{ $field: true, nullable: true, $acceptsNull: false, $acceptsUndefined: false }],
      message: "'{name}' is nullable, which its type does not say.",
      help: "Add '| null' to its type, or remove 'nullable'.",
    },
  ]),
  settings: {
    forceEntityConstructor: { givenTo: [], indirectly: true },
    validateRequired: { givenTo: [], indirectly: true },
    assign: { givenTo: [], indirectly: true },
  },
});
