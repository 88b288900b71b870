import type { LibraryModel } from "../transform.js";

export const dataclass: LibraryModel = {
  name: "dataclass",
  packages: ["dataclass"],
  bases: ["Data"],
  propertiesAreFields: true,
  eqDefault: true,
  frozenDefault: true,
  optionalDefault: true,
  needsEmittedFields: true,
  passesUndefined: true,
  copiesConstructedObject: true,
  frozenHelp: "Make a changed instance with copy({ {name}: … }).",
  calls: [
    {
      names: ["new"],
      subject: "class",
      refused: {
        message: "new {class}() throws: the constructor needs an argument that only create() can pass.",
        help: "Use {class}.create().",
      },
    },
    { names: ["create"], subject: "class", unknownKeys: "throws" },
    { names: ["copy"], subject: "instance", unknownKeys: "throws" },
  ],
  refusals: [
    {
      when: [{ $form: ["private", "accessor"] }],
      message: "Reading '{name}' throws: create() copies the properties to a new object, which has no private storage.",
      help: "Make it an ordinary field, or a getter that computes the value.",
    },
  ],
};
