import { defineLibrary } from "../record/library.js";
import { unlessMatching } from "../record/refusals.js";
import { type Pattern, UNSET } from "../record/vocabulary.js";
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

const reflected: Pattern<MongooseFact> = { path: true, $typeSpelling: "reflected" };
/** Nest replaces a class or a function in these places with the fields that it finds on it. */
const inspected: Pattern<MongooseFact> = { $typeSpelling: ["{ T }", "{ [T] }", "[T]", "[{ T }]"] };
const valueClasses = ["types.ObjectId", "bson.ObjectId", "types.Decimal128", "bson.Decimal128"];
const scalars = ["String", "Number", "Boolean", "Date", "schematypes.String", "schematypes.Number", "schematypes.ObjectId"];
const typeHelp = "Name the type, as in @Prop({ type: String }).";

export const nestMongoose = defineLibrary<MongooseFact>({
  ...mongooseRecord,
  name: "@nestjs/mongoose",
  recognise: {
    packages: ["@nestjs/mongoose"],
    builtOn: ["mongoose", "@types/mongoose", "bson"],
    classDecorators: { Schema: { schema: true } },
    handleShows: "constructed",
    instancesHave: "save",
  },
  fields: {
    ...mongooseRecord.fields,
    decorators: { Prop: { $field: true, path: true }, Virtual: { $field: true } },
    optionsIn: ["timestamps"],
    ownOptionsOnly: { missed: ["timestamps"] },
  },
  schema: { ...schemaObject, builders: ["createForClass"] },
  construction: {
    skipped: { ...notConstructed, dropsMethods: { help: "Call loadClass({class}) on the schema that createForClass() returns." } },
  },
  refusals: [
    needsExperimentalDecorators("@nestjs/mongoose"),
    ...needsTypeMetadata<MongooseFact>(
      reflected,
      "@Prop throws on '{name}': it names no type",
      "Name the type, as in @Prop({ type: String })",
    ),
    {
      when: [{ ...reflected, $reflected: "Object", $sharesOptionsWithOtherType: false }],
      message: "@Prop throws on '{name}': its type is reflected as Object, and the options name none.",
      help: typeHelp,
    },
    {
      when: [{ path: true, "owner.schema": UNSET, $built: true }],
      once: true,
      message: "The schema made from '{class}' lacks '{name}' and its other fields: the class has no @Schema().",
      help: "Put @Schema() on '{class}'.",
    },
    // The other fields of a class with no @Schema, and no subclass that has one, are in no schema.
    ...unlessMatching<MongooseFact>({ "$anyHeir.schema": false }, [
      {
        when: [{ ...reflected, $sharesOptionsWithOtherType: true }],
        message: "'{name}' gets the type of an earlier field: @Prop writes the reflected type into the options that the two share.",
        help: "Give each field its own object, as in @Prop({ ...options }).",
      },
      {
        when: [
          { ...inspected, $typeNamed: valueClasses },
          { ...reflected, $type: "class", $typeNamed: valueClasses },
        ],
        // Until Mongoose 7 these were plain functions, which Nest leaves alone.
        unless: [{ "$major.mongoose": [4, 5, 6] }],
        likely: true,
        message:
          "'{name}' is Mixed, so a string is stored and searched for as a string: its type is the class of values, not a schema type.",
        help: "Name the schema type, as in @Prop({ type: mongoose.Schema.Types.ObjectId }).",
      },
      {
        when: [
          { ...inspected, $typeNamed: "model", "$typeClass.schema": UNSET },
          { ...reflected, $type: "class", $typeNamed: "model", "$typeClass.schema": UNSET },
        ],
        likely: true,
        message: "'{name}' gets no casting, defaults or validation from the fields of its class, which has no @Schema().",
        help: "Put @Schema() on that class.",
      },
      {
        when: [{ $typeSpelling: "{ () => T }", $typeNamed: scalars }, { $typeSpelling: "{ () => [T] }" }],
        likely: true,
        message: "'{name}' is Mixed, so it gets no casting, defaults or validation: a function in 'type' may only return a @Schema class.",
        help: "Give the type itself, as in type: String or type: [Item].",
      },
      untypedElements("Name the elements' type, as in @Prop({ type: [Item] })."),
      {
        rule: "type-mismatch",
        when: [{ $typeSpelling: "{ T }", $typeNamed: scalars, $type: "array" }],
        message: "'{name}' holds a single value, so an array fails validation: its 'type' option has no brackets.",
        help: "Write the type in brackets, as in type: [String].",
      },
      {
        rule: "type-mismatch",
        when: [{ $typeSpelling: ["{ [T] }", "[T]", "{ [{ T }] }", "[{ T }]"], $type: ["string", "number", "boolean", "Date"] }],
        likely: true,
        message: "'{name}' holds an array, which its type does not say: the decorator's type is in brackets.",
        help: "Remove the brackets, or declare an array.",
      },
      castsAgainstType({ $typeSpelling: ["{ T }", "{ [T] }", "[T]", "{ [{ T }] }", "[{ T }]"] }),
      ...commonRefusals,
    ]),
  ],
});
