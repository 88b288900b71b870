import type { Node } from "typescript/ast";
import type { ClassInfo } from "../model/class-info.js";
import { timelineOf } from "../model/construction/timeline.js";
import { classReturnedBy } from "../model/library/associations.js";
import { applicationFacts, libraryDecorators } from "../model/library/member-facts.js";
import { settingFacts } from "../model/library/project-settings.js";
import { librariesOf, ownClassFacts } from "../model/library/shape.js";
import type { MemberInfo } from "../model/members.js";
import { causeAt, pointAt } from "../model/places.js";
import type { BareConstruction } from "../model/types.js";
import { contains, fileContaining, locate } from "../program/syntax.js";
import { holds, matches } from "../transforms/facts.js";
import type { Pattern } from "../transforms/record/vocabulary.js";
import type { LibraryTransform, Transform } from "../transforms/transform.js";

function isEmbedded(cls: ClassInfo, library: LibraryTransform, embedding: Pattern): boolean {
  const { model } = cls;
  const embeds = (member: MemberInfo): boolean =>
    libraryDecorators(member, library).some(
      (known) => matches(applicationFacts(known), embedding) && classReturnedBy(model, known.application.args[0], member.node) === cls,
    );
  return model.classesSeeing(cls).some(({ members }) => members.some(embeds));
}

/** Whether the library is given the class itself, as one that it stores or as a part of one. */
export function isRegistered(cls: ClassInfo, library: LibraryTransform): boolean {
  const { classes, embeddedBy } = library.construction.withNoArguments ?? {};
  if (!classes) return false;
  return matches(ownClassFacts(cls, library), classes) === true || (embeddedBy !== undefined && isEmbedded(cls, library, embeddedBy));
}

function constructsByItself(cls: ClassInfo, library: LibraryTransform): boolean {
  const rules = library.construction.withNoArguments;
  return rules !== undefined && holds(settingFacts(cls.model, library), { when: [{}], unless: rules.unless }) && isRegistered(cls, library);
}

const selfConstructing = (cls: ClassInfo): LibraryTransform | undefined =>
  librariesOf(cls).find((library) => constructsByItself(cls, library));

/** For a class that a library constructs whether or not the project asks it to. */
export function bareConstruction(cls: ClassInfo): BareConstruction | undefined {
  const path = timelineOf(cls).needsArgumentAt;
  const library = path && selfConstructing(cls);
  if (!path || !library?.construction.withNoArguments) return undefined;
  if (cls.parent && timelineOf(cls.parent).needsArgumentAt?.[0] === path[0] && selfConstructing(cls.parent)) return undefined;
  const place = path.find((node) => node !== cls.node && contains(cls.node, node)) ?? cls.node;
  const cause = place === path[0] ? undefined : causeAt(path[0], "this throws without an argument");
  return {
    location: pointAt(place),
    className: cls.name,
    caller: library.name,
    occasion: library.construction.withNoArguments.occasion,
    cause,
  };
}

/** For a call that makes the library construct the class. */
export function bareConstructionAt(cls: ClassInfo, transform: Transform, call: Node): BareConstruction | undefined {
  const [use] = timelineOf(cls).needsArgumentAt ?? [];
  if (!use || selfConstructing(cls)) return undefined;
  const isHere = fileContaining(use) === fileContaining(call);
  const cause = isHere ? causeAt(call, "constructed here") : causeAt(use, "this throws without an argument");
  return { location: locate(isHere ? use : call), className: cls.name, caller: transform.name, occasion: "to make an instance", cause };
}
