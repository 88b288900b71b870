import { isCollection, isPlainObject } from "./equal.js";
import { entriesOf, isData } from "./layout.js";

export const print = (value: unknown, enclosing: unknown[] = []): string => {
  const inner = (part: unknown): string => print(part, [...enclosing, value]);
  const named = (entries: [string, unknown][], sign: string): string => entries.map(([name, part]) => name + sign + inner(part)).join(", ");
  if (enclosing.includes(value)) return "...";
  if (isData(value)) return `${value.constructor.name}(${named(entriesOf(value), "=")})`;
  if (isCollection(value)) return `${value.constructor.name}(${inner([...value])})`;
  if (Array.isArray(value)) return `[${value.map(inner).join(", ")}]`;
  if (isPlainObject(value)) return `{${named(Object.entries(value), ": ")}}`;
  return typeof value === "string" || value instanceof Date ? JSON.stringify(value) : String(value);
};
