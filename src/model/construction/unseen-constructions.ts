// Evidence that a key is passed to a class which only generic code constructs, such as a store that is given the class.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { isCall, wrapped } from "../../program/syntax.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { MemberInfo } from "../members.js";

/** Whether an expression is an argument, or an item or a property of a literal that is one. */
function isPassed(expression: Node): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (isCall(parent)) return parent.expression !== node;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node && isPassed(parent.parent);
  return ts.isArrayLiteralExpression(parent) && isPassed(parent);
}

const isHandedOver = memoize((cls: ClassInfo): boolean => {
  const { project, linker } = cls.model;
  return project.index
    .mentions(cls.name, { seeing: cls.file })
    .some((mention) => isPassed(mention) && cls.model.classOfValue(linker.valueOf(mention)) === cls);
});

/** An entry for a field, in an argument whose type is made from the class, as `Partial<T>` is. */
export function placeThatPassesAsData(cls: ClassInfo, member: MemberInfo): Node | undefined {
  if (!isHandedOver(cls)) return undefined;
  const { project, types } = cls.model;
  const isTheField = (entry: Node): boolean => {
    const expected = types.checker.getContextualType(entry.parent as ts.Expression);
    const symbols = expected ? types.present(expected).map((type) => types.propertySymbol(type, member.name)) : [];
    return symbols.some((symbol) => symbol?.declarations.some((declaration) => declaration.resolve() === member.node));
  };
  return project.index.entries(member.name, { seeing: cls.file }).find((entry) => isPassed(entry.parent) && isTheField(entry));
}
