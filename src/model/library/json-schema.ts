// Reads the keys of a JSON Schema.
import type { Node } from "typescript/ast";
import { entriesOf } from "../../evaluate/objects.js";
import { type Forced, textOf, UNDEFINED, UNKNOWN, type Value } from "../../evaluate/values.js";
import { combine, computedFacts, type Facts, isAbsent, optionFacts } from "../../transforms/facts.js";

export interface SchemaKey {
  name: string;
  node?: Node;
  facts: Facts;
}

/** Keywords through which another schema adds keys. */
const COMPOSING = ["$ref", "allOf", "anyOf", "oneOf", "if", "patternProperties", "$merge", "$patch"];

/** The names in a list, or the keys of an object. One that cannot be told is `undefined`. */
export function namesIn(value: Forced): (string | undefined)[] {
  if (value.kind === "array") return [...value.items.map(textOf), ...(value.open ? [undefined] : [])];
  return entriesOf(value).map(({ key }) => textOf(key));
}

/** Each key has the facts `$inSchema` and `$demanded`, and its own schema's keywords as options. */
export function readJsonSchema(schema: Forced): { keys: SchemaKey[]; open: boolean } {
  const keywords = optionFacts([schema.kind === "function" ? UNKNOWN : schema]);
  const required = namesIn(keywords("required"));
  const described = entriesOf(keywords("properties")).map(({ key, value, node, uncertain }) => ({
    name: textOf(key),
    node,
    own: uncertain ? UNKNOWN : value,
  }));
  const bare = required
    .filter((name) => !described.some((key) => key.name === name))
    .map((name) => ({ name, node: undefined, own: UNDEFINED }));
  const keyOf = (name: string, node: Node | undefined, own: Value): SchemaKey => ({
    name,
    node,
    facts: combine(computedFacts({ $inSchema: () => true, $demanded: () => required.includes(name) }), optionFacts([own])),
  });
  return {
    keys: [...described, ...bare].flatMap(({ name, node, own }) => (name === undefined ? [] : keyOf(name, node, own))),
    open: described.some(({ name }) => name === undefined) || COMPOSING.some((keyword) => !isAbsent(keywords(keyword))),
  };
}
