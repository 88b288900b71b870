import { defineLibrary } from "../record/library.js";
import { UNSET } from "../record/vocabulary.js";

export const dataclass = defineLibrary({
  name: "dataclass",
  recognise: { packages: ["dataclass"], bases: ["Data"] },
  defaults: { eq: true, frozen: true },
  fields: {
    everyProperty: true,
    // Under `strict`, such a field is one with `!`. Every key is optional in the type of `create`.
    required: {
      when: [{ $form: "field", $classFields: "define", $initializer: UNSET, $optional: false, $acceptsUndefined: false }],
      consequence: "it stays undefined, against its type",
      likely: true,
      onlyIfRead: true,
    },
  },
  construction: { needsEmittedFields: true, copiesInstance: true },
  calls: [
    {
      names: ["new"],
      subject: "class",
      refused: {
        message: "new {class}() throws: the constructor needs an argument that only create() can pass.",
        help: "Use {class}.create().",
      },
    },
    { names: ["create"], subject: "class", requires: "now", unknownKeys: "throws" },
    { names: ["copy"], subject: "instance", unknownKeys: "throws" },
  ],
  keys: { assigned: true, passesUndefined: true },
  writes: { frozenHelp: "Make a changed instance with copy({ {name}: … })." },
  refusals: [
    {
      when: [{ $form: "accessor" }, { $sigil: "#", $usedLater: true }],
      message: "Using '{name}' throws: create() copies the properties to a new object, which has no private storage.",
      help: "Make it an ordinary member, or a getter that computes the value.",
    },
  ],
});
