// Fields that are read, and that only their class may assign, which it never does.
import * as ts from "typescript/ast";
import { ModifierFlags, type Node, SyntaxKind } from "typescript/ast";
import { staticsOf } from "../evaluate/statics.js";
import type { ClassInfo } from "../model/class-info.js";
import { hasPlainBase, mayComeFromBase } from "../model/construction/unread-bases.js";
import { isProperty, isPublic, type MemberInfo } from "../model/members.js";
import { causeAt } from "../model/places.js";
import { shapesOf } from "../model/shapes.js";
import type { UnassignedField } from "../model/types.js";
import { constructionsOfClass, isHandedOver, mentionsOfClass } from "../model/uses/class-mentions.js";
import { accessesIn, isUpdate, writesOfField } from "../model/uses/field-uses.js";
import { mayBeFilled, type Strangers } from "../model/uses/open-filling.js";
import { originOf, receiverOf } from "../model/uses/receivers.js";
import { hasWritableView } from "../model/uses/writable-views.js";
import { indexOfTree } from "../program/index/file-index.js";
import { identifiersNamed, nodesOfKind, stringsWithText } from "../program/node-scan.js";
import { isWritten } from "../program/scope.js";
import {
  type AccessNode,
  contains,
  decoratorsOf,
  hasModifier,
  isAccess,
  isStatic,
  keyText,
  locateName,
  nameOf,
  thisOwner,
  typeIncludes,
  unwrap,
  wrapped,
} from "../program/syntax.js";

interface Candidate {
  cls: ClassInfo;
  node: ts.PropertyDeclaration;
  name: string;
  access: UnassignedField["access"];
}

function accessOf(node: ts.PropertyDeclaration): Candidate["access"] | undefined {
  if (hasModifier(node, ModifierFlags.Ambient | ModifierFlags.Abstract)) return undefined;
  if (ts.isPrivateIdentifier(node.name)) return "#private";
  return hasModifier(node, ModifierFlags.Private) ? "private" : hasModifier(node, ModifierFlags.Readonly) ? "readonly" : undefined;
}

/** Bare fields that the class's own code does not plainly assign. */
function candidatesOf(cls: ClassInfo): Candidate[] {
  return [...cls.node.members].filter(ts.isPropertyDeclaration).flatMap((node) => {
    const access = accessOf(node);
    const name = access && !node.initializer && !(node.flags & ts.NodeFlags.Reparsed) ? nameOf(node) : undefined;
    if (!access || name === undefined || decoratorsOf(node).length > 0) return [];
    // A brand is there for its type alone.
    if (typeIncludes(node.type, SyntaxKind.NeverKeyword, SyntaxKind.VoidKeyword) || node.type?.kind === SyntaxKind.UndefinedKeyword)
      return [];
    const isAssigned = indexOfTree(node.getSourceFile())
      .writesOf(name)
      .some(
        (write) =>
          contains(cls.node, write) &&
          !isUpdate(write) &&
          (access === "#private" || originOf(write.expression).kind === SyntaxKind.ThisKeyword),
      );
    return isAssigned ? [] : [{ cls, node, name, access }];
  });
}

function isHolder({ cls, node, access }: Candidate, expression: Node): boolean {
  const origin = originOf(expression);
  const member = origin.kind === SyntaxKind.ThisKeyword ? thisOwner(origin) : undefined;
  if (access === "#private") return true;
  if (member?.parent === cls.node) return (isStatic(member) || ts.isClassStaticBlockDeclaration(member)) === isStatic(node);
  if (isStatic(node)) return cls.model.classOfValue(cls.model.linker.valueOf(origin))?.node === cls.node;
  return receiverOf(cls.model, expression)?.cls.inherits(cls) === true;
}

function firstRead(candidate: Candidate): Node | undefined {
  const { cls, name, access } = candidate;
  const destructured = nodesOfKind<ts.BindingElement>(cls.node, SyntaxKind.BindingElement).find((element) => {
    const { initializer } = element.parent.parent as ts.VariableDeclaration;
    return keyText(element.propertyName ?? element.name) === name && initializer !== undefined && isHolder(candidate, initializer);
  });
  const inside = accessesIn(cls.node, name).find(({ expression }) => isHolder(candidate, expression)) ?? destructured;
  if (inside || access !== "readonly") return inside;
  // A class that has no code is mostly a type for plain objects.
  const hasCode = [...cls.node.members].some((member) => !ts.isPropertyDeclaration(member));
  const outside = hasCode || isStatic(candidate.node) ? cls.model.project.index.accesses(name, { seeing: cls.file }) : [];
  return outside.find(({ expression }) => isHolder(candidate, expression));
}

const isDecorated = ({ node }: ClassInfo): boolean => decoratorsOf(node).length > 0;

/** A transform, or a decorator that may know the field, can give it its value. */
function isManaged({ cls, name, access }: Candidate): boolean {
  const namesIt = (decorator: Node): boolean => identifiersNamed(decorator, name).length + stringsWithText(decorator, name).length > 0;
  if (shapesOf(cls).some(({ transform }) => transform.source !== "library" || transform.saving || transform.calls.length > 0)) return true;
  if (access === "readonly")
    return (
      (!cls.transparent && (!hasPlainBase(cls) || mayComeFromBase(cls, name))) ||
      cls.lineage.some((one) => isDecorated(one) || one.members.some(({ decorators }) => decorators.length > 0))
    );
  return isDecorated(cls) && (!cls.transparent || cls.decoration.runsCode || decoratorsOf(cls.node).some(namesIt));
}

