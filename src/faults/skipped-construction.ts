// Members that the code relies on, and that are missing from the instances which a library makes without the constructor.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { inheritedMethod } from "../evaluate/prototypes.js";
import { UNKNOWN } from "../evaluate/values.js";
import type { ClassInfo } from "../model/class-info.js";
import { hasForeignDecorator, libraryDecorators, memberFacts } from "../model/library/member-facts.js";
import { settingFacts } from "../model/library/project-settings.js";
import { schemaChangesOf } from "../model/library/schema-object.js";
import { librariesOf, libraryShapeOf } from "../model/library/shape.js";
import { effectsOf, maySet } from "../model/life/effects.js";
import { isProperty, type MemberInfo } from "../model/members.js";
import { causeAt, pointAt } from "../model/places.js";
import { fieldNamed } from "../model/shape.js";
import type { Objection } from "../model/types.js";
import { mayBeConstructed } from "../model/uses/constructed.js";
import { isExpectedToFail } from "../model/uses/expected-failure.js";
import { accessesIn, usesOfField } from "../model/uses/field-uses.js";
import { originOf } from "../model/uses/receivers.js";
import { useOf } from "../model/uses/value-use.js";
import { isWritten } from "../program/scope.js";
import { type AccessNode, enclosing, isFunction, thisOwner, unwrap, wrapped } from "../program/syntax.js";
import { combine, holds } from "../transforms/facts.js";
import type { SkippedConstruction } from "../transforms/record/construction.js";
import type { LibraryTransform } from "../transforms/transform.js";

/** A class whose instances a library makes without its constructor. */
interface Bypassed {
  cls: ClassInfo;
  library: LibraryTransform;
  skipped: SkippedConstruction;
}

const isOnThis = ({ expression }: AccessNode): boolean => originOf(expression).kind === ts.SyntaxKind.ThisKeyword;

