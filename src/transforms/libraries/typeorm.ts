import type { CallSpec } from "../record/calls.js";
import { defineLibrary } from "../record/library.js";
import { type Implied, type Pattern, SET, UNSET } from "../record/vocabulary.js";
import type { Writes } from "../record/writes.js";
import { needsExperimentalDecorators, needsTypeMetadata, staleDefaultIn } from "./shared.js";

type Mark = "entity" | "child" | "parent" | "column" | "relation" | "joined" | "objectId" | "deletion" | "updateHook";
type ColumnOption = "type" | "name" | "primary" | "nullable" | "default" | "generated" | "generatedType" | "asExpression";
type StorageOption = "insert" | "update" | "readonly" | "transformer" | "persistence" | "lazy";
type MigrationOption = "isNullable" | "isGenerated";
type Own = Mark | MigrationOption | ColumnOption | StorageOption | "entitySkipConstructor" | "documents" | "foreignTables";

const column: Implied<Own> = { $field: true, column: true };
const generated: Implied<Own> = { $field: true, generated: true };
const toOne: Implied<Own> = { $field: true, relation: "one" };
const toMany: Implied<Own> = { $field: true, relation: "many" };

const untyped: Pattern<Own> = { column: true, $firstArgument: UNSET, type: UNSET };
const skipsConstructor: Pattern<Own> = { "setting.entitySkipConstructor": true };
/** MongoDB takes any value, or none. A class that is no entity may be part of such a document. */
const inDocument: Pattern<Own>[] = [{ "$anyMember.objectId": true }, { "class.entity": UNSET, "setting.documents": true }];

/** A column that a relation joins on takes the type of the key that it refers to, and one declared twice that of the base. */
const typedElsewhere: Pattern<Own>[] = [{ $redeclared: true }, { $holdsKey: true }];
const sqlite: Pattern<Own> = {
  "setting.type": ["sqlite", "better-sqlite3", "sqljs", "cordova", "capacitor", "react-native", "expo", "nativescript"],
};
/** SQLite numbers the rows in a primary key of the type `integer`. */
const filledBySqlite: Pattern<Own>[] = [
  { primary: true, $firstArgument: ["integer", "int"], ...sqlite },
  { primary: true, type: ["integer", "int"], ...sqlite },
  { primary: true, ...untyped, $type: "number", ...sqlite },
];

const insertOnly = (...when: Pattern<Own>[]): Writes<Own> => ({
  ignored: [
    {
      on: "stored",
      when,
      message: "The change to '{name}' is never saved: the column is written only by the first insert.",
      help: "Set it before the first save, or let the column be updated.",
    },
  ],
});

type Call = Partial<CallSpec<Own>>;
const creating: Call = {
  takesTransferObjects: true,
  alsoTakes: "list",
  unknownKeys: "dropped",
  constructs: true,
  requires: "when-saved",
  updatesByKey: true,
};
const merging: Call = { unknownKeys: "dropped", fillsInstance: true };
const storing: Call = { literalOnly: true, takesTransferObjects: true, plain: true };
const inserting: Call = { ...storing, alsoTakes: "list", requires: "now" };
const updating: Call = { ...storing, unknownKeys: "throws", updatesRow: true };

