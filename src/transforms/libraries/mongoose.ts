// What Nest's Mongoose module and Typegoose have in common: the class describes a schema, and Mongoose makes the documents.
import type { CallSpec } from "../record/calls.js";
import type { SkippedConstruction } from "../record/construction.js";
import type { Library } from "../record/library.js";
import type { Refusal } from "../record/refusals.js";
import type { SchemaObject } from "../record/schema.js";
import { type Pattern, SET, UNSET } from "../record/vocabulary.js";
import { staleDefaultIn } from "./shared.js";

type PathOption =
  "type" | "required" | "require" | "default" | "enum" | "validate" | "ref" | "refPath" | "alias" | "immutable" | "get" | "set";
type SchemaOption = "strict" | "timestamps" | "createdAt" | "updatedAt" | "validateBeforeSave" | "discriminatorKey" | "typeKey";
type Table = "methods" | "statics" | "virtuals";
type CallOption = "lean" | "projection" | "validateModifiedOnly" | "pathsToSkip";
type Mark = "path" | "schema" | "localField" | "schemaOptions" | "options" | "allowMixed" | "discriminators";
export type MongooseFact = PathOption | SchemaOption | Table | CallOption | Mark;
type Own = MongooseFact;

const required: Pattern<Own> = { path: true, "$first.required": true };
const converted: Pattern<Own>[] = [{ get: SET }, { set: SET }];
const casts = (name: string): string[] => [name, name.toLowerCase(), `schematypes.${name}`];
const updates = ["updateOne", "updateMany", "findOneAndUpdate", "findByIdAndUpdate"];
const taking: Omit<CallSpec<Own>, "names"> = { subject: "handle", anyKeyWith: ["strict"], lenientWith: ["validateBeforeSave", "lean"] };

/** Spellings under which Mongoose gets the named type itself, for the field or for each of its elements. */
export const castsAgainstType = (...spellings: Pattern<Own>[]): Refusal<Own> => ({
  rule: "type-mismatch",
  when: spellings.flatMap((spelling): Pattern<Own>[] => [
    { ...spelling, $typeNamed: casts("String"), $elementType: ["number", "boolean", "Date"] },
    { ...spelling, $typeNamed: casts("Number"), $elementType: ["string", "boolean", "Date"] },
    { ...spelling, $typeNamed: casts("Boolean"), $elementType: ["string", "number", "Date"] },
    { ...spelling, $typeNamed: casts("Date"), $elementType: ["string", "number", "boolean"] },
  ]),
  unless: converted,
  likely: true,
  message: "'{name}' does not hold what its type says: Mongoose casts each value to the 'type' option, which names another.",
  help: "Make the option and the declared type agree.",
});

export const untypedElements = (help: string): Refusal<Own> => ({
  when: [
    { path: true, $typeSpelling: "reflected", $type: "array", $typeNamed: ["model", "types.ObjectId"] },
    { path: true, $typeSpelling: "reflected", $type: "array", $elementType: "Date" },
  ],
  unless: [{ ref: SET }, { refPath: SET }, { localField: SET }],
  likely: true,
  message: "The elements of '{name}' are Mixed, so they get no casting, defaults or validation: an array's element type is not reflected.",
  help,
});

export const commonRefusals: readonly Refusal<Own>[] = [
  {
    when: [{ path: true, require: true, required: UNSET }],
    message: "'{name}' is not required: Mongoose ignores the option 'require'.",
    help: "Write 'required'.",
  },
  {
    when: [
      { path: true, $initialValue: "other", default: UNSET, $constructed: false },
      { path: true, $setByPlainConstructor: true, default: UNSET, $constructed: false },
    ],
    message: "The first value of '{name}' never reaches a document: '{class}' only describes a schema, and is not constructed.",
    help: "Move the value to the decorator's 'default' option.",
    likely: true,
  },
  {
    when: [
      { ...required, default: null },
      { ...required, default: "" },
    ],
    message: "The default of '{name}' fails its own 'required', so a document that takes it cannot be saved.",
    help: "Remove 'required', or the default.",
    likely: true,
  },
  staleDefaultIn<Own>("default", "Give a function, which is called for each document: default: Date.now, or default: () => …."),
  {
    rule: "unsound-type",
    when: [{ path: true, required: [undefined, false], default: UNSET, $acceptsUndefined: false }],
    unless: [{ $type: "array" }, { $implicit: true }, { $name: ["_id", "createdAt", "updatedAt"] }],
    message: "'{name}' may be absent, which its type does not say: only 'required: true' makes Mongoose demand it.",
    help: "Add 'required: true' or a default, or mark the field with '?'.",
  },
  {
    rule: "unsound-type",
    when: [{ path: true, enum: UNSET, validate: UNSET, $elementType: "string", $listsValues: true }],
    message: "'{name}' takes any string, though its type lists some: Mongoose checks only the 'enum' option.",
    help: "Add the 'enum' option.",
  },
];

