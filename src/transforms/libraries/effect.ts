import type { CallModel, LibraryModel } from "../transform.js";

const common = { packages: ["effect"], eqDefault: true, assignsInConstructor: true, keySources: [{ in: "constructor-type" }] } as const;

export const effectData: LibraryModel = {
  ...common,
  name: "Effect's Data",
  bases: ["Data.Class", "Data.TaggedClass", "Data.Error", "Data.TaggedError"],
  calls: [{ names: ["new"], subject: "class" }],
};

const making: CallModel = { names: ["new", "make", "makeOption", "makeEffect"], subject: "class", requires: "now", unknownKeys: "dropped" };

export const effectSchema: LibraryModel = {
  ...common,
  name: "Effect's Schema",
  bases: ["Schema.Class", "Schema.TaggedClass", "Schema.Error", "Schema.TaggedError", "Schema.ErrorClass", "Schema.TaggedErrorClass"],
  extenders: ["extend"],
  required: { when: [{ $optional: false }] },
  missing: "validation fails",
  calls: [making],
  older: [
    {
      below: { effect: 4 },
      required: { when: [{ $optional: false, $acceptsUndefined: false }] },
      calls: [{ ...making, lenientWith: ["disableValidation"], anyKeyWith: ["disableValidation"] }],
    },
  ],
};
