import type { CallSpec } from "../record/calls.js";
import { defineLibrary } from "../record/library.js";
import type { Refusal } from "../record/refusals.js";
import { SET, UNSET } from "../record/vocabulary.js";

const RECORD_METHODS =
  "toString equals hashCode has get set remove delete clear wasAltered toSeq toJS toJSON toObject entries getIn hasIn setIn deleteIn removeIn merge mergeWith mergeIn mergeDeep mergeDeepWith mergeDeepIn update updateIn withMutations asMutable asImmutable inspect toSource".split(
    " ",
  );

const assignedKey: Refusal<never> = {
  when: [{ $form: "field", $listed: true, $classFields: "assign", $initializer: SET }],
  message: "The initializer of '{name}' throws: a Record's keys cannot be assigned.",
  help: "Move the value into the defaults given to Record(), and declare the field with 'declare'.",
};

const lostOnCopy: Refusal<never> = {
  when: [
    { $form: ["field", "declare", "private", "accessor", "parameter", "assigned"], $listed: false, $hasValue: true, $decorated: UNSET },
  ],
  message: "'{name}' is lost on every copy: set() and merge() make a record without running the constructor.",
  help: "Make it a key of the Record, a getter or a method.",
  likely: true,
};

const callsThat = (unknownKeys: "dropped" | "throws"): CallSpec<never>[] => [
  { names: ["new", "()"], subject: "class", unknownKeys: "dropped" },
  { names: ["merge", "mergeDeep"], subject: "instance", role: "copier", unknownKeys },
  { names: ["set"], subject: "instance", role: "copier", alsoTakes: "key", unknownKeys },
];

export const immutable = defineLibrary({
  name: "Immutable's Record",
  recognise: { packages: ["immutable"], bases: ["Record"] },
  defaults: { eq: true, frozen: true },
  fields: { sources: [{ in: "factory-argument" }], sharesDefaults: true },
  accessors: {
    installed: true,
    except: { $name: RECORD_METHODS },
    hiding: { consequence: "the record's value cannot be read", repair: "declare" },
  },
  calls: callsThat("dropped"),
  writes: {
    freezesFieldsOnly: true,
    thawedBy: ["withMutations", "asMutable"],
    frozenHelp: 'Make a changed record with set("{name}", …).',
  },
  refusals: [
    {
      when: [{ $form: "key", $name: RECORD_METHODS }],
      message: "The key '{name}' gets no accessor, because Record has a method of that name.",
      help: 'Rename the key, or always read it with get("{name}").',
      likely: true,
    },
    assignedKey,
    lostOnCopy,
  ],
  older: [
    {
      // Here a key's accessor replaces the method of its name.
      below: { immutable: [4, 0] },
      accessors: { except: undefined },
      calls: callsThat("throws"),
      refusals: [
        {
          when: [{ $form: "key", $name: ["size", "get", "has"] }],
          message: "The key '{name}' makes the record throw: its accessor replaces the '{name}' that Record itself uses.",
          help: "Rename the key.",
        },
        assignedKey,
        lostOnCopy,
      ],
    },
  ],
});
