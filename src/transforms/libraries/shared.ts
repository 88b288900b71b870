import type { Refusal } from "../record/refusals.js";
import { SET } from "../record/vocabulary.js";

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
