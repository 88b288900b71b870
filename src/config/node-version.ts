import { FieldlintError } from "./failure.js";

/** The compiler's client needs `process.getBuiltinModule`, which Node 21 and the first releases of 22 lack. */
export function requireSupportedNode(): void {
  if (typeof process.getBuiltinModule === "function") return;
  throw new FieldlintError(`Node ${process.versions.node} cannot run fieldlint. Use Node 20 from 20.16 on, or 22.3 or later.`);
}
