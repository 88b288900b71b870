import { memoize } from "../workspace/memo.js";
import type { ClassInfo } from "./class-info.js";
import { declaredShapeOf } from "./declared/shape.js";
import { librariesOf, libraryShapeOf } from "./library/shape.js";
import type { Shape } from "./shape.js";

/** The class as each transform that applies to it sees it: a declared one first, then the libraries. */
export const shapesOf = memoize((cls: ClassInfo): Shape[] => {
  const declared = declaredShapeOf(cls);
  return [...(declared ? [declared] : []), ...librariesOf(cls).map((library) => libraryShapeOf(cls, library))];
});