/** The target of `=`, of destructuring or of `delete`, whose earlier value plays no part. */
function isOverwritten(use: AccessNode): boolean {
  const { parent } = wrapped(use);
  if (!isWritten(use) || ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) return false;
  return !ts.isBinaryExpression(parent) || parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

function isInConstruction(access: AccessNode): boolean {
  const owner = isOnThis(access) ? thisOwner(access) : undefined;
  return owner !== undefined && (ts.isConstructorDeclaration(owner) || ts.isPropertyDeclaration(owner));
}

function isSetUpByConstruction({ owner: { ownConstructor }, name, form, initializer }: MemberInfo): boolean {
  if (initializer || form === "private" || form === "parameter") return true;
  return ownConstructor !== undefined && accessesIn(ownConstructor, name).some((access) => isOnThis(access) && isWritten(access));
}

function bypassedFrom(cls: ClassInfo): Bypassed[] {
  return librariesOf(cls).flatMap((library) => {
    const { skipped } = library.construction;
    const shape = skipped && libraryShapeOf(cls, library);
    // A class with no fields only uses other decorators of the library, such as one that injects a model.
    return shape?.fields.length && skipped && holds(combine(shape.classFacts, settingFacts(cls.model, library)), skipped.classes)
      ? [{ cls, library, skipped }]
      : [];
  });
}

const hasMethods = ({ cls, library, skipped }: Bypassed): boolean => !skipped.dropsMethods || schemaChangesOf(cls, library).loadsClass;

const membersOf = (cls: ClassInfo): MemberInfo[] => cls.lineage.flatMap(({ members }) => members);

/** Whether a method that the library runs on such an instance may set a key. */
function isSetOnLoad({ cls, library }: Bypassed, key: string): boolean {
  const runsOnLoad = (member: MemberInfo): boolean =>
    member.form === "method" &&
    (libraryDecorators(member, library).some(({ implied }) => implied.$loadHook) || hasForeignDecorator(member));
  return membersOf(cls)
    .filter(runsOnLoad)
    .some(({ name }) => maySet(effectsOf(cls, library, inheritedMethod(cls.model.linker, cls.value, name) ?? UNKNOWN, "this"), key));
}

function isLacking(bypassed: Bypassed, member: MemberInfo): boolean {
  const { cls, library, skipped } = bypassed;
  if (cls.find(member.name, () => true)?.owner !== member.owner) return false;
  const facts = fieldNamed(libraryShapeOf(cls, library), member.name)?.facts ?? memberFacts(member, library);
  if (!holds(facts, skipped.lacks) || (!isProperty(member) && hasMethods(bypassed))) return false;
  const { open, names } = schemaChangesOf(cls, library);
  return member.form === "private" || !(open || names.has(member.name) || isSetOnLoad(bypassed, member.name));
}

function isInMethodForNewInstances({ cls, library }: Bypassed, use: AccessNode): boolean {
  const owner = thisOwner(use);
  const method = membersOf(cls).find(({ node }) => node === owner);
  return method !== undefined && libraryDecorators(method, library).some(({ implied }) => implied.$hook);
}

/** Whether a use may be on an instance that skipped the constructor. */
function mayMeetOne(bypassed: Bypassed, use: AccessNode): boolean {
  const { cls, library } = bypassed;
  const { model } = cls;
  const origin = originOf(use.expression);
  if (ts.isNewExpression(origin) && model.classOfValue(model.linker.valueOf(origin.expression))) return false;
  if (isInConstruction(use) || isExpectedToFail(use)) return false;
  const isInMethod = isOnThis(use) && membersOf(cls).some(({ node }) => node === thisOwner(use));
  if (isInMethod) return hasMethods(bypassed) && !isInMethodForNewInstances(bypassed, use) && !(library.schema && mayBeConstructed(cls));
  const type = model.types.at(use.expression).getNonNullableType();
  if (!model.classOfType(type)?.inherits(cls)) return false;
  return !library.schema || model.isLibraryInstance(type) || !mayBeConstructed(cls);
}

/** The function that holds a read first tests the member or gives it a value. */
function isPreparedFor(cls: ClassInfo, read: AccessNode, uses: readonly AccessNode[]): boolean {
  const scope = enclosing(read, isFunction);
  const prepares = (use: AccessNode): boolean => (isOverwritten(use) ? use.parent.end <= read.end : useOf(cls, use) === "tested");
  return uses.some((use) => use.end < read.end && enclosing(use, isFunction) === scope && prepares(use));
}

const EMPTY = new Set([ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword]);

function readOfLostValue(bypassed: Bypassed, member: MemberInfo, uses: readonly AccessNode[]): AccessNode | undefined {
  const writes = uses.filter((use) => isOverwritten(use) && !isInConstruction(use));
  // Other code fills it after loading.
  if (writes.some((write) => !isOnThis(write))) return undefined;
  const initial = member.initializer && unwrap(member.initializer);
  const valueMatters = initial !== undefined && !EMPTY.has(initial.kind) && writes.length === 0;
  const fails = (read: AccessNode): boolean => {
    const use = useOf(bypassed.cls, read);
    if (use === "tested") return valueMatters && initial.kind === ts.SyntaxKind.TrueKeyword;
    return use === "throws" || valueMatters || isWritten(read);
  };
  const reads = uses.filter((use) => !isOverwritten(use));
  return reads.find((read) => fails(read) && !isPreparedFor(bypassed.cls, read, uses) && mayMeetOne(bypassed, read));
}

function failingUse(bypassed: Bypassed, member: MemberInfo): Node | undefined {
  if (member.form === "private") return accessesIn(member.owner.node, member.name).find((use) => mayMeetOne(bypassed, use));
  const uses = usesOfField(bypassed.cls, member.name);
  if (isProperty(member)) return readOfLostValue(bypassed, member, uses);
  return uses.find((use) => isWritten(use) === (member.form === "setter") && mayMeetOne(bypassed, use));
}

function objectionTo(member: MemberInfo, { library, skipped }: Bypassed, use: Node): Objection {
  const { name, form } = member;
  const place = { location: pointAt(member.node), cause: causeAt(use, "it is used here") };
  if (!isProperty(member) && skipped.dropsMethods) {
    const message = `The ${form} '${name}' is missing from ${skipped.instance}: ${library.name} takes only the fields of the class.`;
    return { ...place, message, help: skipped.dropsMethods.help.replaceAll("{class}", member.owner.name) };
  }
  const effect = form === "private" ? `Using '${name}' throws` : `'${name}' is undefined`;
  const message = `${effect} on ${skipped.instance}, which ${library.name} makes without running the constructor or the initializers.`;
  return { ...place, message, help: skipped.help, likely: true };
}

export function skippedMembers(cls: ClassInfo): Objection[] {
  const skipping = cls.model.presentLibraries.flatMap(({ construction }) => construction.skipped ?? []);
  if (skipping.length === 0 || cls.ambient) return [];
  const heirs = [cls, ...cls.model.subclassesOf(cls)].flatMap(bypassedFrom);
  const candidates = cls.members.filter((member) =>
    isProperty(member) ? isSetUpByConstruction(member) : heirs.some(({ skipped }) => skipped.dropsMethods),
  );
  const objections = candidates.flatMap((member) => {
    for (const bypassed of heirs) {
      const use = isLacking(bypassed, member) ? failingUse(bypassed, member) : undefined;
      if (use) return [[member.name, objectionTo(member, bypassed, use)] as const];
    }
    return [];
  });
  // Overloads, and a getter with its setter, are one mistake.
  return [...new Map(objections).values()];
}
