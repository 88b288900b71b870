// What a base class that is not followed may have put on an instance.
import type { ClassInfo } from "../class-info.js";
import { knownBaseOf } from "./argument-bases.js";

export function mayComeFromBase(cls: ClassInfo, key: string): boolean {
  const known = knownBaseOf(cls);
  const isUndeclared = cls.javascript && !cls.find(key);
  if (known && isUndeclared && key.startsWith("_") && known.keeps.length === 0) return true;
  if (known?.has) return known.has.includes(key) || known.keeps.includes(key);
  const top = cls.lineage.findLast(({ ambient }) => !ambient);
  const instance = top && cls.model.types.instanceOf(top.node);
  const [base] = instance?.getBaseTypes() ?? [];
  if (!base || cls.model.types.isUnknowable(base) || base.getProperty(key) !== undefined) return true;
  // JavaScript may use what a package's types leave out.
  return isUndeclared && !known && top?.base?.kind !== "global";
}

/** Its base is one of those that fill no field of a subclass, then or later. */
export function hasPlainBase(cls: ClassInfo): boolean {
  const base = cls.lineage.findLast(({ ambient }) => !ambient)?.base;
  return knownBaseOf(cls) !== undefined || (base?.kind === "global" && /^\w*Error$/.test(base.path));
}
