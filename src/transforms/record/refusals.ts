import type { Condition, OwnFact } from "./vocabulary.js";

/** Wording for a finding. `{name}` stands for the field and `{class}` for the class. */
export interface Wording {
  message: string;
  help: string;
  /** The harm depends on how the class is used. */
  likely?: boolean;
}

/** A declaration that the library throws on or ignores. */
export interface Refusal<Own extends string = OwnFact> extends Condition<Own>, Wording {
  /** The keyword that `--fix` adds. */
  repair?: "accessor";
  /** One setting causes it for every member, so only the first in a class is reported. */
  once?: boolean;
}

export function word({ message, help, likely }: Wording, name: string, className: string): Wording {
  const fill = (text: string): string => text.replace(/\{(name|class)\}/g, (_, slot) => (slot === "name" ? name : className));
  return { message: fill(message), help: fill(help), likely };
}
