// The fields that `tsc` rejects as TS2612 once fields are defined. They are reported when that step is previewed.
import * as ts from "typescript/ast";
import { ModifierFlags, type Node, SyntaxKind } from "typescript/ast";
import type { ClassInfo } from "../model/class-info.js";
import { isDefinite, type MemberInfo } from "../model/members.js";
import { causeAt } from "../model/places.js";
import type { Overwrite } from "../model/types.js";
import { accessesIn } from "../model/uses/field-uses.js";
import { isWritten } from "../program/scope.js";
import { hasModifier, heritageOf, isClass, locateName } from "../program/syntax.js";
import { hiddenMembers } from "./hidden-accessors.js";
import { refusalOf } from "./refusals.js";
import { adviceInPlaceOfDeclare, declareFix } from "./repairs.js";

/** The declaration of a base class's property that a member would overwrite. One from an interface does not count. */
function overwrittenBy({ name, owner }: MemberInfo, heritage: Node): Node | undefined {
  const { types } = owner.model;
  const handles = types.checker.getPropertyOfType(types.at(heritage), name)?.declarations ?? [];
  const declared = handles.find(({ kind }) => kind === SyntaxKind.PropertyDeclaration || kind === SyntaxKind.Parameter)?.resolve();
  const isConcrete = declared && !hasModifier(declared, ModifierFlags.Abstract | ModifierFlags.Private | ModifierFlags.Accessor);
  return isConcrete && (ts.isParameterDeclaration(declared) || isClass(declared.parent)) ? declared : undefined;
}

/** Under `strictNullChecks`, `tsc` lets a field pass that its own constructor assigns. */
function isAssignedByConstructor(member: MemberInfo): boolean {
  const { ownConstructor, model } = member.owner;
  const { strictNullChecks, strict } = model.project.options;
  if (!ownConstructor || isDefinite(member) || !(strictNullChecks ?? strict)) return false;
  return accessesIn(ownConstructor, member.name).some(isWritten);
}

/** `reported` are the faults that the class has at run time, which already carry the fix. */
export function redeclarations(cls: ClassInfo, reported: readonly Overwrite[]): Overwrite[] {
  const heritage = cls.semantics.forced === "define" && !cls.javascript && !cls.ambient ? heritageOf(cls.node) : undefined;
  if (!heritage) return [];
  const isBare = ({ form, initializer, node }: MemberInfo): boolean =>
    form === "field" && !initializer && !hasModifier(node, ModifierFlags.Private);
  return cls.members.filter(isBare).flatMap((member): Overwrite[] => {
    const { name, node } = member;
    const base = overwrittenBy(member, heritage);
    if (!base || isAssignedByConstructor(member)) return [];
    if (reported.some((one) => one.name === name) || hiddenMembers(cls).has(member) || refusalOf(cls, member)) return [];
    return [
      {
        name,
        location: locateName(node),
        by: "redeclaration",
        loses: "stored",
        cause: causeAt(base, "the base class declares it here"),
        javascript: false,
        fix: declareFix(member),
        advice: adviceInPlaceOfDeclare(member),
        likely: true,
      },
    ];
  });
}
