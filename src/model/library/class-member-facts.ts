// Facts about a member that come from its class's options and from what the project does with the class.
import path from "node:path";
import * as ts from "typescript/ast";
import { callFunction } from "../../evaluate/calls.js";
import { staticsOf } from "../../evaluate/statics.js";
import { force, type Forced, primitive, textOf, UNDEFINED, UNKNOWN } from "../../evaluate/values.js";
import { isWritten } from "../../program/scope.js";
import { type AccessNode, nameOf, thisOwner, typeIncludes, unwrap } from "../../program/syntax.js";
import { combine, computedFacts, type Facts, prefixed, settingFact } from "../../transforms/facts.js";
import type { ModelFacts, OwnFact } from "../../transforms/record/vocabulary.js";
import type { LibraryTransform } from "../../transforms/transform.js";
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

/** `$defines.NAME`: the class or one of its own ancestors has such a member, static or not. */
export const definedMembers = (cls: ClassInfo): Facts =>
  prefixed("$defines", (name) =>
    primitive(
      cls.find(name, () => true) !== undefined || cls.lineage.some(({ node }) => staticsOf(node).some((one) => nameOf(one) === name)),
    ),
  );

function isImpliedByDecorator({ model, decoration }: ClassInfo, library: LibraryTransform, mark: OwnFact): boolean {
  const known = knownApplications(model, library, decoration.applications, library.model.recognise.classDecorators);
  return known.some(({ implied }) => implied[mark] !== undefined);
}

function anyHeirHas(cls: ClassInfo, library: LibraryTransform, mark: OwnFact): boolean {
  return isImpliedByDecorator(cls, library, mark) || cls.model.subclassesOf(cls).some((heir) => isImpliedByDecorator(heir, library, mark));
}

export function classMemberFacts(member: MemberInfo, cls: ClassInfo, library: LibraryTransform, classFacts: Facts): Facts {
  const majorOf = (name: string): number | undefined => cls.model.project.packages.versionOf(name, path.dirname(cls.file))?.version[0];
  let named: Facts | undefined;
  return combine(
    computedFacts({
      $initialValue: () => initialValue(member),
      $writtenNullable: () => typeIncludes(annotationOf(member), ts.SyntaxKind.NullKeyword, ts.SyntaxKind.UndefinedKeyword),
      $listsValues: () => listsValues(member),
      $laterArgument: () => hasLaterArgument(member, library),
      $decoratedInBase: () => member.owner.parent?.find(member.name, (other) => libraryDecorators(other, library).length > 0) !== undefined,
      $usedLater: () => isUsedLater(member),
      $setByPlainConstructor: () => isSetByPlainConstructor(member),
      $public: () => isPublic(member),
      $sigil: () => (["$", "_", "#"] as const).find((sigil) => member.name.startsWith(sigil)),
      $constructed: () => mayBeConstructed(cls),
      $built: () => (cls.decoration.runsCode ? UNKNOWN : settingFact(isBuiltFrom(cls, library))),
    }),
    prefixed("$namedIn", (option) => isNamedIn(classFacts(option), member)),
    prefixed("$first", (option) => {
      const value = memberFacts(member, library)(option);
      return value.kind === "array" ? force(value.items[0] ?? UNKNOWN) : value;
    }),
    prefixed("$major", (name) => primitive(majorOf(name))),
    prefixed("$anyHeir", (mark) => primitive(anyHeirHas(cls, library, mark))),
    definedMembers(cls),
    (name) => (name.startsWith("$") ? (named ??= namedTypeFacts(member, library))(name) : UNDEFINED),
  );
}
