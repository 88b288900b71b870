// Options on a base class that a library reads only from the class itself.
import type { ClassInfo } from "../model/class-info.js";
import { isBuiltFrom, schemaChangesOf } from "../model/library/schema-object.js";
import { classDecorators, librariesOf, ownClassFacts } from "../model/library/shape.js";
import { causeAt, pointAt } from "../model/places.js";
import type { Objection } from "../model/types.js";
import { isAbsent } from "../transforms/facts.js";
import type { OwnFact } from "../transforms/record/vocabulary.js";
import type { LibraryTransform } from "../transforms/transform.js";

function uninherited(cls: ClassInfo, library: LibraryTransform, option: OwnFact): Objection[] {
  const turnsItOn = (layer: ClassInfo): boolean => {
    const value = ownClassFacts(layer, library)(option);
    return value.kind === "object" || (value.kind === "primitive" && Boolean(value.value));
  };
  const base = isAbsent(ownClassFacts(cls, library)(option)) ? cls.lineage.slice(1).find(turnsItOn) : undefined;
  // A base with a schema of its own has a use for the option, and may pass it on by merging the two.
  if (!base || !isBuiltFrom(cls, library) || isBuiltFrom(base, library) !== false || schemaChangesOf(cls, library).open) return [];
  return [
    {
      location: pointAt(cls.node),
      message: `'${cls.name}' goes without the '${option}' of '${base.name}': ${library.name} does not inherit the options of a class.`,
      help: `Repeat '${option}' in the decorator of '${cls.name}'.`,
      cause: causeAt(classDecorators(base, library)[0].application.site, "the option is given here"),
      likely: true,
    },
  ];
}

export const uninheritedOptions = (cls: ClassInfo): Objection[] =>
  librariesOf(cls).flatMap((library) =>
    (library.fields.ownOptionsOnly?.missed ?? []).flatMap((option) => uninherited(cls, library, option)),
  );
