// Facts about a member that come from its class's options and from what the project does with the class.
import path from "node:path";
import * as ts from "typescript/ast";
import { callFunction } from "../../evaluate/calls.js";
import { staticsOf } from "../../evaluate/statics.js";
import { force, type Forced, primitive, textOf, UNDEFINED, UNKNOWN } from "../../evaluate/values.js";
import { isWritten } from "../../program/scope.js";
import { type AccessNode, nameOf, thisOwner, typeIncludes, unwrap } from "../../program/syntax.js";
import { type Facts, factsByName, prefixed, settingFact } from "../../transforms/facts.js";
import type { FactName, ModelFacts, OwnFact } from "../../transforms/record/vocabulary.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { memoizePair } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { annotationOf, isPublic, type MemberInfo } from "../members.js";
import { mayBeConstructed } from "../uses/constructed.js";
import { accessesIn } from "../uses/field-uses.js";
import { isUndefinedLiteral } from "../uses/given-keys.js";
import { listsValues } from "./declared-type.js";
import { namesIn } from "./json-schema.js";
import { knownApplications, libraryDecorators, memberFacts } from "./member-facts.js";
import { namedTypeFacts } from "./named-type.js";
import { isBuiltFrom } from "./schema-object.js";

function initialValue({ initializer }: MemberInfo): ModelFacts["$initialValue"] {
  const node = initializer && unwrap(initializer);
  if (!node || node.kind === ts.SyntaxKind.NullKeyword || isUndefinedLiteral(node)) return "nothing";
  const parts = ts.isArrayLiteralExpression(node) ? node.elements : ts.isObjectLiteralExpression(node) ? node.properties : undefined;
  return parts?.length === 0 ? "empty" : "other";
}

function isSetByPlainConstructor({ name, owner: { ownConstructor } }: MemberInfo): boolean {
  const isStore = (access: AccessNode): boolean => access.expression.kind === ts.SyntaxKind.ThisKeyword && isWritten(access);
  return ownConstructor?.parameters.length === 0 && accessesIn(ownConstructor, name).some(isStore);
}

function hasLaterArgument(member: MemberInfo, library: LibraryTransform): boolean {
  const args = libraryDecorators(member, library).find(({ implied }) => implied.$field)?.application.args ?? [];
  return args.slice(1).some((argument) => force(argument).kind !== "object");
}

/** Initializers, the constructor and the functions that they make all have the constructed object for `this`. */
function isUsedLater(member: MemberInfo, seen = new Set<MemberInfo>()): boolean {
  if (!member.name.startsWith("#")) return true;
  if (seen.has(member)) return false;
  seen.add(member);
  return accessesIn(member.owner.node, member.name).some((access) => {
    const owner = unwrap(access.expression).kind === ts.SyntaxKind.ThisKeyword ? thisOwner(access) : undefined;
    if (owner && (ts.isConstructorDeclaration(owner) || ts.isPropertyDeclaration(owner))) return false;
    const user = member.owner.members.find(({ node }) => node === owner);
    return !user || isUsedLater(user, seen);
  });
}

function isNamedIn(option: Forced, { name, owner, node }: MemberInfo): Forced {
  const list = option.kind === "function" ? force(callFunction(owner.model.linker.pureRun(), option, UNKNOWN, [], node)) : option;
  const names = textOf(list) === undefined ? namesIn(list) : [textOf(list)];
  return names.includes(name) || !names.includes(undefined) ? primitive(names.includes(name)) : UNKNOWN;
}

const defines = (cls: ClassInfo, name: string): boolean =>
  cls.find(name, () => true) !== undefined || cls.lineage.some(({ node }) => staticsOf(node).some((one) => nameOf(one) === name));

/** `$defines.NAME`: the class or one of its own ancestors has such a member, static or not. */
export const definedMembers = (cls: ClassInfo): Facts => prefixed("$defines", (name) => primitive(defines(cls, name)));

function isImpliedByDecorator({ model, decoration }: ClassInfo, library: LibraryTransform, mark: OwnFact): boolean {
  const known = knownApplications(model, library, decoration.applications, library.model.recognise.classDecorators);
  return known.some(({ implied }) => implied[mark] !== undefined);
}

function anyHeirHas(cls: ClassInfo, library: LibraryTransform, mark: OwnFact): boolean {
  return isImpliedByDecorator(cls, library, mark) || cls.model.subclassesOf(cls).some((heir) => isImpliedByDecorator(heir, library, mark));
}

/** A member as a class has it, which may be an heir of the one that declares it. */
export interface MemberInClass {
  member: MemberInfo;
  cls: ClassInfo;
  library: LibraryTransform;
  classFacts: Facts;
}

const inClass = factsByName<MemberInClass>(
  {
    $initialValue: ({ member }) => initialValue(member),
    $writtenNullable: ({ member }) => typeIncludes(annotationOf(member), ts.SyntaxKind.NullKeyword, ts.SyntaxKind.UndefinedKeyword),
    $listsValues: ({ member }) => listsValues(member),
    $laterArgument: ({ member, library }) => hasLaterArgument(member, library),
    $decoratedInBase: ({ member, library }) =>
      member.owner.parent?.find(member.name, (other) => libraryDecorators(other, library).length > 0) !== undefined,
    $usedLater: ({ member }) => isUsedLater(member),
    $setByPlainConstructor: ({ member }) => isSetByPlainConstructor(member),
    $public: ({ member }) => isPublic(member),
    $sigil: ({ member }) => (["$", "_", "#"] as const).find((sigil) => member.name.startsWith(sigil)),
    $constructed: ({ cls }) => mayBeConstructed(cls),
    $built: ({ cls, library }) => (cls.decoration.runsCode ? UNKNOWN : settingFact(isBuiltFrom(cls, library))),
  },
  {
    $namedIn: ({ member, classFacts }, option) => isNamedIn(classFacts(option), member),
    $first: ({ member, library }, option) => {
      const value = memberFacts(member, library)(option);
      return value.kind === "array" ? force(value.items[0] ?? UNKNOWN) : value;
    },
    $major: ({ cls }, name) => primitive(cls.model.project.packages.versionOf(name, path.dirname(cls.file))?.version[0]),
    $anyHeir: ({ cls, library }, mark) => primitive(anyHeirHas(cls, library, mark)),
    $defines: ({ cls }, name) => primitive(defines(cls, name)),
  },
);

const namedFacts = memoizePair(namedTypeFacts);

export function classMemberFact(subject: MemberInClass, name: FactName): Forced {
  const value = inClass(subject, name);
  return value === UNDEFINED && subject.library.fields.typeOption && name[0] === "$"
    ? namedFacts(subject.member, subject.library)(name)
    : value;
}
