import type { Data } from "./data.js";
import { type Class, type Field, isData, layoutOf } from "./layout.js";
import { construct } from "./request.js";

/** The fields of a data class or of an instance, in order. For a class with no instance yet, runs its initializers once. */
export const fields = (subject: Data | { prototype: Data }): Field[] => {
  const owner = (isData(subject) ? subject.constructor : subject) as Class;
  const layout = layoutOf(owner);
  if (!layout.fields) construct({ owner, probe: true });
  return [...layout.fields];
};
