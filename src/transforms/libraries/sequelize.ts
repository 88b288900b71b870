import { SET } from "../facts.js";
import type { AssociationModel, LibraryModel } from "../transform.js";

const toOne = ["get", "set", "create"];
const toMany: Omit<AssociationModel, "foreignKeyOn"> = {
  many: true,
  singular: ["create", "add", "remove", "has"],
  plural: ["get", "set", "count", "add", "remove", "has"],
};
const timestamps = { when: [{}], unless: [{ timestamps: false }] };
const options = {
  unknownKeys: "dropped",
  anyKeyWith: ["raw", "include"],
  lenientWith: ["validate", "fields", "skip", "isNewRecord"],
} as const;

export const sequelize: LibraryModel = {
  name: "Sequelize",
  packages: ["sequelize"],
  bases: ["Model"],
  keySources: [{ in: "static-call", name: "init" }, { in: "type-argument" }],
  implicitFields: [
    { name: "id", exists: { when: [{}] }, unlessField: { primaryKey: true }, facts: { primaryKey: true } },
    { name: "createdAt", option: "createdAt", exists: timestamps, facts: { creationTime: true } },
    { name: "updatedAt", option: "updatedAt", exists: timestamps },
    { name: "deletedAt", option: "deletedAt", exists: { ...timestamps, when: [{ paranoid: true }] } },
    { name: "version", option: "version", exists: { when: [{ version: SET }] } },
  ],
  sharedOptions: { constructor: "Sequelize", key: "define" },
  extraKeysIn: ["setterMethods"],
  associations: {
    belongsTo: { foreignKeyOn: "source", singular: toOne },
    hasOne: { foreignKeyOn: "target", singular: toOne },
    hasMany: { foreignKeyOn: "target", ...toMany },
    belongsToMany: { foreignKeyOn: "through", ...toMany },
  },
  assignsInConstructor: true,
  installsAccessors: true,
  hiding: { consequence: "it reads as undefined and writes to it are never saved", repair: "declare" },
  required: {
    when: [{ allowNull: false }],
    unless: [
      { defaultValue: SET },
      { autoIncrement: true },
      { autoIncrementIdentity: true },
      { $implicit: true },
      { get: SET },
      { $form: ["getter", "setter"] },
    ],
  },
  missing: "validation fails, because it may not be null",
  savers: ["save", "validate"],
  hooks: ["beforeValidate", "BeforeValidate", "setDataValue", "setterMethods"],
  calls: [
    { ...options, names: ["new", "build"], subject: "class", alsoTakes: "list", requires: "when-saved" },
    { ...options, names: ["create"], subject: "class", requires: "now" },
    { ...options, names: ["bulkCreate", "bulkBuild", "upsert", "update"], subject: "class", alsoTakes: "list" },
    { ...options, names: ["set", "setAttributes", "update"], subject: "instance", alsoTakes: "key" },
  ],
  loaders: ["create", "findOne", "findByPk", "findAll", "findOrCreate", "reload", "save"],
  ignoredWrites: [
    {
      on: "stored-or-given",
      when: [{ primaryKey: true }],
      message: "The write to '{name}' is ignored: Sequelize does not change a primary key that is set.",
      help: "Use {class}.update({ {name}: … }, { where }).",
    },
    {
      on: "stored",
      when: [{ creationTime: true }],
      message: "The write to '{name}' is ignored: Sequelize keeps it read-only on a stored row.",
      help: 'Use set("{name}", value, { raw: true }) with changed("{name}", true), or pass it to create().',
    },
  ],
};
