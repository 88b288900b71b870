import { defineLibrary } from "../record/library.js";
import { ARGUMENT, type Pattern, SET, UNSET } from "../record/vocabulary.js";
import { attributeRefusals, registry, savingOf, type SequelizeFact, sequelizeRecord } from "./sequelize.js";
import { OPTION_DECORATORS } from "./sequelize-names.js";
import { needsExperimentalDecorators } from "./shared.js";

const untyped: Pattern<SequelizeFact> = { column: true, $firstArgument: UNSET, type: UNSET };
const typeHelp = "Name the type, as in @Column(DataType.STRING).";

export const sequelizeTypescript = defineLibrary<SequelizeFact>({
  ...sequelizeRecord,
  name: "sequelize-typescript",
  recognise: { packages: ["sequelize-typescript"], bases: ["Model"], classDecorators: { Table: {} }, registry },
  fields: {
    ...sequelizeRecord.fields,
    decorators: {
      Column: { $field: true, column: true },
      ...Object.fromEntries(OPTION_DECORATORS.map((name) => [name, { option: true, argument: ARGUMENT }])),
      AllowNull: { allowNull: ARGUMENT, option: true },
      Default: { defaultValue: ARGUMENT, option: true },
      PrimaryKey: { primaryKey: true, option: true },
      AutoIncrement: { autoIncrement: true, option: true },
      CreatedAt: { $field: true, $implicit: true, $renames: "createdAt", creationTime: true },
      UpdatedAt: { $field: true, $implicit: true, $renames: "updatedAt" },
      DeletedAt: { $field: true, $implicit: true, $renames: "deletedAt" },
      ForeignKey: { $associationKey: true },
      BelongsTo: { $association: "belongsTo" },
      HasOne: { $association: "hasOne" },
      HasMany: { $association: "hasMany" },
      BelongsToMany: { $association: "belongsToMany" },
      BeforeValidate: { $hook: true },
    },
  },
  refusals: [
    needsExperimentalDecorators("sequelize-typescript"),
    {
      when: [{ column: true, "$before.column.option": true }],
      unless: [{ $redeclared: true }],
      message: "A decorator below @Column on '{name}' throws: it runs before the column exists.",
      help: "Move @Column below the other decorators.",
    },
    {
      when: [{ option: true, column: UNSET, $foreignDecorator: false, $redeclared: false }],
      message: "A decorator on '{name}' throws: it sets an option of a column, and there is no @Column.",
      help: "Add @Column below the other decorators.",
    },
    {
      when: [{ ...untyped, $reflected: ["Object", "Array"] }],
      message: "@Column throws on '{name}': its type is reflected as Object or Array, which is no column type.",
      help: typeHelp,
    },
    {
      when: [{ ...untyped, $decoratorMetadata: false, $decorated: SET }],
      message: "@Column throws on '{name}': it names no type, and emitDecoratorMetadata is off.",
      help: typeHelp,
    },
    {
      when: [{ ...untyped, $decoratorMetadata: "never", $decorated: SET }],
      message: "@Column throws on '{name}': it names no type, and the compiler records none for it.",
      help: typeHelp,
    },
    ...attributeRefusals,
  ],
  older: [{ below: { "sequelize-typescript": [2, 0] }, saving: savingOf(5) }],
});
