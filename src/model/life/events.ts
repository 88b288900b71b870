import type { CallExpression, Node } from "typescript/ast";

interface Happening {
  node: Node;
  /** It is in a function that may run at any time. */
  deferred: boolean;
}

/** One thing that may happen to an instance after it was made or loaded. */
export type LifeEvent = Happening &
  (
    | { kind: "read"; key: string }
    /** With no key, any may be written. */
    | { kind: "write"; key?: string; value?: Node }
    /** A `check` is a call that only validates. */
    | { kind: "save" | "check"; node: CallExpression; method: string }
    /** A library's method that reads or writes its fields, and that may store what it writes. */
    | { kind: "method"; node: CallExpression; method: string; stores: boolean }
    /** Its own properties are spread or assigned to another object. */
    | { kind: "copy" }
    /** It is given to code that cannot be followed, or is returned or kept where it cannot be. */
    | { kind: "lost"; to: "function" | "elsewhere" }
  );

export type Saved = LifeEvent & { kind: "save" | "check" };

export const isSaved = (event: LifeEvent): event is Saved => event.kind === "save" || event.kind === "check";

export const storesRow = (event: LifeEvent): boolean => event.kind === "save" || (event.kind === "method" && event.stores);

/** The first save and all that may come before it, unless the instance may be lost from sight or filled with any key by then. */
export function untilSaved(life: readonly LifeEvent[]): { saved: Saved; written: Set<string> } | undefined {
  const saved = life.find(isSaved);
  if (!saved) return undefined;
  const position = life.indexOf(saved);
  const earlier = life.filter((event, index) => index < position || event.deferred || saved.deferred);
  if (earlier.some((event) => event.kind === "lost" || (event.kind === "write" && event.key === undefined))) return undefined;
  return { saved, written: new Set(earlier.flatMap((event) => (event.kind === "write" ? (event.key ?? []) : []))) };
}
