import { defineLibrary } from "../record/library.js";
import type { Arrival, Lifecycle } from "../record/lifecycle.js";
import type { Implied } from "../record/vocabulary.js";

type Mark = "input" | "query" | "signal" | "demanded";
type Own = Mark | "static" | "alias" | "inputs" | "selector" | "template" | "templateUrl";

const input: Implied<Own> = { $field: true, input: true };
const view: Implied<Own> = { $field: true, query: "view" };
const content: Implied<Own> = { $field: true, query: "content" };

const signalHelp = "Read it in computed() or effect(), or in ngOnInit().";
const early: readonly Arrival<Own>[] = [
  { when: [{ signal: true, input: true, demanded: true }], before: "ngOnChanges", bound: true, throws: true, help: signalHelp },
  { when: [{ signal: true, input: true }], before: "ngOnChanges", bound: true, help: signalHelp },
  { when: [{ signal: true, demanded: true }], before: "ngOnChanges", throws: true, help: signalHelp },
  { when: [{ signal: true }], before: "ngOnChanges", help: signalHelp },
  {
    when: [{ input: true }, { "$namedIn.inputs": true }],
    before: "ngOnChanges",
    bound: true,
    help: "Read it in ngOnInit() or ngOnChanges(), or in a getter.",
  },
];

const lifecycle: Lifecycle<Own> = {
  stages: [
    { method: "ngOnChanges", repeats: true, givenForEachKey: { firstChange: true, previousValue: undefined } },
    { method: "ngOnInit" },
    { method: "ngDoCheck", repeats: true },
    { method: "ngAfterContentInit" },
    { method: "ngAfterContentChecked", repeats: true },
    { method: "ngAfterViewInit" },
  ],
  arrivals: [
    ...early,
    {
      when: [{ query: "view", static: true }],
      before: "ngOnChanges",
      help: "Read it in ngOnInit().",
      seesFixedPartsOnly: { help: "Remove 'static: true', and read it in ngAfterViewInit() or in a setter." },
    },
    { when: [{ query: "content", static: true }], before: "ngOnChanges", help: "Read it in ngOnInit()." },
    {
      when: [{ query: "content", static: [undefined, false] }],
      before: "ngAfterContentInit",
      help: "Read it in ngAfterContentInit(). A single child that is always there may be queried with { static: true }.",
    },
    {
      when: [{ query: "view", static: [undefined, false] }],
      before: "ngAfterViewInit",
      help: "Read it in ngAfterViewInit(). A single child that is always there may be queried with { static: true }.",
    },
  ],
  makers: {
    input: { signal: true, input: true },
    "input.required": { signal: true, input: true, demanded: true },
    model: { signal: true, input: true },
    "model.required": { signal: true, input: true, demanded: true },
    viewChild: { signal: true },
    "viewChild.required": { signal: true, demanded: true },
    viewChildren: { signal: true },
    contentChild: { signal: true },
    "contentChild.required": { signal: true, demanded: true },
    contentChildren: { signal: true },
  },
  hastenedBy: ["detectChanges"],
  refillers: ["set", "update", "next", "setValue"],
  templates: {
    selector: "selector",
    text: "template",
    path: "templateUrl",
    alias: "alias",
    reference: "#",
    conditional: "*",
    inert: ["ng-template"],
    brackets: "[()]",
  },
};

export const angular = defineLibrary<Own>({
  name: "Angular",
  recognise: { packages: ["@angular/core"], classDecorators: { Component: {}, Directive: {} } },
  fields: {
    decorators: { Input: input, ViewChild: view, ViewChildren: view, ContentChild: content, ContentChildren: content },
    allOptional: true,
  },
  lifecycle,
  // Until version 8 the compiler decided which queries are static.
  older: [{ below: { "@angular/core": [8, 0] }, lifecycle: { ...lifecycle, arrivals: early } }],
});
