import { SET } from "../facts.js";
import type { Refusal } from "../transform.js";

export const needsExperimentalDecorators = (library: string): Refusal => ({
  when: [{ $decorated: SET, $decorators: "standard" }],
  once: true,
  message: `The decorator on '{name}' fails: ${library} does not support standard decorators.`,
  help: 'Set "experimentalDecorators": true in the tsconfig.',
});
