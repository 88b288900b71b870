import { defineLibrary } from "../record/library.js";
import { type Implied, type Pattern, SET, UNSET } from "../record/vocabulary.js";
import {
  castsAgainstType,
  commonRefusals,
  type MongooseFact,
  mongooseRecord,
  notConstructed,
  schemaObject,
  untypedElements,
} from "./mongoose.js";
import { needsExperimentalDecorators, needsTypeMetadata } from "./shared.js";

const path: Implied<MongooseFact> = { $field: true, path: true };
const untyped: Pattern<MongooseFact> = { path: true, $typeSpelling: "reflected", ref: UNSET, refPath: UNSET };
const typeHelp = "Name the type, as in @prop({ type: () => String }).";

export const typegoose = defineLibrary<MongooseFact>({
  ...mongooseRecord,
  name: "Typegoose",
  recognise: {
    packages: ["@typegoose/typegoose"],
    builtOn: ["mongoose", "@types/mongoose"],
    classDecorators: {
      modelOptions: {},
      pre: { $schemaMethod: "pre" },
      Pre: { $schemaMethod: "pre" },
      plugin: { $schemaMethod: "plugin" },
    },
    handleShows: "constructed",
    instancesHave: "save",
  },
  fields: {
    ...mongooseRecord.fields,
    // The two for arrays and maps name the elements' type in options of their own.
    decorators: { prop: path, arrayProp: { $field: true }, mapProp: { $field: true } },
    optionsIn: ["schemaOptions", "options", "timestamps"],
    sharedOptions: "schemaOptions",
  },
  schema: { ...schemaObject, builders: ["getModelForClass", "buildSchema", "getDiscriminatorModelForClass"] },
  construction: { skipped: notConstructed },
  // The base class TimeStamps adds the two times.
  keys: { ...mongooseRecord.keys, extra: [...mongooseRecord.keys.extra, "createdAt", "updatedAt"] },
  refusals: [
    needsExperimentalDecorators("Typegoose"),
    {
      when: [{ path: true, $form: ["getter", "setter"] }],
      message: "Building the schema of '{class}' throws: '{name}' is both a stored field and an accessor.",
      help: "Remove the decorator. An accessor becomes a virtual by itself.",
    },
    ...needsTypeMetadata<MongooseFact>(
      untyped,
      "Building the schema of '{class}' throws: '{name}' names no type",
      "Name the type, as in @prop({ type: () => String })",
    ),
    {
      when: [
        { ...untyped, "class.allowMixed": "ERROR", $reflected: ["Object", "Array"] },
        { ...untyped, allowMixed: "ERROR", $reflected: ["Object", "Array"] },
      ],
      unless: [{ allowMixed: SET, "class.allowMixed": SET }],
      message: "Building the schema of '{class}' throws: '{name}' would be Mixed, which 'allowMixed' forbids.",
      help: typeHelp,
    },
    {
      when: [{ ...untyped, $reflected: "Object", $type: ["string", "number", "boolean", "Date", "class"] }],
      unless: [{ allowMixed: SET }],
      likely: true,
      message: "'{name}' is Mixed, so it gets no casting or validation: its type is reflected as Object.",
      help: typeHelp,
    },
    untypedElements("Name the elements' type, as in @prop({ type: () => [Item] })."),
    castsAgainstType({ $typeSpelling: ["{ T }", "{ [T] }", "{ () => T }", "{ () => [T] }"] }),
    ...commonRefusals,
  ],
  settings: { schemaOptions: { givenTo: ["setGlobalOptions"] } },
});
