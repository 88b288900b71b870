import type { Refusal } from "../record/refusals.js";
import { type Pattern, SET } from "../record/vocabulary.js";

export const needsExperimentalDecorators = <Own extends string>(library: string): Refusal<Own> =>
  ({
    when: [{ $decorated: SET, $decorators: "standard" }],
    once: true,
    message: `The decorator on '{name}' fails: ${library} does not support standard decorators.`,
    help: 'Set "experimentalDecorators": true in the tsconfig.',
  }) satisfies Refusal<never> as Refusal<Own>;

/** `option` holds a default that the library keeps for all instances. The second pattern is for a key of a schema object. */
export const staleDefaultIn = <Own extends string>(option: NoInfer<Own>, help: string): Refusal<Own> =>
  ({
    rule: "stale-default",
    at: option,
    when: [{ [`$varying.${option}`]: SET }, { $form: "key", [`$varying.${option}`]: SET }],
    message: "The default of '{name}' is computed once, as the module loads, so every instance gets the same one.",
    help,
  }) as Refusal<Own>;

/** A decorator that needs the field's type gets none. `message` and `help` are each continued. */
export function needsTypeMetadata<Own extends string>(when: Pattern<Own>, message: string, help: string): Refusal<Own>[] {
  return [
    {
      when: [{ ...when, $decoratorMetadata: false }],
      once: true,
      message: `${message}, and emitDecoratorMetadata is off.`,
      help: `${help}, or set "emitDecoratorMetadata": true.`,
    },
    {
      when: [{ ...when, $decoratorMetadata: "never" }],
      once: true,
      message: `${message}, and the compiler records none for it.`,
      help: `${help}.`,
    },
  ];
}
