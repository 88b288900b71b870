import type { CallSpec } from "../record/calls.js";
import type { AssociationKind } from "../record/fields.js";
import { defineLibrary, type Library } from "../record/library.js";
import type { ClassRegistry } from "../record/recognition.js";
import type { Refusal } from "../record/refusals.js";
import type { Saving } from "../record/saving.js";
import { type Condition, type Pattern, SET, UNSET } from "../record/vocabulary.js";
import { ATTRIBUTE_OPTIONS, DATA_TYPES } from "./sequelize-names.js";
import { staleDefaultIn } from "./shared.js";

type AttributeOption =
  "type" | "allowNull" | "defaultValue" | "primaryKey" | "autoIncrement" | "autoIncrementIdentity" | "field" | "get" | "set";
type ModelOption =
  "timestamps" | "paranoid" | "createdAt" | "updatedAt" | "deletedAt" | "version" | "setterMethods" | "hooks" | "modelName";
type CallOption = "raw" | "include" | "attributes" | "validate" | "fields" | "skip" | "isNewRecord" | "as" | "foreignKey" | "otherKey";
type Mark = "creationTime" | "column" | "option" | "argument";
export type SequelizeFact = AttributeOption | ModelOption | CallOption | Mark | "define";

const toOne = ["get", "set", "create"];
const toMany: Omit<AssociationKind, "foreignKeyOn"> = {
  many: true,
  singular: ["create", "add", "remove", "has"],
  plural: ["get", "set", "count", "add", "remove", "has"],
};
const timestamps: Condition<SequelizeFact> = { when: [{}], unless: [{ timestamps: false }] };
const findingOrMaking = { lookedUp: "where", added: "defaults" };
const taking: Partial<CallSpec<SequelizeFact>> = {
  unknownKeys: "dropped",
  takesTransferObjects: true,
  anyKeyWith: ["raw", "include"],
  lenientWith: ["validate", "fields", "skip", "isNewRecord"],
};

export const registry: ClassRegistry<SequelizeFact> = { property: "models", getter: "model", nameOption: "modelName" };

const computed: Pattern<SequelizeFact>[] = [{ get: SET }, { set: SET }, { $form: ["getter", "setter"] }, { type: "VIRTUAL" }];

/** Before version 6, assigning any object counted as a change. */
export const savingOf = (major: number): Saving<SequelizeFact> => ({
  savers: ["save"],
  validators: ["validate"],
  narrowedBy: ["validate", "fields", "skip"],
  loaders: ["create", "findOne", "findByPk", "findById", "findAll", "findOrCreate", "reload", "save"],
  partialWith: ["raw", "attributes"],
  writers: ["setDataValue"],
  readers: ["get", "getDataValue", "changed", "previous", "toJSON", "equals"],
  valuesIn: "dataValues",
  primaryKey: { primaryKey: true },
  hooks: { events: ["beforeValidate"], option: "hooks", adders: ["addHook", "hook"] },
  changes: {
    tracking: {
      when: [{}],
      unless: computed,
      getters: ["get", "getDataValue"],
      marker: "changed",
      comparesByValue: major >= 6,
      help: 'Change a copy and assign that, or call changed("{name}", true) before saving.',
    },
    keptByUndefined: {
      when: [{}],
      unless: [...computed, { allowNull: false }, { primaryKey: true }, { $name: ["createdAt", "updatedAt"] }],
    },
  },
});

export const attributeRefusals: Refusal<SequelizeFact>[] = [
  staleDefaultIn("defaultValue", "Give a function, or DataTypes.NOW or DataTypes.UUIDV4."),
  {
    rule: "unsound-type",
    when: [
      { column: true, $form: ["field", "declare"], $acceptsNull: false },
      { "listed.type": SET, $form: ["field", "declare"], $acceptsNull: false, column: UNSET },
    ],
    unless: [
      { "listed.allowNull": false },
      { "listed.primaryKey": true },
      { "listed.autoIncrement": true },
      { "listed.defaultValue": SET },
      { "listed.get": SET },
      { "listed.type": "VIRTUAL" },
      { $implicit: true },
      { $name: ["createdAt", "updatedAt"] },
    ],
    message: "'{name}' may be null, but its type says that it never is: an attribute allows null by default.",
    help: "Add null to the type, or set allowNull: false.",
  },
];

