import { defineLibrary } from "../record/library.js";
import { SET } from "../record/vocabulary.js";

export const mobx = defineLibrary<"observable" | "computed" | "action" | "safeDescriptors">({
  name: "MobX",
  recognise: { packages: ["mobx"] },
  fields: {
    decorators: { observable: { $field: true, observable: true }, computed: { computed: true }, action: { action: true }, flow: {} },
  },
  construction: {
    activation: {
      calls: { makeObservable: "listed", makeAutoObservable: "all", extendObservable: "added" },
      missing: {
        message: "The decorator on '{name}' does nothing: makeObservable(this) is not called once the member exists.",
        help: "Call makeObservable(this) in the constructor of '{class}'.",
      },
      refusals: [
        {
          when: [{ $covers: "all", $extends: true }],
          message: "makeAutoObservable throws in a development build: '{class}' has a superclass.",
          help: "Use makeObservable and list the members.",
        },
        {
          when: [{ $covers: "all", $extended: true }],
          message: "makeAutoObservable throws in a development build for an instance of a subclass of '{class}'.",
          help: "Use makeObservable and list the members.",
        },
        {
          when: [{ $covers: "listed", $map: true, $decorated: SET, $decorators: "experimental" }],
          message: "makeObservable throws in a development build: '{class}' has both decorators and a map of annotations.",
          help: "Use the decorators or the map, not both.",
        },
      ],
    },
  },
  accessors: { hiding: { consequence: "the constructor throws, or changes to it are not observed", repair: "declare" } },
  writes: {
    ignored: [
      {
        on: "any",
        when: [
          { action: true, $form: "field" },
          { $observed: "all", $initializer: "function", $form: "field" },
        ],
        unless: [{ $decorators: "standard", $decorated: SET }, { "setting.safeDescriptors": false }],
        message: "Writing '{name}' throws: MobX makes an action field read-only.",
        help: "Annotate it with observable.ref, or with false, if it is to be replaced.",
      },
      {
        on: "any",
        when: [
          { computed: true, $form: "getter" },
          { $observed: "all", $form: "getter" },
        ],
        message: "Writing '{name}' throws: it is a computed value with no setter.",
        help: "Change what it is computed from, or add a setter.",
      },
    ],
  },
  refusals: [
    {
      when: [{ observable: true, $decorators: "standard", $form: "field" }],
      message:
        "@observable on '{name}' throws in a development build and does nothing in production: as a standard decorator it needs an accessor.",
      help: "Add the 'accessor' keyword.",
      repair: "accessor",
    },
    {
      when: [{ observable: true, $decorators: "experimental", $form: "accessor" }],
      message: "@observable fails on '{name}': as an experimental decorator it cannot go on an 'accessor' field.",
      help: "Remove 'accessor' and call makeObservable(this), or turn off experimentalDecorators.",
    },
  ],
  settings: { safeDescriptors: { givenTo: ["configure"] } },
  older: [
    {
      below: { mobx: [6, 0] },
      construction: { activation: undefined },
      accessors: {
        installed: true,
        returnedBy: ["observable", "computed", "action"],
        hiding: { consequence: "changes to it are not observed", repair: "declare" },
      },
      writes: { ignored: [] },
      refusals: [],
    },
  ],
});
