import { SET, UNSET } from "../facts.js";
import type { Behaviour, LibraryModel, Refusal } from "../transform.js";
import { needsExperimentalDecorators } from "./shared.js";

const column = { field: true, column: true };
const generated = { field: true, generated: true };
const toOne = { field: true, relation: "one" };
const toMany = { field: true, relation: "many" };
const untyped = { column: true, $firstArgument: UNSET, type: UNSET } as const;

const insertOnly = (...when: Refusal["when"]): Behaviour["ignoredWrites"] => [
  {
    on: "stored",
    when,
    message: "The change to '{name}' is never saved: the column is written only by the first insert.",
    help: "Set it before the first save, or let the column be updated.",
  },
];

const creating = { alsoTakes: "list", unknownKeys: "dropped", constructs: true, requires: "when-saved", updatesByKey: true } as const;
const inserting = { alsoTakes: "list", literalOnly: true, plain: true, requires: "now" } as const;

export const typeorm: LibraryModel = {
  name: "TypeORM",
  packages: ["typeorm"],
  classDecorators: {
    Entity: { entity: true },
    ChildEntity: { entity: true, child: true },
    ViewEntity: { entity: true },
    TableInheritance: { parent: true },
  },
  decorators: {
    Column: column,
    PrimaryColumn: { ...column, primary: true },
    PrimaryGeneratedColumn: { ...generated, primary: true },
    ObjectIdColumn: { ...generated, primary: true },
    CreateDateColumn: generated,
    UpdateDateColumn: generated,
    DeleteDateColumn: generated,
    VersionColumn: generated,
    VirtualColumn: generated,
    ViewColumn: generated,
    TreeLevelColumn: generated,
    Generated: { generated: true },
    ManyToOne: toOne,
    OneToOne: toOne,
    TreeParent: toOne,
    OneToMany: toMany,
    ManyToMany: toMany,
    TreeChildren: toMany,
    JoinColumn: { joined: true },
    JoinTable: {},
    RelationId: {},
    Index: {},
    BeforeInsert: { hook: true },
  },
  required: {
    when: [{ column: true }, { relation: "one", nullable: false }],
    unless: [
      { nullable: true },
      { default: SET },
      { generated: SET },
      { generatedType: SET },
      { asExpression: SET },
      { insert: false },
      { transformer: SET },
      { $firstArgument: "function", column: true },
      { "owner.child": true },
      { "class.parent": true, $namedInClassOptions: true },
      { $form: ["getter", "setter"] },
    ],
    unlessProjectMentions: "ObjectIdColumn",
  },
  missing: "the database rejects the row, because it may not be null",
  savers: ["save", "insert"],
  hooks: ["beforeInsert"],
  constructsItself: { occasion: "at start-up and for every row that it loads", unlessProjectMentions: "entitySkipConstructor" },
  calls: [
    { ...creating, names: ["create"], subject: "handle" },
    { ...creating, names: ["create"], subject: "class" },
    { ...creating, names: ["create"], subject: "first-argument", values: 1 },
    { names: ["preload"], subject: "handle", unknownKeys: "dropped" },
    { names: ["merge"], subject: "handle", values: 1, unknownKeys: "dropped" },
    { names: ["merge"], subject: "class", values: 1, unknownKeys: "dropped" },
    { names: ["merge"], subject: "first-argument", values: 2, unknownKeys: "dropped" },
    { ...inserting, names: ["insert"], subject: "handle" },
    { ...inserting, names: ["insert"], subject: "class" },
    { ...inserting, names: ["insert"], subject: "first-argument", values: 1 },
    { ...inserting, names: ["save"], subject: "handle", updatesByKey: true },
    { ...inserting, names: ["save"], subject: "first-argument", values: 1, updatesByKey: true },
    { names: ["update"], subject: "handle", values: 1, literalOnly: true, unknownKeys: "throws" },
    { names: ["update"], subject: "class", values: 1, literalOnly: true, unknownKeys: "throws" },
    { names: ["update"], subject: "first-argument", values: 2, literalOnly: true, unknownKeys: "throws" },
  ],
  keyFaults: [
    {
      given: false,
      effect: "erased",
      when: [{ column: true, $initializer: SET, $updatesByGeneratedKey: true }],
      unless: [{ $initializer: "undefined" }, { update: false }],
      likely: true,
      message: "Saving this writes the initializer of '{name}' over the stored value: create() runs the constructor.",
      help: "Pass the plain object to save() or update(), or move the default into @Column({ default }).",
    },
  ],
  loaders: ["findOne", "findOneBy", "findOneOrFail", "findOneByOrFail", "find", "findBy", "getOne", "getOneOrFail", "getMany", "save"],
  ignoredWrites: insertOnly({ update: false }),
  refusals: [
    needsExperimentalDecorators("TypeORM"),
    {
      when: [{ relation: "many", $initializer: "array" }],
      unless: [{ persistence: false }],
      unlessProjectMentions: "entitySkipConstructor",
      message: "TypeORM refuses '{class}' at start-up: the relation '{name}' is initialized with an array.",
      help: "Remove the initializer.",
    },
    {
      when: [{ ...untyped, $reflected: "Object" }],
      unless: [{ generated: SET }],
      unlessProjectMentions: "ObjectIdColumn",
      message: "TypeORM refuses '{class}' at start-up: the type of '{name}' is reflected as Object, which is no column type.",
      help: 'Name the type, as in @Column({ type: "text" }).',
    },
    {
      when: [{ ...untyped, $decoratorMetadata: false }],
      once: true,
      message: "The decorator on '{name}' throws: it names no column type, and emitDecoratorMetadata is off.",
      help: 'Name the type, as in @Column({ type: "text" }), or set "emitDecoratorMetadata": true.',
    },
  ],
  older: [{ below: { typeorm: 1 }, ignoredWrites: insertOnly({ update: false }, { readonly: true, update: UNSET }) }],
};
