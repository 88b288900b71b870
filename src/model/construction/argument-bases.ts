import type { Forced } from "../../evaluate/values.js";
import { type ImportPath, importPathOf, originalPathOf } from "../../program/import-paths.js";
import { fileContaining, heritageOf, nameOf } from "../../program/syntax.js";
import { ARGUMENT_BASES, type ArgumentBase } from "../../transforms/libraries/argument-bases.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";

/** The record of a base class that keeps its arguments, whether or not the package has types. */
export function argumentBaseOf({ project }: Model, base: Forced): ArgumentBase | undefined {
  const declaration =
    base.kind === "class" || base.kind === "function" ? base.node : base.kind === "named" ? base.declarations?.[0] : undefined;
  const name = base.kind === "named" ? base.name : declaration && nameOf(declaration);
  const candidates = ARGUMENT_BASES.filter(({ classes }) => classes.includes(name ?? ""));
  if (candidates.length === 0) return undefined;
  const origin =
    (base.kind === "named" && base.importedFrom) || (declaration && project.packages.owning(fileContaining(declaration))?.name);
  return candidates.find(({ packages }) => packages.includes(origin ?? ""));
}

const recordAt = (path: ImportPath | undefined): ArgumentBase | undefined =>
  ARGUMENT_BASES.find(({ packages, classes }) => packages.includes(path?.module ?? "") && classes.includes(path?.steps.join(".") ?? ""));

/** The record of the base at the top of a hierarchy. Its package need not be installed. */
export const knownBaseOf = memoize((cls: ClassInfo): ArgumentBase | undefined => {
  const top = cls.lineage.findLast(({ ambient }) => !ambient);
  const heritage = top && heritageOf(top.node);
  if (!top?.base || !heritage) return undefined;
  return (
    recordAt(importPathOf(heritage.expression)) ??
    argumentBaseOf(cls.model, top.base) ??
    // Following a barrel asks the compiler, so it comes last.
    recordAt(originalPathOf(cls.model.project, heritage.expression))
  );
});
