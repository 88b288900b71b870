// Reads the class from the types that a library gives to its handles and instances.
import type { Type } from "../../program/types.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";

function instanceTypeOf({ types }: Model, { model: { recognise } }: LibraryTransform, handle: Type): Type | undefined {
  const shown = recognise.handleShows;
  if (shown === "constructed") return handle.getConstructSignatures()[0]?.getReturnType();
  if (shown && "property" in shown) return types.property(handle, shown.property);
  return shown && types.property(handle, shown.resultOf)?.getCallSignatures()[0]?.getReturnType();
}

/** The class that a handle stands for, where the record says how its type shows that. */
export function classShownBy(model: Model, library: LibraryTransform, handle: Type): ClassInfo | undefined {
  const made = instanceTypeOf(model, library, handle);
  return made && !made.isTypeParameter() ? model.classOfType(made) : undefined;
}
