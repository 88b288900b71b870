import * as ts from "typescript/ast";
import { ModifierFlags, type Node } from "typescript/ast";
import { memoize } from "../workspace/memo.js";
import { decoratorsOf, hasModifier, isStatic, nameOf, parametersOf } from "../program/syntax.js";
import { type Decoration, decorateMember } from "../transforms/decorators.js";
import type { ClassInfo } from "./class-info.js";
import type { MemberForm } from "./types.js";

export interface MemberInfo {
  name: string;
  node: Node;
  owner: ClassInfo;
  form: MemberForm;
  initializer?: Node;
  decorators: ts.Decorator[];
}

const PARAMETER_PROPERTY =
  ModifierFlags.Public | ModifierFlags.Private | ModifierFlags.Protected | ModifierFlags.Readonly | ModifierFlags.Override;

function formOf(node: Node): MemberForm | undefined {
  if (ts.isMethodDeclaration(node)) return "method";
  if (ts.isGetAccessorDeclaration(node)) return "getter";
  if (ts.isSetAccessorDeclaration(node)) return "setter";
  if (!ts.isPropertyDeclaration(node)) return undefined;
  const flags = node.modifierFlags;
  if (flags & ModifierFlags.Abstract) return "abstract";
  if (flags & ModifierFlags.Ambient) return "declare";
  if (ts.isPrivateIdentifier(node.name)) return "private";
  return flags & ModifierFlags.Accessor ? "accessor" : "field";
}

export function readMembers(owner: ClassInfo): MemberInfo[] {
  const member = (node: Node, form: MemberForm | undefined): MemberInfo[] => {
    const name = form && nameOf(node);
    if (!form || name === undefined) return [];
    return [{ name, node, owner, form, initializer: (node as ts.PropertyDeclaration).initializer, decorators: decoratorsOf(node) }];
  };
  return [...owner.node.members].flatMap((node) => {
    if (!ts.isConstructorDeclaration(node)) return isStatic(node) || node.flags & ts.NodeFlags.Reparsed ? [] : member(node, formOf(node));
    return parametersOf(node).flatMap((parameter) => (hasModifier(parameter, PARAMETER_PROPERTY) ? member(parameter, "parameter") : []));
  });
}

export const isProperty = ({ form }: MemberInfo): boolean => form !== "method" && form !== "getter" && form !== "setter";

export function isOptional({ node }: MemberInfo): boolean {
  return ts.isParameterDeclaration(node)
    ? node.questionToken !== undefined
    : (node as ts.PropertyDeclaration).postfixToken?.kind === ts.SyntaxKind.QuestionToken;
}

export const isDefinite = ({ node }: MemberInfo): boolean =>
  (node as ts.PropertyDeclaration).postfixToken?.kind === ts.SyntaxKind.ExclamationToken;

export const claimsPresence = (member: MemberInfo): boolean => isDefinite(member) || (member.form === "declare" && !isOptional(member));

/** The properties of a class and its ancestors, each at its first position and in its last declaration. */
export function propertiesOf(cls: ClassInfo): MemberInfo[] {
  const properties = cls.lineage
    .toReversed()
    .flatMap(({ members }) => members)
    .filter((member) => isProperty(member) && member.form !== "private");
  return [...new Map(properties.map((member) => [member.name, member])).values()];
}

export const isPublic = ({ node, form }: MemberInfo): boolean =>
  form !== "private" && !hasModifier(node, ModifierFlags.Private | ModifierFlags.Protected);

export const annotationOf = ({ node }: MemberInfo): ts.TypeNode | undefined => (node as ts.PropertyDeclaration).type;

/** Whether the compiled constructor sets the member up. Where that cannot be known, a bare field is taken to do nothing. */
export function isEmitted(member: MemberInfo): boolean {
  const { form, owner, initializer, decorators } = member;
  if (owner.ambient) return false;
  if (form !== "field") return form === "private" || form === "accessor" || form === "parameter";
  const { classFields, decorators: mode } = owner.semantics;
  return initializer !== undefined || classFields === "define" || (mode === "standard" && decorators.length > 0);
}

/** Whether it becomes an own property by definition, which passes over any inherited accessor. */
export function isDefined(member: MemberInfo): boolean {
  const { form, owner, decorators } = member;
  // A compiler that is not tsc may hand a decorated field to its decorator and define nothing.
  const foreignCompiler = owner.javascript && decorators.length > 0 && owner.semantics.decorators === undefined;
  return (form === "field" || form === "parameter") && !owner.ambient && owner.semantics.classFields === "define" && !foreignCompiler;
}

export const decorationOf = memoize(({ name, owner, decorators }: MemberInfo): Decoration => {
  const { linker, registry } = owner.model;
  const applied = decorators.toReversed().map((site) => ({ decorator: linker.valueOf(site.expression, owner.value.frame), site }));
  return decorateMember(linker, name, applied, (callee) => registry.isCombiner(callee));
});

/** Whether fields are set up before parameter properties get their values. */
export const setsUpFieldsFirst = ({ semantics }: ClassInfo): boolean => semantics.classFields === "define";
