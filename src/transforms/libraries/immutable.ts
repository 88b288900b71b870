import { defineLibrary } from "../record/library.js";
import { SET, UNSET } from "../record/vocabulary.js";

const RECORD_METHODS =
  "toString equals hashCode has get set remove delete clear wasAltered toSeq toJS toJSON toObject entries getIn hasIn setIn deleteIn removeIn merge mergeWith mergeIn mergeDeep mergeDeepWith mergeDeepIn update updateIn withMutations asMutable asImmutable inspect toSource".split(
    " ",
  );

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
  calls: [
    { names: ["new", "()"], subject: "class", unknownKeys: "dropped" },
    { names: ["merge", "mergeDeep"], subject: "instance", role: "copier", unknownKeys: "dropped" },
    { names: ["set"], subject: "instance", role: "copier", alsoTakes: "key", unknownKeys: "dropped" },
  ],
  writes: {
    freezesFieldsOnly: true,
    thawedBy: ["withMutations", "asMutable"],
    frozenHelp: 'Make a changed record with set("{name}", …).',
  },
  refusals: [
    {
      when: [{ $form: "key", $name: RECORD_METHODS }],
      message: "The key '{name}' gets no accessor, because Record has a method of that name.",
      help: "Rename the key.",
    },
    {
      when: [{ $form: "field", $listed: true, $classFields: "assign", $initializer: SET }],
      message: "The initializer of '{name}' throws: a Record's keys cannot be assigned.",
      help: "Move the value into the defaults given to Record(), and declare the field with 'declare'.",
    },
    {
      when: [{ $form: ["field", "private", "accessor", "parameter"], $listed: false, $hasValue: true, $decorated: UNSET }],
      message: "'{name}' is lost on every copy: set() and merge() make a record without running the constructor.",
      help: "Make it a key of the Record, a getter or a method.",
      likely: true,
    },
  ],
});
