import type { Forced } from "../../evaluate/values.js";
import { fileContaining, nameOf } from "../../program/syntax.js";
import { ARGUMENT_BASES, type ArgumentBase } from "../../transforms/libraries/argument-bases.js";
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
