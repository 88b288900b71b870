import * as ts from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { timelineOf } from "../model/construction/timeline.js";
import { isDefinite, isOptional, type MemberInfo } from "../model/members.js";
import { shapesOf } from "../model/shapes.js";
import { hasModifier } from "../program/syntax.js";
import type { Edit, Fix } from "../workspace/location.js";

const insertAt = (position: number, text: string): Edit => ({ start: position, end: position, text });

function isLookedFor({ owner }: MemberInfo): boolean {
  const { steps } = timelineOf(owner);
  return (
    shapesOf(owner).some(({ transform }) => transform.construction.needsEmittedFields) ||
    steps.some(({ kind }) => kind === "observe" || kind === "lock")
  );
}

/** Turns `title!: string` into `declare title: string`, where nothing needs the field to exist. */
export function declareFix(member: MemberInfo): Fix | undefined {
  const { node, form, owner, initializer, decorators } = member;
  const decoratorsAllow = decorators.length === 0 || owner.semantics.decorators === "experimental";
  if (!ts.isPropertyDeclaration(node) || form !== "field" || owner.javascript || initializer || !decoratorsAllow || isLookedFor(member))
    return undefined;
  const keywords = [...(node.modifiers ?? [])].filter((modifier) => !ts.isDecorator(modifier));
  const override = keywords.find(({ kind }) => kind === SyntaxKind.OverrideKeyword);
  // The language does not allow `declare` beside `override` or `!`.
  const edits = [
    override
      ? { start: override.getStart(), end: override.end, text: "declare" }
      : insertAt((keywords[0] ?? node.name).getStart(), "declare "),
  ];
  if (isDefinite(member) && node.postfixToken) edits.push({ start: node.postfixToken.end - 1, end: node.postfixToken.end, text: "" });
  return { description: `Add 'declare' to '${member.name}'`, edits };
}

export function accessorFix(member: MemberInfo): Fix | undefined {
  const { node, form, owner, decorators, name } = member;
  const allowed =
    form === "field" && !owner.javascript && decorators.length > 0 && !isOptional(member) && !hasModifier(node, ModifierFlags.Readonly);
  if (!allowed || !ts.isPropertyDeclaration(node) || !owner.semantics.accessorKeyword) return undefined;
  // tsc rejects a hierarchy that has a name both as a property and as an accessor.
  const relatives = [...owner.lineage.slice(1), ...owner.model.subclassesOf(owner)];
  const staysProperty = (other: MemberInfo): boolean =>
    other.name === name && other.form !== "accessor" && !(other.initializer && other.decorators.length > 0);
  if (relatives.some(({ members }) => members.some(staysProperty))) return undefined;
  return { description: `Add 'accessor' to '${name}'`, edits: [insertAt(node.name.getStart(), "accessor ")] };
}
