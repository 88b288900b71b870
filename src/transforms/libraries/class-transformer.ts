import type { Converting } from "../record/input.js";
import { defineLibrary } from "../record/library.js";
import { SET, UNSET } from "../record/vocabulary.js";
import { needsExperimentalDecorators } from "./shared.js";

type Mark = "exposed" | "excluded" | "typed" | "transformed";
type MemberOption = "name" | "groups" | "toPlainOnly" | "since" | "until";
export type ConverterOption =
  | "excludeExtraneousValues"
  | "strategy"
  | "exposeDefaultValues"
  | "exposeUnsetFields"
  | "ignoreDecorators"
  | "enableImplicitConversion"
  | "excludePrefixes"
  | "targetMaps";

export const converting: Converting<ConverterOption> = {
  decorators: { Type: "type", Transform: "custom", Expose: "exposes", Exclude: "excludes" },
  functions: ["plainToInstance", "plainToClass"],
  options: {
    implicit: "enableImplicitConversion",
    narrowedBy: ["excludeExtraneousValues", "strategy", "ignoreDecorators", "excludePrefixes", "targetMaps"],
    writesUnset: "exposeUnsetFields",
  },
  advice: { type: "@Type(() => {type})", custom: "@Transform" },
};

export const classTransformer = defineLibrary<Mark | MemberOption | ConverterOption>({
  name: "class-transformer",
  recognise: {
    packages: ["class-transformer", "@nestjs/class-transformer"],
    classDecorators: { Exclude: { excluded: true }, Expose: { exposed: true } },
  },
  fields: {
    everyProperty: true,
    allOptional: true,
    decorators: { Expose: { exposed: true }, Exclude: { excluded: true }, Type: { typed: true }, Transform: { transformed: true } },
    inheritedMarks: ["exposed", "excluded", "typed", "transformed"],
    alias: "name",
  },
  calls: [
    { names: ["plainToInstance", "plainToClass"], subject: "function", values: 1, alsoTakes: "list", constructs: true },
    { names: ["instanceToInstance", "classToClass"], subject: "function", role: "copier", values: Infinity, constructs: true },
  ],
  keys: {
    assigned: true,
    skipsOwnMembers: true,
    narrowedBy: ["excludeExtraneousValues", "strategy", "excludePrefixes"],
    neverAssigned: [{ excluded: true }, { "self.excluded": true }, { $foreignDecorator: true }, { groups: SET }],
    faults: [
      {
        given: false,
        effect: "erased",
        when: [
          { exposed: true, $initializer: SET, groups: UNSET },
          { exposed: true, $initializer: SET, "$shares.groups": true },
        ],
        unless: [
          { "call.exposeDefaultValues": true },
          { "call.exposeUnsetFields": false },
          { "call.ignoreDecorators": true },
          { "call.excludePrefixes": SET },
          { $initializer: ["undefined", "function"] },
          { $foreignDecorator: true },
          { toPlainOnly: true },
          { transformed: true },
          { excluded: true },
          { since: SET },
          { until: SET },
        ],
        message: "The default of '{name}' is lost: an exposed key that is absent is set to undefined.",
        help: "Pass { exposeDefaultValues: true }.",
      },
      {
        given: true,
        effect: "dropped",
        when: [
          { "call.excludeExtraneousValues": true },
          { "call.strategy": "excludeAll", "self.exposed": UNSET },
          { "call.strategy": "excludeAll", "self.excluded": true },
          { "self.excluded": true, "self.exposed": UNSET },
        ],
        unless: [{ exposed: true }, { excluded: true }, { $foreignDecorator: true }],
        likely: true,
        message: "'{name}' is dropped: only exposed properties of '{class}' are copied here.",
        help: "Put @Expose() on '{name}'.",
      },
      {
        given: true,
        effect: "ill-typed",
        when: [
          { $givenPlainObject: true, $holds: "class" },
          { $givenString: true, $holds: "Date" },
        ],
        unless: [
          { typed: true },
          { transformed: true },
          { excluded: true },
          { $foreignDecorator: true },
          { "call.enableImplicitConversion": true },
          { "call.targetMaps": SET },
        ],
        likely: true,
        message: "'{name}' stays a plain value, without the methods of its type.",
        help: "Put @Type(() => …) on '{name}'.",
      },
    ],
  },
  input: { converting },
  refusals: [needsExperimentalDecorators("class-transformer")],
});
