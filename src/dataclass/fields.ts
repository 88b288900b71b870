import type { Data } from "./data.js";
import { type Class, type FieldInfo, layoutOf } from "./layout.js";
import { construct } from "./request.js";

/** The fields of a data class or of an instance, in order. For a class with no instance yet, runs its initializers once. */
export function fields(subject: Data | { prototype: Data }): FieldInfo[] {
  const owner = (typeof subject === "function" ? subject : subject.constructor) as Class;
  const layout = layoutOf(owner);
  if (!layout.shape) construct({ owner, probe: true });
  return layout.shape!.fields.map(({ name, argument, kwOnly, init }) => ({ name, argument, kwOnly, init }));
}
