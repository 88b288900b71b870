// A static initializer runs code of its own class that reads a static field declared further down.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { staticsOf } from "../evaluate/statics.js";
import type { ClassInfo } from "../model/class-info.js";
import { causeAt } from "../model/places.js";
import type { EarlyRead } from "../model/types.js";
import { accessesIn } from "../model/uses/field-uses.js";
import { useOf } from "../model/uses/value-use.js";
import { nodesOfKind } from "../program/node-scan.js";
import { isWritten, lookUp } from "../program/scope.js";
import {
  accessedKey,
  type AccessNode,
  decoratorsOf,
  isAccess,
  isClass,
  isFunction,
  isStatic,
  locate,
  nameOf,
  thisOwner,
  unwrap,
} from "../program/syntax.js";

const EXITS = [SyntaxKind.ReturnStatement, SyntaxKind.ThrowStatement, SyntaxKind.AwaitExpression];
const SHORT_CIRCUITS = new Set([SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken]);

/** Whether a child is evaluated whenever its parent is. */
function isAlwaysEntered(child: Node, parent: Node): boolean {
  if (ts.isIfStatement(parent) || ts.isSwitchStatement(parent) || ts.isForOfStatement(parent)) return parent.expression === child;
  if (ts.isConditionalExpression(parent)) return parent.condition === child;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === child || !(SHORT_CIRCUITS.has(kind) || (kind > SyntaxKind.EqualsToken && kind <= SyntaxKind.LastAssignment));
  }
  if (ts.isCallExpression(parent)) return parent.expression === child || !(parent.flags & ts.NodeFlags.OptionalChain);
  const isStraight =
    ts.isBlock(parent) || ts.isExpressionStatement(parent) || ts.isReturnStatement(parent) || ts.isVariableStatement(parent);
  const isDefault = ts.isParameterDeclaration(parent) || ts.isBindingElement(parent);
  return isStraight || !(ts.isStatement(parent) || isDefault || ts.isDecorator(parent) || isFunction(parent) || isClass(parent));
}

/** The accesses and constructions of a member that happen each time it runs, before it can return or wait. */
function surelyRun(member: Node): Node[] {
  if (isFunction(member) && member.asteriskToken) return [];
  const end = Math.min(...nodesOfKind(member, ...EXITS).map((exit) => exit.end), member.end);
  const isSure = (node: Node): boolean =>
    node.parent === member ? !ts.isParameterDeclaration(node) : isAlwaysEntered(node, node.parent) && isSure(node.parent);
  return nodesOfKind(member, SyntaxKind.PropertyAccessExpression, SyntaxKind.NewExpression).filter(
    (node) => node.end <= end && isSure(node),
  );
}

/** Which side of the class an expression is: the class itself, or an instance that it is making. */
function sideOf(cls: ClassInfo, expression: Node): "static" | "instance" | undefined {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return lookUp(node.text, node).includes(cls.node) ? "static" : undefined;
  const owner = node.kind === SyntaxKind.ThisKeyword ? thisOwner(node) : undefined;
  return owner?.parent === cls.node ? (isStatic(owner) ? "static" : "instance") : undefined;
}

/** The members that an access or a construction goes on to run. */
function enteredBy(cls: ClassInfo, node: Node): Node[] {
  const members = [...cls.node.members];
  const side = ts.isNewExpression(node) || isAccess(node) ? sideOf(cls, node.expression) : undefined;
  if (!side) return [];
  if (!isAccess(node))
    return members.filter((one) => ts.isConstructorDeclaration(one) || (ts.isPropertyDeclaration(one) && !isStatic(one)));
  const isCalled = ts.isCallExpression(node.parent) && node.parent.expression === node;
  const runs = (one: Node): boolean => (ts.isGetAccessorDeclaration(one) ? !isWritten(node) : isCalled && ts.isMethodDeclaration(one));
  return members.filter(
    (one) => nameOf(one) === accessedKey(node) && isStatic(one) === (side === "static") && runs(one) && decoratorsOf(one).length === 0,
  );
}

function staticReadsFrom(cls: ClassInfo, field: Node): AccessNode[] {
  const reached = new Set([field]);
  for (const member of reached) for (const node of surelyRun(member)) for (const next of enteredBy(cls, node)) reached.add(next);
  // `tsc` reports a read in the initializer itself.
  const judged = [...reached].filter((member) => member !== field || cls.javascript);
  return judged
    .flatMap(surelyRun)
    .filter(isAccess)
    .filter((access) => sideOf(cls, access.expression) === "static" && !isWritten(access));
}

export function earlyStaticReads(cls: ClassInfo): EarlyRead[] {
  const fields = staticsOf(cls.node)
    .filter(ts.isPropertyDeclaration)
    .filter(({ initializer }) => initializer);
  const found = new Map<Node, EarlyRead>();
  fields.slice(0, -1).forEach((field, index) => {
    for (const read of staticReadsFrom(cls, field)) {
      const name = accessedKey(read) ?? "";
      const late = fields.slice(index + 1).find((one) => nameOf(one) === name);
      if (!late || found.has(late) || accessesIn(cls.node, name).some(isWritten)) continue;
      const mayInherit =
        cls.base && (!cls.transparent || cls.lineage.slice(1).some(({ node }) => staticsOf(node).some((one) => nameOf(one) === name)));
      const use = useOf(cls, read);
      if (mayInherit || use === "tested") continue;
      const causes = [causeAt(field.name, "this runs as the class is defined"), causeAt(late.name, "it gets its value only here")];
      found.set(late, {
        name,
        location: locate(read),
        sees: "nothing",
        throws: use === "throws",
        causes,
        likely: true,
        moment: `while '${cls.name}' is defined`,
        help: `Declare '${name}' above '${nameOf(field)}'.`,
      });
    }
  });
  return [...found.values()];
}
