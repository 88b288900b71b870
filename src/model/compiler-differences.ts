import type { Emit } from "../toolchains/emit.js";
import type { ClassInfo } from "./class-info.js";
import { hasMetadata, type MemberInfo, setUpOf } from "./members.js";

function isMemberAlike(member: MemberInfo, one: Emit, other: Emit): boolean {
  if (setUpOf(member, one) !== setUpOf(member, other)) return false;
  if (member.form === "parameter" && one.first !== other.first) return false;
  if (member.decorators.length === 0) return true;
  return one.decorators === other.decorators && hasMetadata(member, one) === hasMetadata(member, other);
}

/** With no base, constructor or decorator, nothing is there to notice how a field is set up. */
const isPlain = (cls: ClassInfo): boolean =>
  cls.base === undefined &&
  cls.ownConstructor === undefined &&
  cls.decoration.applications.length === 0 &&
  !cls.decoration.runsCode &&
  cls.members.every(({ decorators }) => decorators.length === 0);

/** Whether two compilers make the same of a class, as far as any fault could depend on it. */
export function isCompiledAlike(cls: ClassInfo, one: Emit, other: Emit): boolean {
  if (isPlain(cls) && cls.members.every(({ form, initializer }) => form !== "field" || initializer)) return true;
  return cls.lineage.every(({ members, ambient }) => ambient || members.every((member) => isMemberAlike(member, one, other)));
}
