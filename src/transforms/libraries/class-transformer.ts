import { SET, UNSET } from "../facts.js";
import type { LibraryModel } from "../transform.js";
import { needsExperimentalDecorators } from "./shared.js";

const onlyExposed = [{ "call.excludeExtraneousValues": true }, { "call.strategy": "excludeAll" }, { "class.excluded": true }];

export const classTransformer: LibraryModel = {
  name: "class-transformer",
  packages: ["class-transformer"],
  classDecorators: { Exclude: { excluded: true }, Expose: { exposed: true } },
  decorators: { Expose: { exposed: true }, Exclude: { excluded: true }, Type: { typed: true }, Transform: { transformed: true } },
  propertiesAreFields: true,
  optionalDefault: true,
  aliasOption: "name",
  skipsOwnMembers: true,
  calls: [
    { names: ["plainToInstance", "plainToClass"], subject: "first-argument", values: 1, alsoTakes: "list", constructs: true },
    { names: ["instanceToInstance", "classToClass"], subject: "first-argument", role: "copier", values: Infinity, constructs: true },
  ],
  keyFaults: [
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
        { $initializer: "undefined" },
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
      when: onlyExposed,
      unless: [{ exposed: true }, { excluded: true }, { "class.exposed": true }, { $foreignDecorator: true }],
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
  refusals: [needsExperimentalDecorators("class-transformer")],
};
