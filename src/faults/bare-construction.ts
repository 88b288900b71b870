import type { Node } from "typescript/ast";
import { contains, fileContaining, locate, wordPattern } from "../program/syntax.js";
import { isAbsent } from "../transforms/facts.js";
import type { Transform } from "../transforms/transform.js";
import type { ClassInfo } from "../model/class-info.js";
import { timelineOf } from "../model/construction/timeline.js";
import { shapesOf } from "../model/shapes.js";
import type { Shape } from "../model/shape.js";
import type { BareConstruction } from "../model/types.js";
import { causeAt, pointAt } from "./places.js";

/** A class with fields that is no entity, and the base of none, can only be there to be embedded in one. */
function isEmbedded(cls: ClassInfo, { fields }: Shape): boolean {
  const isEmbedding = new RegExp(String.raw`=>\s*${wordPattern([cls.name])}`);
  return (
    fields.length > 0 &&
    cls.decoration.applications.length === 0 &&
    cls.model.project.dependentsMatching(cls.file, isEmbedding).length > 0 &&
    cls.model.subclassesOf(cls).length === 0
  );
}

function selfConstructing(cls: ClassInfo): Shape | undefined {
  const shape = shapesOf(cls).find(
    (one) => one.transform.constructsItself && (!isAbsent(one.classFacts("entity")) || isEmbedded(cls, one)),
  );
  const setting = shape?.transform.constructsItself?.unlessProjectMentions;
  return setting && cls.model.mentions(setting) ? undefined : shape;
}

/** For a class that a library constructs whether or not the project asks it to. */
export function bareConstruction(cls: ClassInfo): BareConstruction | undefined {
  const path = timelineOf(cls).needsArgumentAt;
  const shape = path && selfConstructing(cls);
  if (!path || !shape?.transform.constructsItself) return undefined;
  if (cls.parent && timelineOf(cls.parent).needsArgumentAt?.[0] === path[0] && selfConstructing(cls.parent)) return undefined;
  const place = path.find((node) => node !== cls.node && contains(cls.node, node)) ?? cls.node;
  const cause = place === path[0] ? undefined : causeAt(path[0], "this throws without an argument");
  return {
    location: pointAt(place),
    className: cls.name,
    caller: shape.transform.name,
    occasion: shape.transform.constructsItself.occasion,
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
