import type { LibraryTransform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { type ClassLike, declaredClass } from "../library/defined-classes.js";
import { schemaChangesOf } from "../library/schema-object.js";
import { outlineOf } from "../library/shape.js";
import type { FieldInfo } from "../shape.js";

/** A class of a library. One that a class factory made and nothing extends has no `owner`, and a defined one no `cls`. */
export interface LibraryTarget {
  name: string;
  library: LibraryTransform;
  fields: readonly FieldInfo[];
  open: boolean;
  owner?: ClassLike;
  cls?: ClassInfo;
  /** The class was found by its name, so a fault is only likely. */
  guessed?: boolean;
}

export function targetOf(owner: ClassLike, library: LibraryTransform): LibraryTarget {
  const { fields, open } = outlineOf(owner, library);
  const cls = declaredClass(owner);
  return { name: owner.name, library, fields, open: open || (cls !== undefined && schemaChangesOf(cls, library).open), owner, cls };
}
