import type { ClassInfo } from "../model/class-info.js";
import { placeThatPassesKey } from "../model/construction/carrying.js";
import { type Copy, isStore } from "../model/construction/steps.js";
import { inferredCopies, timelineOf } from "../model/construction/timeline.js";
import { isSentinel } from "../model/declared/fields.js";
import { type MemberInfo, setUpOf } from "../model/members.js";
import { causeAt } from "../model/places.js";
import { shapesOf } from "../model/shapes.js";
import type { UnemittedField } from "../model/types.js";
import { locateName } from "../program/syntax.js";
import { unobservedFields } from "./unobserved-members.js";

/** The class's own fields that nothing creates, as far as that can be known. */
function neverCreated(cls: ClassInfo): MemberInfo[] {
  const { steps, complete } = timelineOf(cls);
  const stored = new Set(steps.filter(isStore).map(({ key }) => key));
  const isLeftOut = (member: MemberInfo): boolean => (member.form === "declare" || member.form === "field") && setUpOf(member) === "none";
  return complete && !cls.ambient ? cls.members.filter((member) => isLeftOut(member) && !stored.has(member.name)) : [];
}

export function unemittedFields(cls: ClassInfo): UnemittedField[] {
  const shape = shapesOf(cls).find(({ transform }) => transform.construction.needsEmittedFields && !transform.broken);
  const copy: Copy | undefined = shape ? undefined : inferredCopies(timelineOf(cls)).find(({ loop }) => loop?.onlyExisting);
  const absent = ((shape ?? copy) ? neverCreated(cls) : []).flatMap((member): UnemittedField[] => {
    const found = { name: member.name, location: locateName(member.node), form: member.form };
    if (
      shape?.owner === cls &&
      (shape.fields.some((field) => field.member === member) || (shape.transform.source !== "library" && isSentinel(member)))
    ) {
      return [
        {
          ...found,
          neededBy: shape.transform.name,
          consequence: "it cannot be given a value",
          cause: causeAt(shape.site, "fields are looked for on the instance"),
        },
      ];
    }
    const passed = copy && copy.owner === cls && placeThatPassesKey(cls, copy, member.name);
    return passed
      ? [
          {
            ...found,
            neededBy: "the constructor",
            consequence: "a value passed for it is dropped",
            cause: causeAt(copy.node, "only keys that the instance has are copied"),
            likely: true,
          },
        ]
      : [];
  });
  const hidden =
    shape?.owner === cls && shape.transform.source !== "library" && !shape.transform.accessors.installed
      ? cls.members.filter(({ form }) => form === "accessor")
      : [];
  const onPrototype = hidden.map(({ name, node }): UnemittedField => ({
    name,
    location: locateName(node),
    neededBy: shape!.transform.name,
    consequence: "it cannot be given a value",
    form: "accessor",
  }));
  return [...absent, ...onPrototype, ...unobservedFields(cls)];
}
