import type { Refusal } from "../record/refusals.js";
import { SET } from "../record/vocabulary.js";

export const needsExperimentalDecorators = <Own extends string>(library: string): Refusal<Own> =>
  ({
    when: [{ $decorated: SET, $decorators: "standard" }],
    once: true,
    message: `The decorator on '{name}' fails: ${library} does not support standard decorators.`,
    help: 'Set "experimentalDecorators": true in the tsconfig.',
  }) satisfies Refusal<never> as Refusal<Own>;