export const sequelizeRecord: Library<SequelizeFact> = {
  name: "Sequelize",
  recognise: { packages: ["sequelize"], bases: ["Model"], definer: "define", registry },
  fields: {
    sources: [{ in: "static-call", name: "init" }, { in: "type-argument" }],
    implicit: [
      { name: "id", exists: { when: [{}] }, unlessField: { primaryKey: true }, facts: { primaryKey: true } },
      { name: "createdAt", option: "createdAt", exists: timestamps, facts: { creationTime: true } },
      { name: "updatedAt", option: "updatedAt", exists: timestamps },
      { name: "deletedAt", option: "deletedAt", exists: { ...timestamps, when: [{ paranoid: true }] } },
      { name: "version", option: "version", exists: { when: [{ version: SET }] } },
    ],
    associations: {
      kinds: {
        belongsTo: { foreignKeyOn: "source", singular: toOne },
        hasOne: { foreignKeyOn: "target", singular: toOne },
        hasMany: { foreignKeyOn: "target", ...toMany },
        belongsToMany: { foreignKeyOn: "through", ...toMany },
      },
      alias: { option: "as", singular: "singular", plural: "plural" },
      foreignKey: { options: ["foreignKey", "otherKey"], name: "name" },
      keyEndings: ["Id", "_id", "ID", "Uuid", "UUID", "Code", "Key"],
    },
    storedTypes: { option: "type", names: DATA_TYPES },
    options: ATTRIBUTE_OPTIONS,
    changes: {
      removers: ["removeAttribute"],
      refreshers: ["refreshAttributes", "mergeAttributes"],
      events: ["beforeDefine"],
      gateways: ["build", "set"],
    },
    sharedOptions: "define",
    storedAs: "field",
    setter: "set",
    required: {
      when: [{ allowNull: false }],
      unless: [
        { defaultValue: SET },
        { autoIncrement: true },
        { autoIncrementIdentity: true },
        { $implicit: true },
        { get: SET },
        { $form: ["getter", "setter"] },
        // A configuration file that is not read may make these the timestamps.
        { $name: ["created_at", "updated_at"] },
      ],
      consequence: "validation fails, because it may not be null",
    },
  },
  construction: { storesValues: true },
  accessors: {
    installed: true,
    hiding: {
      consequence: "it reads as undefined and writes to it are never saved",
      withInitializer: "it shows its initializer in place of the stored value, and writes to it are never saved",
      repair: "declare",
    },
  },
  calls: [
    { ...taking, names: ["new", "build"], subject: "class", alsoTakes: "list", requires: "when-saved" },
    { ...taking, names: ["create"], subject: "class", requires: "now" },
    { ...taking, names: ["findOrCreate", "findCreateFind"], subject: "class", valuesUnder: findingOrMaking, requires: "now" },
    { ...taking, names: ["findOrBuild", "findOrInitialize"], subject: "class", valuesUnder: findingOrMaking },
    { ...taking, names: ["bulkCreate", "bulkBuild", "upsert"], subject: "class", alsoTakes: "list" },
    { ...taking, names: ["update"], subject: "class", updatesRow: true },
    { ...taking, names: ["set", "setAttributes"], subject: "instance", alsoTakes: "key", fillsInstance: true },
    { ...taking, names: ["update"], subject: "instance", alsoTakes: "key", fillsInstance: true, updatesRow: true },
  ],
  keys: { settersIn: ["setterMethods"] },
  saving: savingOf(6),
  writes: {
    ignored: [
      {
        on: "stored-or-given",
        when: [{ primaryKey: true }],
        unless: [{ set: SET }, { $form: "setter" }],
        message: "The write to '{name}' is ignored: Sequelize does not change a primary key that is set.",
        help: "Use {class}.update({ {name}: … }, { where }).",
      },
      {
        on: "stored",
        when: [{ creationTime: true }],
        unless: [{ set: SET }, { $form: "setter" }],
        message: "The write to '{name}' is ignored: Sequelize keeps it read-only on a stored row.",
        help: 'Use set("{name}", value, { raw: true }) with changed("{name}", true), or pass it to create().',
      },
    ],
  },
  refusals: attributeRefusals,
  settings: { define: { givenTo: ["Sequelize"], indirectly: true } },
};

export const sequelize = defineLibrary<SequelizeFact>({
  ...sequelizeRecord,
  older: [{ below: { sequelize: [6, 0] }, saving: savingOf(5) }],
});