export const typeorm = defineLibrary<Own>({
  name: "TypeORM",
  recognise: {
    packages: ["typeorm"],
    classDecorators: {
      Entity: { entity: true },
      ChildEntity: { entity: true, child: true },
      ViewEntity: { entity: true },
      TableInheritance: { parent: true },
    },
  },
  fields: {
    decorators: {
      Column: column,
      PrimaryColumn: { ...column, primary: true },
      PrimaryGeneratedColumn: { ...generated, primary: true },
      ObjectIdColumn: { ...generated, primary: true, objectId: true },
      CreateDateColumn: generated,
      UpdateDateColumn: generated,
      DeleteDateColumn: { ...generated, deletion: true },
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
      BeforeInsert: { $hook: true },
      BeforeUpdate: { updateHook: true },
    },
    relations: { are: { relation: "one" }, joined: { joined: SET }, optional: { nullable: SET } },
    storedAs: "name",
    addedByOthers: true,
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
        { "class.parent": true, $name: "type" },
        { $form: ["getter", "setter"] },
        ...filledBySqlite,
        ...inDocument,
      ],
      consequence: "the database rejects the row, because it may not be null",
      // The database may have a default or a trigger that the entity does not show.
      likely: true,
    },
  },
  construction: {
    withNoArguments: {
      occasion: "at start-up and for every row that it loads",
      classes: { entity: true },
      embeddedBy: { column: true },
      unless: [skipsConstructor],
    },
  },
  calls: [
    { names: ["new"], subject: "class", ownConstructor: true, requires: "when-saved", updatesByKey: true },
    { ...creating, names: ["create"], subject: "handle" },
    { ...creating, names: ["create"], subject: "class" },
    { ...creating, names: ["create"], subject: "manager", values: 1 },
    { names: ["preload"], subject: "handle", unknownKeys: "dropped" },
    { ...merging, names: ["merge"], subject: "handle", values: 1 },
    { ...merging, names: ["merge"], subject: "class", values: 1 },
    { ...merging, names: ["merge"], subject: "manager", values: 2 },
    { ...inserting, names: ["insert", "upsert"], subject: "handle" },
    { ...inserting, names: ["insert", "upsert"], subject: "class" },
    { ...inserting, names: ["insert", "upsert"], subject: "manager", values: 1 },
    { ...inserting, names: ["save"], subject: "handle", updatesByKey: true },
    { ...inserting, names: ["save"], subject: "class", updatesByKey: true },
    { ...inserting, names: ["values"], subject: "handle", byTypeArgument: true },
    { ...updating, names: ["set"], subject: "handle", byTypeArgument: true, takesTransferObjects: false },
    { ...inserting, names: ["save"], subject: "manager", values: 1, updatesByKey: true },
    { ...updating, names: ["update"], subject: "handle", values: 1 },
    { ...updating, names: ["update"], subject: "class", values: 1 },
    { ...updating, names: ["update"], subject: "manager", values: 2 },
  ],
  keys: {
    skipsSetters: true,
    neverThrowIn: { objectId: true },
    faults: [
      {
        given: true,
        effect: "dropped",
        when: [{ relation: "many", $calledAs: ["insert", "upsert", "values"] }],
        likely: true,
        message: "'{name}' is dropped: an insert writes only the columns of '{class}', and no related rows.",
        help: "Use save().",
      },
      {
        given: true,
        effect: "dropped",
        when: [{ relation: "many", $calledAs: ["update", "set"], $givenUndefined: false }],
        likely: true,
        message: "'{name}' makes the call fail: an update writes only the columns of '{class}', and no related rows.",
        help: "Use save().",
      },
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
  },
  saving: {
    savers: ["save", "insert"],
    loaders: ["findOne", "findOneBy", "findOneOrFail", "findOneByOrFail", "find", "findBy", "getOne", "getOneOrFail", "getMany", "save"],
    readers: ["hasId"],
    primaryKey: { primary: true },
    generated: { generated: SET },
    foreignTables: "foreignTables",
    migrations: {
      applies: "up",
      reverts: "down",
      replacedBy: "synchronize",
      tableNamedBy: "Entity",
      column: { name: "name", type: "type", default: "default", excusedBy: ["isNullable", "isGenerated", "asExpression"] },
    },
    hooks: { events: ["beforeInsert"], onUpdate: "updateHook", subscribers: { target: "listenTo", instance: "entity" } },
    changes: {
      keptByUndefined: {
        when: [{ column: true, nullable: true }, { relation: "one" }, { deletion: true }],
        unless: [{ nullable: false }, { $form: ["getter", "setter"] }, ...inDocument],
      },
    },
  },
  writes: {
    ...insertOnly({ update: false }),
    ofUndefined: { consequence: "The stored value is kept, but the entity that is saved and returned has lost it.", likely: true },
  },
  refusals: [
    needsExperimentalDecorators("TypeORM"),
    {
      when: [{ relation: "many", $initializer: "array", $registered: true }],
      unless: [{ persistence: false }, { lazy: true }, skipsConstructor],
      message: "TypeORM refuses '{class}' at start-up: the relation '{name}' is initialized with an array.",
      help: "Remove the initializer.",
    },
    {
      when: [{ ...untyped, $reflected: "Object", $registered: true }],
      unless: [{ generated: SET }, ...inDocument, ...typedElsewhere],
      message: "TypeORM refuses '{class}' at start-up: the type of '{name}' is reflected as Object, which is no column type.",
      help: 'Name the type, as in @Column({ type: "text" }).',
    },
    {
      when: [{ ...untyped, $reflected: "Array", $registered: true }],
      unless: [{ generated: SET }, ...inDocument, ...typedElsewhere],
      message: "TypeORM refuses '{class}' at start-up: the type of '{name}' is reflected as Array, which is no column type.",
      help: 'Name the type, as in @Column("simple-array") or @Column("text", { array: true }).',
    },
    ...needsTypeMetadata<Own>(
      untyped,
      "The decorator on '{name}' throws: it names no column type",
      'Name the type, as in @Column({ type: "text" })',
    ),
    {
      ...staleDefaultIn<Own>("default", 'Give SQL in a function, as in default: () => "CURRENT_TIMESTAMP", or use an initializer.'),
      unless: [{ $computedByMigration: true }],
      // Tables that are made elsewhere may have another default.
      likely: true,
    },
    {
      rule: "stale-default",
      when: [
        {
          $decorated: true,
          default: ["now()", "NOW()", "CURRENT_TIMESTAMP", "CURRENT_TIMESTAMP()", "uuid_generate_v4()", "gen_random_uuid()"],
        },
      ],
      unless: [{ $computedByMigration: true }],
      likely: true,
      message: "The default of '{name}' is quoted as a constant, so the database does not compute it for each row.",
      help: 'Give SQL in a function, as in default: () => "CURRENT_TIMESTAMP".',
    },
    {
      rule: "unsound-type",
      when: [
        { column: true, nullable: true, $acceptsNull: false },
        { deletion: true, $acceptsNull: false },
      ],
      unless: [{ transformer: SET }, { $form: ["getter", "setter"] }, ...inDocument],
      message: "'{name}' is loaded as null when its column is empty, but its type says that it never is.",
      help: 'Add null to the type, and name the column type, as in @Column({ type: "text", nullable: true }).',
    },
  ],
  settings: {
    entitySkipConstructor: { givenTo: ["DataSource", "createConnection"], indirectly: true },
    type: { givenTo: ["DataSource", "createConnection"], expected: true },
    foreignTables: { turnsOff: "synchronize", without: ["migrations", "MigrationInterface"] },
    documents: { shownBy: "ObjectIdColumn" },
  },
  older: [{ below: { typeorm: [1, 0] }, writes: insertOnly({ update: false }, { readonly: true, update: UNSET }) }],
});
