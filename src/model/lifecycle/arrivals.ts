// The members of a class that a framework gives their value, and when.
import * as ts from "typescript/ast";
import { textOf } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { lookUp } from "../../program/scope.js";
import { accessedKey, isAccess, parametersOf, unwrap } from "../../program/syntax.js";
import { combine, type Facts, holds, literalFacts } from "../../transforms/facts.js";
import type { Arrival, Lifecycle } from "../../transforms/record/lifecycle.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { hasForeignDecorator, memberFacts } from "../library/member-facts.js";
import { factsAround, libraryShapeOf } from "../library/shape.js";
import { isProperty, type MemberInfo } from "../members.js";
import { fieldNamed } from "../shape.js";
import { isOnlyInPassingParts } from "./templates.js";

export interface Supplied {
  /** The member that holds the value. */
  member: MemberInfo;
  arrival: Arrival;
  /** The position of the first stage that sees the value; `Infinity` if none does. */
  stage: number;
  /** The member holds a function that gives the value. */
  isCalled: boolean;
  /** What a template calls it. */
  boundAs: string;
  /** The setter through which it arrives. */
  setter?: ts.SetAccessorDeclaration;
}

function makerFacts({ initializer, owner }: MemberInfo, { makers }: Lifecycle): Facts | undefined {
  const call = initializer && unwrap(initializer);
  if (!call || !ts.isCallExpression(call)) return undefined;
  const target = unwrap(call.expression);
  // Anything reached through `this` is no export, and looking would follow other initializers.
  const callee = isAccess(target) && target.expression.kind === ts.SyntaxKind.ThisKeyword ? undefined : owner.model.linker.valueOf(target);
  if (callee?.kind !== "named" || !owner.model.registry.librariesOf(callee).some(({ lifecycle }) => lifecycle)) return undefined;
  const name = callee.parent?.kind === "named" ? `${callee.parent.name}.${callee.name}` : callee.name;
  return Object.hasOwn(makers, name) ? literalFacts(makers[name]) : undefined;
}

/** The field in which a setter keeps its argument as it is. */
function backingField(cls: ClassInfo, setter: ts.SetAccessorDeclaration): MemberInfo | undefined {
  const [parameter] = parametersOf(setter);
  const keepsArgument = ({ left, operatorToken, right }: ts.BinaryExpression): boolean =>
    operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    isAccess(left) &&
    left.expression.kind === ts.SyntaxKind.ThisKeyword &&
    ts.isIdentifier(right) &&
    lookUp(right.text, right).includes(parameter);
  const store = nodesOfKind<ts.BinaryExpression>(setter, ts.SyntaxKind.BinaryExpression).find(keepsArgument);
  return store && isAccess(store.left) ? cls.find(accessedKey(store.left) ?? "") : undefined;
}

function supplyOf(cls: ClassInfo, library: LibraryTransform, lifecycle: Lifecycle, member: MemberInfo): Supplied | undefined {
  const shape = libraryShapeOf(cls, library);
  const made = makerFacts(member, lifecycle);
  const declared =
    fieldNamed(shape, member.name)?.facts ?? combine(memberFacts(member, library), factsAround(member, cls, library, shape.classFacts));
  const facts = made ?? declared;
  const arrival = lifecycle.arrivals.find((one) => holds(facts, one));
  if (!arrival || hasForeignDecorator(member)) return undefined;
  const setter = cls.find(member.name, ({ form }) => form === "setter")?.node as ts.SetAccessorDeclaration | undefined;
  const named = made ? undefined : textOf(facts("$firstArgument"));
  const neverArrives = arrival.seesFixedPartsOnly && named !== undefined && isOnlyInPassingParts(cls, lifecycle.templates, named);
  return {
    member: (setter && backingField(cls, setter)) ?? member,
    arrival,
    stage: neverArrives ? Infinity : lifecycle.stages.findIndex(({ method }) => method === arrival.before),
    isCalled: made !== undefined,
    boundAs: textOf(facts(lifecycle.templates.alias)) ?? named ?? member.name,
    setter,
  };
}

/** By the key under which the instance holds each. */
export function suppliedMembers(cls: ClassInfo, library: LibraryTransform, lifecycle: Lifecycle): Map<string, Supplied> {
  const members = cls.lineage
    .toReversed()
    .flatMap((layer) => layer.members.filter((member) => isProperty(member) || member.form === "setter"));
  const nearest = new Map(members.map((member) => [member.name, member]));
  const supplied = [...nearest.values()].flatMap((member) => supplyOf(cls, library, lifecycle, member) ?? []);
  return new Map(supplied.map((one) => [one.member.name, one]));
}
