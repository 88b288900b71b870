import type { Condition, OwnFact, Pattern } from "./vocabulary.js";

/** Wording for a finding. `{name}` stands for the field and `{class}` for the class. */
export interface Wording {
  message: string;
  help: string;
  /** The harm depends on how the class is used. */
  likely?: boolean;
}

/** The rules that report declarations, the gravest first. A member gets one finding, from the first that has any. */
export const DECLARATION_RULES = ["invalid-field", "type-mismatch", "stale-default", "unsound-type"] as const;
export type DeclarationRule = (typeof DECLARATION_RULES)[number];

/** A declaration that the library throws on, ignores, or takes to mean something else than it says. */
export interface Refusal<Own extends string = OwnFact> extends Condition<Own>, Wording {
  /** The default is `invalid-field`. */
  rule?: DeclarationRule;
  /** The option of a key at which the finding points. */
  at?: Own;
  /** The keyword that `--fix` adds. */
  repair?: "accessor";
  /** One setting causes it for every member, so only the first in a class is reported. */
  once?: boolean;
}

export function word({ message, help, likely }: Wording, name: string, className: string): Wording {
  const fill = (text: string): string => text.replace(/\{(name|class)\}/g, (_, slot) => (slot === "name" ? name : className));
  return { message: fill(message), help: fill(help), likely };
}

/** The same refusals, with one more exception to each. */
export const unlessMatching = <Own extends string>(exception: Pattern<NoInfer<Own>>, refusals: readonly Refusal<Own>[]): Refusal<Own>[] =>
  refusals.map((refusal) => ({ ...refusal, unless: [...(refusal.unless ?? []), exception] }));
