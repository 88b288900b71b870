import type { TransformOptions } from "../config/transform-options.js";
import type { Callable } from "./markers.js";
import type { CallSpec } from "./record/calls.js";
import type { Behaviour } from "./record/library.js";

function declaredCalls({ factories = [], copiers = [], comparators = [] }: TransformOptions<Callable>): CallSpec[] {
  const specFor =
    (role: NonNullable<CallSpec["role"]>) =>
    ({ name, id }: Callable): CallSpec => ({
      names: [name],
      id,
      role,
      subject: id ? "function" : role === "factory" ? "class" : "instance",
      values: id ? 1 : 0,
      requires: role === "factory" ? "now" : undefined,
      unknownKeys: "throws",
    });
  return [...factories.map(specFor("factory")), ...copiers.map(specFor("copier")), ...comparators.map(specFor("comparator"))];
}

const declarationsOf = (list: readonly Callable[] = []): string[] => list.flatMap(({ id }) => id ?? []);

/** What the options of a marker, or of a transform in the settings, mean. */
export function declaredBehaviour(options: TransformOptions<Callable>): Behaviour {
  const { eqDefault = true, orderDefault = false, kwOnlyDefault = false, frozenDefault = false, initDefault = true } = options;
  return {
    defaults: { eq: eqDefault, order: orderDefault, kwOnly: kwOnlyDefault, frozen: frozenDefault, init: initDefault },
    fields: {
      everyProperty: true,
      allOptional: options.optionalDefault,
      specifiers: declarationsOf(options.fieldSpecifiers),
      derivers: declarationsOf(options.derivers),
      descriptorTypes: options.transformDescriptorTypes,
    },
    construction: {
      storesValues: options.assignsInConstructor,
      needsEmittedFields: options.needsEmittedFields,
      postInit: options.postInit,
    },
    accessors: { installed: options.installsAccessors },
    calls: declaredCalls(options),
    keys: {},
    writes: {},
    refusals: [],
    settings: {},
  };
}
