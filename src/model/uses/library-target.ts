import type { LibraryTransform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { libraryShapeOf } from "../library/shape.js";
import type { FieldInfo } from "../shape.js";

/** A class of a library. One that a class factory made and nothing extends has no declaration. */
export interface LibraryTarget {
  name: string;
  library: LibraryTransform;
  fields: readonly FieldInfo[];
  open: boolean;
  cls?: ClassInfo;
}

export function targetOf(cls: ClassInfo, library: LibraryTransform): LibraryTarget {
  const { fields, open } = libraryShapeOf(cls, library);
  return { name: cls.name, library, fields, open, cls };
}
