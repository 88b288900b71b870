import type { Fields } from "../record/fields.js";

const TEXTS = ["STRING", "CHAR", "TEXT", "CITEXT", "TSVECTOR", "UUID", "ENUM", "TIME", "DATEONLY", "CIDR", "INET", "MACADDR"];
const NUMBERS = ["TINYINT", "SMALLINT", "MEDIUMINT", "INTEGER", "BIGINT", "NUMBER", "FLOAT", "REAL", "DOUBLE", "DECIMAL", "NUMERIC"];
const OBJECTS = ["JSON", "JSONB", "ARRAY", "HSTORE", "RANGE", "GEOMETRY", "GEOGRAPHY", "DATE", "BLOB"];

export const DATA_TYPES = [...TEXTS, ...NUMBERS, ...OBJECTS, "BOOLEAN", "VIRTUAL"];

const DESCRIBING = ["type", "values", "field", "fieldName", "columnName", "comment", "defaultValue", "get", "set", "index"];
const CONSTRAINING = [
  "allowNull",
  "unique",
  "primaryKey",
  "autoIncrement",
  "autoIncrementIdentity",
  "validate",
  "references",
  "onUpdate",
  "onDelete",
];

export const ATTRIBUTE_OPTIONS: Fields["options"] = {
  known: [...DESCRIBING, ...CONSTRAINING],
  mistaken: {
    defaultValue: ["default", "defaults", "defaultsTo", "defaultTo", "defaultVal", "default_value"],
    allowNull: ["nullable", "isNullable", "notNull", "required", "isRequired", "allow_null"],
    primaryKey: ["primary", "isPrimary", "primary_key"],
    autoIncrement: ["increment", "autoIncremented", "auto_increment"],
    validate: ["validation", "validations", "validator", "validators"],
    unique: ["isUnique"],
  },
};

/** The decorators of sequelize-typescript that add to a column's options, besides those that the model acts on. */
export const OPTION_DECORATORS = [
  ["Unique", "Comment", "Validate", "Length", "Min", "Max", "Is", "Not", "Equals", "Contains", "NotContains"],
  ["IsIn", "NotIn", "IsNull", "NotNull", "NotEmpty", "IsArray", "IsEmail", "IsUrl", "IsUUID", "IsCreditCard"],
  ["IsIP", "IsIPv4", "IsIPv6", "IsDate", "IsAfter", "IsBefore", "IsInt", "IsFloat", "IsDecimal", "IsNumeric"],
  ["IsAlpha", "IsAlphanumeric", "IsLowercase", "IsUppercase"],
].flat();
