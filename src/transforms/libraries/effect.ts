import type { CallSpec } from "../record/calls.js";
import { defineLibrary, type Library } from "../record/library.js";
import { type Pattern, SET, UNSET } from "../record/vocabulary.js";

type Own = "disableValidation";

const data: Library<never> = {
  name: "Effect's Data",
  recognise: { packages: ["effect"], bases: ["Data.Class", "Data.TaggedClass", "Data.Error", "Data.TaggedError", "Data.Structural"] },
  defaults: { eq: true },
  fields: { sources: [{ in: "constructor-type" }] },
  construction: { storesValues: true },
  calls: [{ names: ["new"], subject: "class" }],
  keys: { assigned: true },
};

export const effectData = defineLibrary(data);

export const effectRequest = defineLibrary({
  ...data,
  name: "Effect's Request",
  recognise: { packages: ["effect"], bases: ["Request.Class", "Request.TaggedClass"] },
  older: [{ below: { effect: [4, 0] }, fields: { sources: [{ in: "constructor-type", typeArgument: 2 }] } }],
});

const making: CallSpec<Own> = {
  names: ["new", "make", "makeOption", "makeEffect"],
  subject: "class",
  requires: "now",
  unknownKeys: "dropped",
};
const using = (...names: string[]): Pattern<Own>[] => names.map((name) => ({ [`$uses.${name}`]: true }));
const usingNone = (...names: string[]): Pattern<Own> => Object.fromEntries(names.map((name) => [`$uses.${name}`, false]));
const ADMITTING_UNDEFINED = ["Undefined", "UndefinedOr", "NullishOr", "Unknown", "Any", "Void"];
const untypedAndRequired: Pattern<Own> = {
  $optional: UNSET,
  $madeBy: SET,
  ...usingNone("optional", "optionalKey", "optionalWith", "withConstructorDefault", "withDefaults", "tag", "tagDefaultOmit"),
};
const consequence = "validation fails";

const schema: Library<Own> = {
  name: "Effect's Schema",
  recognise: {
    packages: ["effect"],
    // The last two are the names in the betas of version 4.
    bases: ["Schema.Class", "Schema.TaggedClass", "Schema.Error", "Schema.TaggedError", "Schema.ErrorClass", "Schema.TaggedErrorClass"],
    extenders: ["extend"],
  },
  defaults: { eq: true },
  fields: { sources: [{ in: "constructor-type" }], required: { when: [{ $optional: false }, untypedAndRequired], consequence } },
  construction: { storesValues: true },
  calls: [making],
  keys: {
    assigned: true,
    extra: ["_tag"],
    faults: [
      {
        given: true,
        effect: "ill-typed",
        when: [{ $madeBy: "optionalKey", $givenUndefined: true }],
        unless: using(...ADMITTING_UNDEFINED),
        message: "Validation fails: '{name}' may be left out, but may not be undefined.",
        help: "Leave the key out, or use Schema.optional.",
      },
    ],
  },
  older: [
    {
      below: { effect: [4, 0] },
      fields: {
        required: {
          when: [
            { $optional: false, $acceptsUndefined: false },
            { ...untypedAndRequired, ...usingNone(...ADMITTING_UNDEFINED) },
          ],
          consequence,
        },
      },
      calls: [{ ...making, lenientWith: ["disableValidation"], anyKeyWith: ["disableValidation"], shorthand: "disableValidation" }],
      keys: {
        faults: [
          {
            given: true,
            effect: "ill-typed",
            when: [{ $madeBy: "class", $givenPlainObject: true, "call.disableValidation": UNSET }],
            message: "Validation fails: '{name}' takes an instance of its class, not a plain object.",
            help: "Construct the nested class.",
          },
        ],
      },
    },
  ],
};

export const effectSchema = defineLibrary<Own>(schema);

export const effectSchemaRequest = defineLibrary<Own>({
  ...schema,
  recognise: { ...schema.recognise, bases: ["Schema.TaggedRequest"] },
  fields: { ...schema.fields, sources: [{ in: "constructor-type", within: "payload" }] },
});
