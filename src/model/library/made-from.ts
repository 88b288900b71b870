import { chainedArguments, force, type Forced, primitive, rootOf, UNKNOWN, type Value } from "../../evaluate/values.js";
import { combine, computedFacts, type Facts, prefixed, settingFact } from "../../transforms/facts.js";

const MOST_NESTING = 12;

/** The library exports that an expression is built from; nothing if other code takes part. */
function exportsIn(value: Value | undefined, depth: number): string[] | undefined {
  const known = value && force(value);
  if (!known || known.kind === "primitive" || known.kind === "class" || known.kind === "function" || known.kind === "module") return [];
  const parts =
    known.kind === "call"
      ? [known.callee, ...known.args]
      : known.kind === "named" && (known.library ?? known.parent)
        ? [known.parent]
        : undefined;
  const inner = depth < MOST_NESTING ? parts?.map((part) => exportsIn(part, depth + 1)) : undefined;
  if (!inner?.every((names) => names !== undefined)) return undefined;
  return [...(known.kind === "named" ? [known.name] : []), ...inner.flat()];
}

function maker(value: Forced): Forced {
  const root = rootOf(value);
  if (root.kind === "named" && root.library) return primitive(root.name);
  return value.kind === "class" ? primitive("class") : UNKNOWN;
}

/** `$madeBy`: the export that a value is a call of, or `class`. `$uses.NAME`: the export appears anywhere in it. */
export function madeFrom(value: Value): Facts {
  return combine(
    computedFacts({ $madeBy: () => maker(force(value)) }),
    prefixed("$uses", (name) => settingFact(exportsIn(value, 0)?.includes(name))),
  );
}

/** The first object among the arguments of a chain of calls: the fields in `Class(id)(fields, annotations)`. */
export const firstObjectIn = (base: Forced | undefined): Value | undefined =>
  base &&
  chainedArguments(base)
    .map(force)
    .find(({ kind }) => kind !== "primitive");
