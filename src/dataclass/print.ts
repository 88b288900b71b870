import { isPlainObject } from "./equal.js";
import { fieldsOf, type Instance } from "./layout.js";

const printing = new Set<object>();

/** Prints `...` where a value contains itself. */
function guarded(value: object, text: () => string): string {
  if (printing.has(value)) return "...";
  printing.add(value);
  try {
    return text();
  } finally {
    printing.delete(value);
  }
}

function print(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof Date) return `Date(${value.toJSON()})`;
  if (value instanceof Map || value instanceof Set) return guarded(value, () => `${value.constructor.name}(${print([...value])})`);
  if (Array.isArray(value)) return guarded(value, () => `[${value.map(print).join(", ")}]`);
  if (!isPlainObject(value)) return String(value);
  return guarded(value, () => `{${Object.keys(value).map((key) => `${key}: ${print(value[key])}`).join(", ")}}`);
}

export function printData(instance: Instance): string {
  return guarded(instance, () => `${instance.constructor.name}(${fieldsOf(instance).map(({ name }) => `${name}=${print(instance[name])}`).join(", ")})`);
}
