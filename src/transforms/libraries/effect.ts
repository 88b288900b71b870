import { SET, UNSET } from "../facts.js";
import type { CallModel, LibraryModel } from "../transform.js";

const common = { packages: ["effect"], eqDefault: true, assignsInConstructor: true, keySources: [{ in: "constructor-type" }] } as const;

export const effectData: LibraryModel = {
  ...common,
  name: "Effect's Data",
  bases: ["Data.Class", "Data.TaggedClass", "Data.Error", "Data.TaggedError"],
  calls: [{ names: ["new"], subject: "class" }],
};

const making: CallModel = { names: ["new", "make", "makeOption", "makeEffect"], subject: "class", requires: "now", unknownKeys: "dropped" };
const using = (...names: string[]): Record<string, true>[] => names.map((name) => ({ [`$uses.${name}`]: true }));
const usingNone = (...names: string[]): Record<string, false> => Object.fromEntries(names.map((name) => [`$uses.${name}`, false]));
const ADMITTING_UNDEFINED = ["Undefined", "UndefinedOr", "NullishOr", "Unknown", "Any", "Void"];
const untypedAndRequired = {
  $optional: UNSET,
  $madeBy: SET,
  ...usingNone("optional", "optionalKey", "optionalWith", "withConstructorDefault", "withDefaults", "tag", "tagDefaultOmit"),
} as const;

export const effectSchema: LibraryModel = {
  ...common,
  name: "Effect's Schema",
  bases: ["Schema.Class", "Schema.TaggedClass", "Schema.Error", "Schema.TaggedError"],
  extenders: ["extend"],
  extraKeys: ["_tag"],
  required: { when: [{ $optional: false }, untypedAndRequired] },
  missing: "validation fails",
  calls: [making],
  keyFaults: [
    {
      given: true,
      effect: "ill-typed",
      when: [{ $madeBy: "optionalKey", $givenUndefined: true }],
      unless: using(...ADMITTING_UNDEFINED),
      message: "Validation fails: '{name}' may be left out, but may not be undefined.",
      help: "Leave the key out, or use Schema.optional.",
    },
  ],
  older: [
    {
      below: { effect: 4 },
      required: {
        when: [
          { $optional: false, $acceptsUndefined: false },
          { ...untypedAndRequired, ...usingNone(...ADMITTING_UNDEFINED) },
        ],
      },
      calls: [{ ...making, lenientWith: ["disableValidation"], anyKeyWith: ["disableValidation"] }],
      keyFaults: [
        {
          given: true,
          effect: "ill-typed",
          when: [{ $madeBy: "class", $givenPlainObject: true, "call.disableValidation": UNSET }],
          message: "Validation fails: '{name}' takes an instance of its class, not a plain object.",
          help: "Construct the nested class.",
        },
      ],
    },
  ],
};
