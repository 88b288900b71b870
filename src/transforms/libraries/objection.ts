import type { CallSpec } from "../record/calls.js";
import { defineLibrary } from "../record/library.js";
import { type Pattern, SET, UNSET } from "../record/vocabulary.js";

const STATICS = ["tableName", "idColumn", "jsonSchema", "relationMappings", "virtualAttributes", "jsonAttributes"] as const;

type Keyword = "properties" | "additionalProperties" | "type" | "default" | "nullable";
type Own = (typeof STATICS)[number] | "pickJsonSchemaProperties" | Keyword | "patch" | "skipValidation";

const changesValidation: Pattern<Own>[] = [
  { "$defines.$parseJson": true },
  { "$defines.$validate": true },
  { "$defines.createValidator": true },
];
const changesColumns: Pattern<Own>[] = [
  { "$defines.$formatDatabaseJson": true },
  { "$defines.$omitFromDatabaseJson": true },
  { "$defines.$toDatabaseJson": true },
];
const neverSent: Pattern<Own>[] = [
  { $sigil: ["$", "#"] },
  { $initializer: ["function", "undefined"] },
  { "$namedIn.relationMappings": true },
  ...changesColumns,
];
const sentAnyway: Pattern<Own> = { $form: ["field", "declare"], "class.pickJsonSchemaProperties": UNSET };
const unlisted: Pattern<Own> = { ...sentAnyway, "class.properties": SET, "$namedIn.properties": false };
const helperHelp = "Make it a getter or a #private field, or start its name with '$'.";

const patches = ["patch", "patchAndFetch", "patchAndFetchById"];
const taking: Partial<CallSpec<Own>> = { plain: true, onlyWithValues: true, anyKeyWith: ["skipValidation"] };
const validating: Partial<CallSpec<Own>> = { ...taking, requires: "now", lenientWith: ["patch"] };

export const objection = defineLibrary<Own>({
  name: "Objection",
  recognise: { packages: ["objection"], bases: ["Model"], handleShows: { property: "ModelType" } },
  fields: {
    everyProperty: true,
    sources: [{ in: "json-schema", name: "jsonSchema" }],
    staticOptions: [...STATICS, "pickJsonSchemaProperties"],
    required: {
      when: [{ $demanded: true }],
      unless: [{ default: SET }, ...changesValidation],
      consequence: "validation fails, because jsonSchema checks the argument before any initializer or $beforeInsert counts",
    },
  },
  construction: { withNoArguments: { occasion: "for every row that it loads or writes", classes: {} } },
  calls: [
    {
      names: ["new"],
      subject: "class",
      onlyWithValues: true,
      ignoresValues: { message: "The values are dropped: the constructor of a Model takes none.", help: "Use {class}.fromJson(…)." },
    },
    { ...validating, names: ["fromJson"], subject: "class" },
    { ...validating, names: ["insert", "insertAndFetch", "insertGraph", "insertGraphAndFetch"], subject: "handle", alsoTakes: "list" },
    { ...validating, names: ["update", "updateAndFetch"], subject: "handle" },
    { ...validating, names: ["updateAndFetchById"], subject: "handle", values: 1 },
    { ...taking, names: ["patch", "patchAndFetch"], subject: "handle" },
    { ...taking, names: ["patchAndFetchById"], subject: "handle", values: 1 },
  ],
  keys: {
    alsoIn: ["relationMappings"],
    unknown: [
      { when: [{ additionalProperties: false }], unless: changesValidation, effect: "throws" },
      { when: [{ properties: SET, pickJsonSchemaProperties: UNSET }], unless: changesValidation, effect: "throws", onlyMisspelt: true },
    ],
    faults: [
      {
        given: false,
        effect: "erased",
        when: [{ $calledAs: patches, $form: "field", $initializer: SET }],
        unless: [...neverSent, { "$namedIn.virtualAttributes": true }, { $public: false }, { "class.properties": SET, $inSchema: UNSET }],
        likely: true,
        message:
          "This patch also writes the initializer of '{name}' over the stored value: Objection constructs a model from the argument.",
        help: "Move the default to jsonSchema or to $beforeInsert().",
      },
      {
        given: true,
        effect: "dropped",
        when: [{ ...sentAnyway, "$namedIn.virtualAttributes": true, $initializer: UNSET }],
        unless: [...neverSent, { $calledAs: "fromJson" }],
        likely: true,
        message: "'{name}' is sent as a column, though it is listed in virtualAttributes.",
        help: "Leave it out, or remove it in $formatDatabaseJson().",
      },
      {
        given: true,
        effect: "ill-typed",
        when: [
          { $givenNull: true, type: ["string", "number", "integer", "boolean", "object", "array"], nullable: UNSET },
          { $givenDate: true, type: ["string", "number", "integer"] },
        ],
        unless: [...changesValidation, { $checkedAsGiven: false }],
        message: "Validation fails: jsonSchema gives '{name}' a type that this null or Date is not of.",
        help: 'Pass a date as toISOString(), and allow null with type: ["string", "null"].',
      },
    ],
  },
  saving: { savers: [], loaders: [], primaryKey: { $name: "id" }, hooks: { events: [], methods: { $beforeValidate: { values: 1 } } } },
  refusals: [
    {
      when: STATICS.map((name) => ({ $name: name, [`class.${name}`]: UNSET }) as Pattern<Own>),
      unless: [{ $form: ["field", "declare", "abstract"], $initializer: UNSET }, { "$namedIn.properties": true }],
      message: "Objection does not see '{name}': it reads it from the class, not from an instance.",
      help: "Make it static.",
    },
    {
      when: [{ ...sentAnyway, "$namedIn.virtualAttributes": true, $hasValue: true }],
      unless: neverSent,
      message: "'{name}' is sent as a column in every insert and patch: it holds a value, and virtualAttributes does not keep it out.",
      help: helperHelp,
    },
    {
      when: [
        { ...sentAnyway, $public: false, $initializer: SET },
        { ...unlisted, "class.additionalProperties": false, $hasValue: true },
        { ...unlisted, $sigil: "_", $hasValue: true },
        { ...unlisted, $initializer: SET },
      ],
      unless: [...neverSent, { "$namedIn.properties": true }, { "$namedIn.jsonAttributes": true }],
      likely: true,
      message: "'{name}' is sent as a column in every insert and patch, as is every property that holds a value.",
      help: helperHelp,
    },
  ],
});
