// A field that hides the setter through which a library updates the other side of a relation.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { callFunction } from "../evaluate/calls.js";
import { force, type Forced, textOf, type Value } from "../evaluate/values.js";
import type { ClassInfo } from "../model/class-info.js";
import { isStore } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import { classReturnedBy } from "../model/library/associations.js";
import { libraryDecorators, memberFacts } from "../model/library/member-facts.js";
import { librariesOf } from "../model/library/shape.js";
import { isDefined, type MemberInfo } from "../model/members.js";
import { causeAt, pointAt } from "../model/places.js";
import type { HiddenAccessor } from "../model/types.js";
import { accessesIn, isChangedInPlace } from "../model/uses/field-uses.js";
import { originOf } from "../model/uses/receivers.js";
import { nodesOfKind } from "../program/node-scan.js";
import { isWritten } from "../program/scope.js";
import { type CallNode, calleeName, enclosing, isFunction } from "../program/syntax.js";
import { isAbsent, matches } from "../transforms/facts.js";
import type { Mirroring } from "../transforms/record/construction.js";
import type { LibraryTransform } from "../transforms/transform.js";
import { declareFix } from "./repairs.js";

const argumentsOfField = (member: MemberInfo, library: LibraryTransform): readonly Value[] =>
  libraryDecorators(member, library).find(({ implied }) => implied.$field)?.application.args ?? [];

/** The field that a relation names as its other side: by a string, or by a function such as `(book) => book.author`. */
function otherSideOf(member: MemberInfo, library: LibraryTransform, { otherSide }: Mirroring): string | undefined {
  const second = argumentsOfField(member, library)[1];
  const named = memberFacts(member, library)(otherSide);
  const value: Forced = isAbsent(named) && second ? force(second) : named;
  if (value.kind !== "function") return textOf(value);
  const row: Value = { kind: "global", path: "globalThis" };
  const picked = force(callFunction(member.owner.model.linker.pureRun(), value, row, [row], member.node));
  return picked.kind === "global" ? picked.path : undefined;
}

/** The first point after which a new instance holds the relation. */
function settingOf(cls: ClassInfo, { name }: MemberInfo, construction: CallNode, scope: Node): Node | undefined {
  const byConstructor = timelineOf(cls).steps.some((step) => isStore(step) && step.key === name && step.value.kind === "argument");
  if (byConstructor) return construction;
  return accessesIn(scope, name).find((access) => isWritten(access) && originOf(access.expression) === construction)?.parent;
}

/** A read of the other side that comes before the library is handed the instance, which mends the link. */
function readOfOtherSide(
  cls: ClassInfo,
  library: LibraryTransform,
  member: MemberInfo,
  otherName: string,
  construction: CallNode,
): Node | undefined {
  const scope = enclosing(construction, isFunction) ?? construction.getSourceFile();
  const setting = settingOf(cls, member, construction, scope);
  const uses = setting ? accessesIn(scope, otherName).filter((use) => use.pos >= setting.end) : [];
  if (!setting || uses.some((use) => isWritten(use) || isChangedInPlace(use))) return undefined;
  const { savers = [], queue } = library.saving ?? {};
  const handing = [...savers, ...(queue?.adders ?? []), ...(queue?.flushers ?? [])];
  const handOvers = nodesOfKind<ts.CallExpression>(scope, ts.SyntaxKind.CallExpression).filter((call) =>
    handing.includes(calleeName(call) ?? ""),
  );
  const given = ts.isBinaryExpression(setting) ? [setting.right] : [...(construction.arguments ?? [])];
  const isOnOtherSide = (receiver: Node): boolean => given.some((value) => originOf(value) === originOf(receiver));
  return uses.find((use) => isOnOtherSide(use.expression) && !handOvers.some(({ end }) => end > construction.pos && end <= use.end));
}

function hiddenSetter(cls: ClassInfo, library: LibraryTransform, mirroring: Mirroring, member: MemberInfo): HiddenAccessor[] {
  const { model } = cls;
  const target = classReturnedBy(model, argumentsOfField(member, library)[0], member.node);
  const other = target?.lineage.flatMap(({ members }) => members).find((one) => otherSideOf(one, library, mirroring) === member.name);
  if (!other) return [];
  const read = model.project.index
    .calls(cls.name, { seeing: cls.file })
    .filter((call) => ts.isNewExpression(call) && model.classOfValue(model.linker.valueOf(call.expression)) === cls)
    .map((construction) => readOfOtherSide(cls, library, member, other.name, construction))
    .find(Boolean);
  if (!read) return [];
  return [
    {
      name: member.name,
      location: pointAt(member.node),
      hides: "accessor",
      installedBy: library.name,
      consequence: `on an instance made with new, setting it does not update '${other.name}'`,
      repair: "declare",
      fix: declareFix(member),
      cause: causeAt(read, "the other side is read here"),
      likely: true,
    },
  ];
}

export function oneSidedRelations(cls: ClassInfo): HiddenAccessor[] {
  return librariesOf(cls).flatMap((library) => {
    const { mirroring } = library.accessors;
    if (!mirroring) return [];
    return cls.members
      .filter((member) => member.decorators.length > 0 && !member.initializer && isDefined(member))
      .filter((member) => matches(memberFacts(member, library), mirroring.relations))
      .flatMap((member) => hiddenSetter(cls, library, mirroring, member));
  });
}