export const notConstructed: SkippedConstruction<Own> = {
  classes: { when: [{}] },
  instance: "a document",
  lacks: { when: [{ $field: UNSET }] },
  help: "Make it a field with a 'default', or keep the value in the document's $locals.",
};

export const schemaObject: Omit<SchemaObject<Own>, "builders"> = {
  methods: {
    loadClass: "loads-class",
    method: "adds-member",
    static: "adds-member",
    virtual: "adds-member",
    add: "adds-keys",
    path: "changes-key",
    remove: "changes-key",
    pre: "adds-hook",
    plugin: "runs-plugin",
    set: "sets-option",
    discriminator: "joins",
  },
  tables: ["methods", "statics", "virtuals"],
  earlyEvents: ["validate"],
  setter: "set",
  options: ["strict", "timestamps", "validateBeforeSave", "discriminatorKey"],
  joinedIn: "discriminators",
};

export const mongooseRecord = {
  fields: {
    typeOption: "type",
    synonym: "alias",
    setter: "set",
    addedByOthers: true,
    implicit: [
      { name: "createdAt", option: "createdAt", exists: { when: [{ timestamps: SET }], unless: [{ timestamps: false }] } },
      { name: "updatedAt", option: "updatedAt", exists: { when: [{ timestamps: SET }], unless: [{ timestamps: false }] } },
    ],
    required: {
      when: [required],
      unless: [
        { default: SET },
        { alias: SET },
        { $type: "array" },
        { $typeSpelling: ["[T]", "{ [T] }", "{ () => [T] }", "{ [{ T }] }"] },
        { $implicit: true },
        { $name: "_id" },
        { "$namedIn.discriminatorKey": true },
        { "class.validateBeforeSave": false },
      ],
      consequence: "validation fails, and it runs before the save hooks",
    },
  },
  calls: [
    { ...taking, names: ["new"], requires: "when-saved" },
    { ...taking, names: ["create", "insertOne", "insertMany"], alsoTakes: "list", requires: "now", onlyWithValues: true },
    {
      ...taking,
      names: updates,
      values: 1,
      literalOnly: true,
      operators: { prefix: "$", listing: ["$set", "$setOnInsert", "$inc", "$push", "$addToSet"] },
    },
    { names: ["set"], subject: "instance", alsoTakes: "key", fillsInstance: true, anyKeyWith: ["strict"] },
  ],
  keys: {
    extra: ["_id", "id", "__v", "__t"],
    unknown: [
      { when: [{ strict: [undefined, true], discriminatorKey: UNSET }], effect: "dropped" },
      { when: [{ strict: "throw", discriminatorKey: UNSET }], effect: "throws" },
    ],
    faults: [
      {
        given: true,
        effect: "ill-typed",
        when: [
          { ...required, $givenNull: true, $checkedAsGiven: true },
          { ...required, $givenEmptyString: true, $checkedAsGiven: true },
        ],
        unless: [{ $calledAs: ["set", ...updates] }, { set: SET }, { $type: "array" }, { "class.validateBeforeSave": false }],
        message: "Validation fails: '{name}' is required, and neither null nor an empty string counts as a value or gives the default.",
        help: "Pass a value, or leave the key out if it has a default.",
      },
    ],
  },
  saving: {
    savers: ["save"],
    validators: ["validate", "validateSync"],
    narrowedBy: ["validateBeforeSave", "validateModifiedOnly", "pathsToSkip"],
    loaders: ["create", "find", "findOne", "findById", "findOneAndUpdate", "findByIdAndUpdate", "hydrate", "exec", "orFail", "save"],
    partialWith: ["lean"],
    plainFrom: ["lean", "aggregate", "toObject", "toJSON"],
    readers: ["get", "isModified", "isDirectModified", "markModified", "invalidate", "toObject", "toJSON", "equals"],
    primaryKey: { $name: "_id" },
    hooks: { events: [] },
    changes: {
      dropsUnlisted: { alsoFrom: ["toObject", "toJSON"], help: "Put the decorator on it, or keep the value in the document's $locals." },
    },
  },
  writes: {
    ofUndefined: { consequence: "Saving then removes the stored value.", by: [{ name: "set", values: 0 }] },
    ignored: [
      {
        on: "stored",
        when: [{ immutable: true }],
        message: "The write to '{name}' is ignored: the field is immutable once its document is stored.",
        help: "Set it before the first save, or remove 'immutable'.",
      },
    ],
  },
} satisfies Partial<Library<Own>>;
