/** A hexadecimal hash of some values. `node:crypto` is slow to load and most runs never hash. */
export function digest(parts: readonly (string | number)[], length: number): string {
  return process.getBuiltinModule("node:crypto").createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, length);
}