/** A class that sets most of its private fields itself is not one that a deserializer or a framework fills by name. */
function keepsOwnState({ cls, access }: Candidate): boolean {
  const privates = cls.members.filter((member) => isProperty(member) && !isPublic(member) && member.decorators.length === 0);
  const isSetUp = ({ form, initializer, name }: MemberInfo): boolean =>
    form === "parameter" || initializer !== undefined || accessesIn(cls.node, name).some(isWritten);
  return access === "private" && privates.filter(isSetUp).length >= 2 * candidatesOf(cls).length;
}

function mayBeAssignedOnInstance(candidate: Candidate, strangers: Strangers): boolean {
  const { cls, name, access } = candidate;
  const subclasses = cls.model.subclassesOf(cls);
  const family = [cls, ...subclasses];
  if ([...cls.lineage.slice(1), ...subclasses].some(({ members }) => members.some((member) => member.name === name))) return true;
  // A decorated class is handed to its framework as a matter of course, which leaves private fields alone.
  if (strangers === "may-fill" && family.some((one) => !isDecorated(one) && isHandedOver(one))) return true;
  const isOnlyAType = family.every((one) => constructionsOfClass(one).length === 0) && !cls.ownConstructor;
  if (access === "readonly" && (isOnlyAType || subclasses.some(isDecorated) || hasModifier(cls.node, ModifierFlags.Abstract))) return true;
  if (access === "readonly" && hasWritableView(cls, name)) return true;
  return !writesOfField(cls, name).every(isUpdate) || mayBeFilled(cls, name, strangers);
}

/** A base class may be told a field's name, or the start of it, as in `static targets = ["menu"]` for `menuTarget`. */
function isNamedInText({ cls, name }: Candidate): boolean {
  const keys = staticsOf(cls.node).flatMap((member) => nodesOfKind(member, SyntaxKind.StringLiteral, SyntaxKind.PropertyAssignment));
  const isPart = (key: string | undefined): boolean => Boolean(key) && name.toLowerCase().includes(key!.toLowerCase());
  return stringsWithText(cls.node.getSourceFile(), name).length > 0 || keys.some((key) => isPart(nameOf(key) ?? keyText(key)));
}

/** A static that is optional, or in an abstract class, and is read through `this` is there for subclasses to declare. */
function isLeftToSubclasses({ cls, node, name, access }: Candidate): boolean {
  const isOpen = node.postfixToken?.kind === SyntaxKind.QuestionToken || hasModifier(cls.node, ModifierFlags.Abstract);
  const isOfThis = ({ expression }: AccessNode): boolean => originOf(expression).kind === SyntaxKind.ThisKeyword;
  return access === "readonly" && isOpen && accessesIn(cls.node, name).some(isOfThis);
}

function mayBeAssignedOnClass(candidate: Candidate): boolean {
  if (isLeftToSubclasses(candidate)) return true;
  const { cls, name } = candidate;
  const { model } = cls;
  const subclasses = model.subclassesOf(cls);
  const relatives = [...cls.lineage.slice(1), ...subclasses];
  if (isDecorated(cls) || relatives.some(({ node }) => staticsOf(node).some((member) => nameOf(member) === name))) return true;
  const mentions = new Set([cls, ...relatives].flatMap(mentionsOfClass));
  const mayBeTheClass = (receiver: Node): boolean => {
    const isUntyped = (): boolean =>
      model.types.isUnknowable(model.types.at(receiver)) || model.types.at(receiver).getConstructSignatures().length > 0;
    return mentions.has(unwrap(receiver)) || isUntyped();
  };
  const writes = [cls, ...relatives].flatMap(({ file }) => model.project.index.writes(name, { seeing: file }));
  return [cls, ...subclasses].some(isHandedOver) || writes.some((write) => !isUpdate(write) && mayBeTheClass(write.expression));
}

function throwsWithoutValue(read: Node): boolean {
  const { parent } = wrapped(read);
  return (isAccess(parent) || ts.isCallExpression(parent)) && parent.expression === wrapped(read) && !parent.questionDotToken;
}

export function unassignedFields(cls: ClassInfo): UnassignedField[] {
  return (cls.ambient ? [] : candidatesOf(cls)).flatMap((candidate): UnassignedField[] => {
    const { node, name, access } = candidate;
    const isSealedOff = access === "#private";
    const read = isSealedOff || !isManaged(candidate) ? firstRead(candidate) : undefined;
    if (!read) return [];
    const isExposed = !isSealedOff && (isStatic(node) ? mayBeAssignedOnClass(candidate) : mayBeAssignedOnInstance(candidate, "may-fill"));
    if (
      isExposed &&
      (isStatic(node) || !keepsOwnState(candidate) || isNamedInText(candidate) || mayBeAssignedOnInstance(candidate, "keep-off"))
    )
      return [];
    const isProven =
      isSealedOff || (!isExposed && cls.transparent && !isDecorated(cls) && (isStatic(node) || constructionsOfClass(cls).length > 0));
    // Code that copes with the missing value, or is never run, is dead and no more.
    const likely = !isProven || !throwsWithoutValue(read);
    const update = accessesIn(cls.node, name).find((one) => isWritten(one) && isHolder(candidate, one.expression));
    const cause = update ? causeAt(update, "this starts from undefined") : causeAt(read, "it is read here");
    return [{ name, location: locateName(node), access, static: isStatic(node), updated: update !== undefined, cause, likely }];
  });
}
