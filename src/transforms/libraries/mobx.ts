import { defineLibrary } from "../record/library.js";
import type { Refusal } from "../record/refusals.js";
import { type Implied, type Pattern, SET } from "../record/vocabulary.js";
import type { IgnoredWrite } from "../record/writes.js";

type Own = "observable" | "computed" | "action" | "bound" | "autoBind" | "safeDescriptors";

const observable: Implied<Own> = { $field: true, observable: true };
const computed: Implied<Own> = { computed: true };
const action: Implied<Own> = { action: true };
const bound: Implied<Own> = { action: true, bound: true };

const autoRefusals: Refusal<Own>[] = [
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
];

const repeatRefusals: Refusal<Own>[] = [
  {
    when: [{ $covers: "all", $converted: true }],
    message: "makeAutoObservable throws in a development build: the instance is observable already.",
    help: "Make one call, and give it the annotations that differ.",
  },
  {
    when: [{ $covers: "listed", $converted: true, $options: true }],
    message: "makeObservable throws in a development build: it takes no options for an instance that is observable already.",
    help: "Give the options to the first call only. They hold for later calls too.",
  },
  {
    when: [{ $covers: "listed", $relists: true }],
    message: "makeObservable throws in a development build: '{name}' is annotated already.",
    help: "Leave '{name}' out, or annotate it with 'override'.",
  },
];

const mixedAnnotations: Refusal<Own> = {
  when: [{ $covers: "listed", $map: true, $decorated: SET, $decorators: "experimental" }],
  message: "makeObservable throws in a development build: '{class}' has both decorators and a map of annotations.",
  help: "Use the decorators or the map, not both.",
};

const activationThat = (refusals: Refusal<Own>[]) =>
  ({
    calls: { makeObservable: "listed", makeAutoObservable: "all", extendObservable: "added" },
    missing: {
      message: "The decorator on '{name}' does nothing: makeObservable(this) is not called once the member exists.",
      help: "Call makeObservable(this) in the constructor of '{class}'.",
    },
    refusals,
  }) as const;

const computedWrite: IgnoredWrite<Own> = {
  on: "any",
  when: [
    { computed: true, $form: "getter" },
    { $observed: "all", $form: "getter" },
  ],
  message: "Writing '{name}' throws: it is a computed value with no setter.",
  help: "Change what it is computed from, or add a setter.",
};

const staysWritable: Pattern<Own>[] = [{ $decorators: "standard", $decorated: SET }, { "setting.safeDescriptors": false }];

/** An action is read-only where it is an own property. One on the prototype is not. */
const writesWith = (reference: string): IgnoredWrite<Own>[] => [
  {
    on: "any",
    when: [{ action: true, $form: "field" }],
    unless: staysWritable,
    message: "Writing '{name}' throws: MobX makes an action field read-only.",
    help: `Annotate it with ${reference}, or with false, if it is to be replaced.`,
  },
  {
    on: "any",
    when: [
      { bound: true, $form: "method" },
      { $observed: "all", "call.autoBind": true, $form: "method" },
    ],
    unless: staysWritable,
    message: "Writing '{name}' throws: MobX binds it and makes it read-only.",
    help: "It is bound already. Annotate it with false if it is to be replaced.",
  },
  computedWrite,
];

const plainObservable: Refusal<Own> = {
  when: [{ observable: true, $decorators: "standard", $form: "field" }],
  message:
    "@observable on '{name}' throws in a development build and does nothing in production: as a standard decorator it needs an accessor.",
  help: "Add the 'accessor' keyword.",
  repair: "accessor",
};

const experimentalAccessor: Refusal<Own> = {
  when: [{ observable: true, $decorators: "experimental", $form: "accessor" }],
  message: "@observable fails on '{name}': as an experimental decorator it cannot go on an 'accessor' field.",
  help: "Remove 'accessor' and call makeObservable(this), or turn off experimentalDecorators.",
};

export const mobx = defineLibrary<Own>({
  name: "MobX",
  recognise: { packages: ["mobx"] },
  fields: {
    decorators: {
      observable,
      observableRef: observable,
      observableShallow: observable,
      observableDeep: observable,
      observableStruct: observable,
      computed,
      computedStruct: computed,
      action,
      flow: action,
      // Before version 7, `action.bound` and `flow.bound`.
      actionBound: bound,
      flowBound: bound,
      bound,
    },
    copiesValues: true,
  },
  construction: {
    activation: activationThat([
      ...autoRefusals,
      {
        when: [{ $covers: "listed", $map: false }],
        unless: [{ $decorated: SET, $decorators: "experimental" }],
        message: "makeObservable throws: in MobX 7 it needs a map of annotations.",
        help: "List the members, or remove the call: decorators work without it.",
      },
      ...repeatRefusals,
    ]),
  },
  accessors: { hiding: { consequence: "the constructor throws, or changes to it are not observed", repair: "declare" } },
  writes: { ignored: writesWith("observableRef") },
  refusals: [
    {
      when: [{ $decorated: SET, $decorators: "experimental" }],
      once: true,
      message: "The decorator on '{name}' fails: MobX 7 does not support experimental decorators.",
      help: "Turn off experimentalDecorators and add 'accessor' to observable fields, or list the members in makeObservable.",
    },
    plainObservable,
  ],
  settings: { safeDescriptors: { givenTo: ["configure"] } },
  older: [
    {
      below: { mobx: [7, 0] },
      construction: { activation: activationThat([...autoRefusals, mixedAnnotations, ...repeatRefusals]) },
      writes: { ignored: writesWith("observable.ref") },
      refusals: [
        plainObservable,
        experimentalAccessor,
        {
          when: [{ $decorated: SET, $decorators: "experimental", $decoratedInBase: true }],
          // That is reported as a field that hides an accessor.
          unless: [{ $form: "field", $classFields: "define" }],
          message: "The decorator on '{name}' throws in a development build: a base class has decorated '{name}' already.",
          help: "Use @override, or no decorator.",
        },
      ],
    },
    { below: { mobx: [6, 4] }, construction: { activation: activationThat([...autoRefusals, ...repeatRefusals]) } },
    {
      // What it converts stays writable and can be defined again.
      below: { mobx: [6, 1] },
      construction: { activation: activationThat(autoRefusals) },
      accessors: { hiding: undefined },
      writes: { ignored: [computedWrite] },
      refusals: [plainObservable, experimentalAccessor],
    },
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
