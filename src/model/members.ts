import * as ts from "typescript/ast";
import { ModifierFlags, type Node } from "typescript/ast";
import { type HoldsMemos, memoize } from "../workspace/memo.js";
import { decoratorsOf, hasModifier, isStatic, nameOf, parametersOf } from "../program/syntax.js";
import type { Emit, SetUp } from "../toolchains/emit.js";
import { type Application, type Decoration, decorateMember } from "../transforms/decorators.js";
import { exportAmong } from "../transforms/registry.js";
import type { ClassInfo } from "./class-info.js";
import type { MemberForm } from "./types.js";

export interface MemberInfo extends HoldsMemos {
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
  const members: MemberInfo[] = [];
  const add = (node: Node, form: MemberForm | undefined): void => {
    const name = form && nameOf(node);
    if (!form || name === undefined) return;
    const { initializer } = node as ts.PropertyDeclaration;
    members.push({ name, node, owner, form, initializer, decorators: decoratorsOf(node), memos: null });
  };
  for (const node of owner.node.members) {
    if (ts.isConstructorDeclaration(node)) {
      for (const parameter of parametersOf(node)) if (hasModifier(parameter, PARAMETER_PROPERTY)) add(parameter, "parameter");
    } else if (!isStatic(node) && !(node.flags & ts.NodeFlags.Reparsed)) add(node, formOf(node));
  }
  return members;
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

/**
 * Babel makes no field when a decorator returns an accessor: the decorator gets the initializer, and runs it when it likes.
 * One that is neither followed nor a known library's may do so.
 */
function mayBeLeftToDecorator(member: MemberInfo, { yieldsToDecorator, decorators }: Emit): boolean {
  if (!yieldsToDecorator || decorators !== "experimental" || member.decorators.length === 0) return false;
  const { returnsAccessor = false, applications } = decorationOf(member);
  const mayReturnOne = ({ root }: Application): boolean => {
    const libraries = member.owner.model.registry.librariesOf(root);
    return libraries.length === 0 || libraries.some(({ accessors: { returnedBy = [] } }) => exportAmong(root, returnedBy) !== undefined);
  };
  return returnsAccessor || applications.some(mayReturnOne);
}

function setUpOfDecorated(member: MemberInfo, emit: Emit): SetUp | undefined {
  const { initializer, form, owner } = member;
  const undecorated = initializer ? emit.initialized : emit.bare;
  if (emit.decorators === "standard") return form === "declare" ? "none" : (emit.initialized ?? "assign");
  if (form === "declare" && emit.decoratedDeclared !== "define") return "none";
  // An unknown compiler of JavaScript may hand the field to its decorator and define nothing.
  if (emit.decorators === undefined) return owner.javascript && undecorated === "define" ? "assign" : undecorated;
  const setUp = initializer ? emit.decoratedInitialized : emit.decoratedBare;
  return mayBeLeftToDecorator(member, emit) ? undefined : setUp;
}

/** How a compiler puts a field or a parameter property on the instance. Nothing where that cannot be known. */
export function setUpOf(member: MemberInfo, emit: Emit = member.owner.semantics): SetUp | undefined {
  const { form, initializer, decorators } = member;
  if (form === "parameter") return emit.parameter;
  if (form !== "field" && form !== "declare") return "none";
  if (decorators.length > 0) return setUpOfDecorated(member, emit);
  if (form === "declare") return "none";
  return initializer ? emit.initialized : emit.bare;
}

/** Whether the compiled constructor sets the member up. Where that cannot be known, a bare field is taken to do nothing. */
export function isEmitted(member: MemberInfo): boolean {
  const { form, owner, initializer } = member;
  if (owner.ambient) return false;
  if (form !== "field" && form !== "declare") return form === "private" || form === "accessor" || form === "parameter";
  const setUp = setUpOf(member);
  return setUp === undefined ? initializer !== undefined && !mayBeLeftToDecorator(member, owner.semantics) : setUp !== "none";
}

/** Whether it becomes an own property by definition, which passes over any inherited accessor. */
export const isDefined = (member: MemberInfo): boolean => !member.owner.ambient && setUpOf(member) === "define";

/** Whether the member's decorators are told its type. It is `never` where `emitDecoratorMetadata` would not help. */
export function hasMetadata({ form, owner }: MemberInfo, emit: Emit = owner.semantics): Emit["decoratorMetadata"] {
  return form === "declare" && emit.declareLosesMetadata ? "never" : emit.decoratorMetadata;
}

export const decorationOf = memoize(({ name, owner, node }: MemberInfo): Decoration => {
  const { linker, registry } = owner.model;
  return decorateMember(linker, name, owner.decoratorsOn(node), (callee) => registry.isCombiner(callee));
});

/**
 * Whether fields are set up before parameters get their values.
 * With no parameter properties, the language's order holds unless a compiler is known to change it.
 */
export const setsUpFieldsFirst = ({ semantics, members }: ClassInfo): boolean =>
  semantics.first ? semantics.first === "fields" : members.every(({ form }) => form !== "parameter");
