// A bare field that only retypes what a platform's or a package's class provides, and hides it once fields are defined.
import * as ts from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import type { ClassInfo } from "../model/class-info.js";
import { installedBaseOf } from "../model/construction/running.js";
import { isStore, type Step } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import { isDefined, type MemberInfo } from "../model/members.js";
import { placeIn } from "../model/places.js";
import { shapesOf } from "../model/shapes.js";
import type { Objection } from "../model/types.js";
import { writesOfField } from "../model/uses/field-uses.js";
import { hasModifier } from "../program/syntax.js";
import { hiddenMembers } from "./hidden-accessors.js";
import { declareFix } from "./repairs.js";

/** What the base's type says that every instance inherits under a name. */
function inheritedKind(cls: ClassInfo, name: string): "method" | "property" | undefined {
  const { types, project } = cls.model;
  const top = cls.lineage.findLast(({ ambient }) => !ambient)!;
  const [base] = types.instanceOf(top.node)?.getBaseTypes() ?? [];
  const symbol = base && !types.isUnknowable(base) ? base.getProperty(name) : undefined;
  if (!symbol || symbol.flags & SymbolFlags.Optional) return undefined;
  const declarations = symbol.declarations ?? [];
  if (symbol.flags & SymbolFlags.Method)
    return declarations.some((one) => hasModifier(one.resolve()!, ts.ModifierFlags.Abstract)) ? undefined : "method";
  if (declarations.length === 0) return undefined;
  const isError = base.getProperty("stack") !== undefined;
  const isUnread = top.base?.kind !== "global" && !installedBaseOf(cls);
  // The language's own error class is in the timeline, and only its name is inherited.
  if (declarations.every(({ path }) => project.isStandardLibrary(path)))
    return !isError || isUnread || name === "name" ? "property" : undefined;
  // Only a constructor sets a readonly property, and an error is complete once it is made. A preview lists these anyway.
  const isSetInConstructor = (node: ts.Node): boolean =>
    ts.isPropertyDeclaration(node) &&
    !hasModifier(node, ts.ModifierFlags.Abstract) &&
    (isError || hasModifier(node, ts.ModifierFlags.Readonly));
  const isJudged = isUnread && cls.semantics.forced !== "define" && shapesOf(cls).length === 0;
  return isJudged && declarations.every((one) => isSetInConstructor(one.resolve()!)) ? "property" : undefined;
}

function staysEmpty(cls: ClassInfo, member: MemberInfo): boolean {
  const { steps, complete } = timelineOf(cls);
  const at = steps.findIndex((step) => isStore(step) && step.member === member);
  const mayFill = (step: Step): boolean =>
    isStore(step) ? step.key === member.name : ["copy", "delete", "escape", "observe"].includes(step.kind);
  // A value that was there before is wiped, which is another fault.
  const isFirst = at >= 0 && !steps.slice(0, at).some((step) => isStore(step) && step.key === member.name);
  const isOwnCall = (step: Step): boolean =>
    step.kind === "escape" && step.to === "function" && !step.withArguments && callsBase(step.node);
  return complete && isFirst && steps.slice(at + 1).every((step) => !mayFill(step) || isOwnCall(step));
}

/** `this.attachShadow(…)`: a method of the unread base knows nothing of the field. */
const callsBase = (node: ts.Node): boolean =>
  ts.isCallExpression(node) &&
  ts.isPropertyAccessExpression(node.expression) &&
  node.expression.expression.kind === ts.SyntaxKind.ThisKeyword;

export function fieldsOverInherited(cls: ClassInfo): Objection[] {
  if (!cls.base || cls.transparent) return [];
  const isBare = (member: MemberInfo): boolean => member.form === "field" && !member.initializer && member.decorators.length === 0;
  return cls.members.filter(isBare).flatMap((member): Objection[] => {
    const { name, node } = member;
    const isWrittenOut = (one: ClassInfo): boolean => !one.ambient && one.members.some((other) => other !== member && other.name === name);
    if (!isDefined(member) || cls.lineage.some(isWrittenOut) || !staysEmpty(cls, member) || hiddenMembers(cls).has(member)) return [];
    const kind = inheritedKind(cls, name);
    if (!kind || writesOfField(cls, name).length > 0 || cls.model.subclassesOf(cls).some(isWrittenOut)) return [];
    return [
      {
        location: placeIn(cls, node),
        message: `The field '${name}' hides the inherited ${kind} of that name, so it reads as undefined.`,
        help: `Remove the field${cls.javascript ? "" : `, or write 'declare ${name}'`}.`,
        fix: declareFix(member),
        likely: true,
      },
    ];
  });
}
