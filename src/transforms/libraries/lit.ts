import { defineLibrary } from "../record/library.js";
import type { Refusal } from "../record/refusals.js";
import { type Implied, SET } from "../record/vocabulary.js";
import { needsExperimentalDecorators } from "./shared.js";

type Own = "query" | "noAccessor";

const reactive: Implied<Own> = { $field: true };
const query: Implied<Own> = { $field: true, query: true };
const QUERIES = ["query", "queryAll", "queryAsync", "queryAssignedElements", "queryAssignedNodes"];
const consequence = "the element is not updated when it changes, or a query finds nothing";

const initializedQuery: Refusal<Own> = {
  when: [{ query: true, $form: "field", $classFields: "assign", $decorators: "experimental", $initializer: SET }],
  message: "The initializer of '{name}' throws: a query is a getter with no setter.",
  help: "Remove the initializer.",
};

export const lit = defineLibrary<Own>({
  name: "Lit",
  recognise: {
    packages: ["lit-element", "@lit/reactive-element"],
    importedAs: ["lit"],
    bases: ["LitElement", "ReactiveElement", "UpdatingElement"],
  },
  fields: {
    decorators: {
      property: reactive,
      state: reactive,
      internalProperty: reactive,
      ...Object.fromEntries(QUERIES.map((name) => [name, query])),
    },
    sources: [{ in: "static-property", name: "properties" }],
  },
  accessors: { installed: true, except: { noAccessor: true }, returnedBy: QUERIES, hiding: { consequence, repair: "accessor" } },
  refusals: [
    {
      when: [{ $decorated: SET, $decorators: "standard", $form: "field" }],
      message: "The decorator on '{name}' throws: as a standard decorator it cannot go on a plain field.",
      help: "Add the 'accessor' keyword.",
      repair: "accessor",
    },
    initializedQuery,
  ],
  older: [
    {
      below: { "lit-element": [4, 0], "@lit/reactive-element": [2, 0] },
      accessors: { returnedBy: [], hiding: { consequence, repair: "declare" } },
      refusals: [
        needsExperimentalDecorators("Lit 2"),
        initializedQuery,
        {
          when: [{ $decorated: SET, $form: "accessor" }],
          unless: [{ query: true }, { noAccessor: true }],
          message: "A change to '{name}' requests no update: Lit 2 leaves an 'accessor' field as it is.",
          help: "Use 'declare' and assign the first value in the constructor.",
        },
      ],
    },
  ],
});
