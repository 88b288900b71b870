import { defineLibrary } from "../record/library.js";
import { ARGUMENT } from "../record/vocabulary.js";
import { registry, type SequelizeFact, sequelizeRecord } from "./sequelize.js";

const { fields } = sequelizeRecord;

/** Version 7 deletes the fields that hide an attribute when it builds an instance, so they neither hide nor overwrite. */
export const sequelizeCore = defineLibrary<SequelizeFact>({
  ...sequelizeRecord,
  name: "Sequelize 7",
  recognise: { packages: ["@sequelize/core"], bases: ["Model"], classDecorators: { Table: {} }, definer: "define", registry },
  fields: {
    ...fields,
    decorators: {
      Attribute: { $field: true, column: true },
      NotNull: { allowNull: false },
      AllowNull: { allowNull: ARGUMENT },
      Default: { defaultValue: ARGUMENT },
      PrimaryKey: { primaryKey: true },
      AutoIncrement: { autoIncrement: true },
      ColumnName: { field: ARGUMENT },
      Version: { $field: true, $implicit: true, $renames: "version" },
      CreatedAt: { $field: true, $implicit: true, $renames: "createdAt", creationTime: true },
      UpdatedAt: { $field: true, $implicit: true, $renames: "updatedAt" },
      DeletedAt: { $field: true, $implicit: true, $renames: "deletedAt" },
      BelongsTo: { $association: "belongsTo" },
      HasOne: { $association: "hasOne" },
      HasMany: { $association: "hasMany" },
      BelongsToMany: { $association: "belongsToMany" },
      BeforeValidate: { $hook: true },
    },
    listedByDecorators: true,
    associations: fields?.associations && { ...fields.associations, lowersNames: true },
  },
  construction: {},
  accessors: {},
});
