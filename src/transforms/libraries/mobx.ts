import { SET } from "../facts.js";
import type { LibraryModel } from "../transform.js";

const consequence = "changes to it are not observed";

export const mobx: LibraryModel = {
  name: "MobX",
  packages: ["mobx"],
  decorators: { observable: { field: true, observable: true }, computed: { computed: true }, action: { action: true }, flow: {} },
  hiding: { consequence: "the constructor throws, or changes to it are not observed", repair: "declare" },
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
  ignoredWrites: [
    {
      on: "any",
      when: [
        { action: true, $form: "field" },
        { $observed: "all", $initializer: "function", $form: "field" },
      ],
      unless: [{ $decorators: "standard", $decorated: SET }],
      unlessProjectMentions: "safeDescriptors",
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
  older: [
    {
      below: { mobx: 6 },
      activation: undefined,
      ignoredWrites: [],
      refusals: [],
      installsAccessors: true,
      hiding: { consequence, repair: "declare" },
    },
  ],
};
