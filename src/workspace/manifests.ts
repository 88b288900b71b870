import fs from "node:fs";
import { decodeSource } from "./source-text.js";

/** A `package.json`, as far as it is read. Its values are the user's, and may be of any type. */
export type Manifest = Readonly<Record<string, unknown>>;

/** The part of parsed JSON that some keys lead to, if they do. */
export const valueAt = (json: unknown, ...keys: string[]): unknown =>
  keys.reduce(
    (value, key) => (typeof value === "object" && value && Object.hasOwn(value, key) ? (value as Manifest)[key] : undefined),
    json,
  );

export function textAt(json: unknown, ...keys: string[]): string | undefined {
  const value = valueAt(json, ...keys);
  return typeof value === "string" ? value : undefined;
}

export function readText(file: string): string | undefined {
  if (!fs.existsSync(file)) return undefined;
  try {
    return decodeSource(fs.readFileSync(file)).text;
  } catch {
    return undefined;
  }
}

/** A broken manifest or lockfile only means that it tells nothing. */
export function parseJson(text: string | undefined): Manifest | undefined {
  if (text === undefined) return undefined;
  try {
    const json: unknown = JSON.parse(text);
    return typeof json === "object" && json ? (json as Manifest) : undefined;
  } catch {
    return undefined;
  }
}
