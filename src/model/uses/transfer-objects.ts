// Objects that carry values to a library's class without being an instance of it.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { isModified, isReassigned, isWritten, lookUp } from "../../program/scope.js";
import { enclosing, isFunction, unwrap } from "../../program/syntax.js";
import { matches } from "../../transforms/facts.js";
import { REQUEST_VALUES } from "../../transforms/libraries/requests.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { librariesOf } from "../library/shape.js";
import { accessesIn } from "./field-uses.js";
import type { Given, GivenKey } from "./given-keys.js";
import type { LibraryTarget } from "./library-target.js";
import { originOf } from "./receivers.js";

/** A parameter or a constant whose object is as its caller or its initializer made it. */
export function isUntouched(expression: Node): boolean {
  const node = unwrap(expression);
  const [declaration] = ts.isIdentifier(node) ? lookUp(node.text, node) : [];
  return declaration !== undefined && !isReassigned(declaration) && !isModified(declaration);
}

/** `request.body`, where the request is a parameter. */
function isRequestValue(origin: Node): boolean {
  if (!ts.isPropertyAccessExpression(origin) || !REQUEST_VALUES.includes(origin.name.text)) return false;
  let root = unwrap(origin.expression);
  while (ts.isPropertyAccessExpression(root)) root = root.expression;
  return ts.isIdentifier(root) && lookUp(root.text, root).some(ts.isParameterDeclaration);
}

/** What a client sent, and no type describes, may have any field that the function does not set itself. */
export function sentValues({ owner, fields, library }: LibraryTarget, argument: Node): Given | undefined {
  const origin = originOf(argument);
  if (!owner || !isRequestValue(origin) || !owner.model.types.isUnknowable(owner.model.types.at(origin))) return undefined;
  const fn = enclosing(origin, isFunction)!;
  const sent = fields.filter(
    ({ name, facts }) => !(library.saving && matches(facts, library.saving.primaryKey)) && !accessesIn(fn, name).some(isWritten),
  );
  return {
    keys: new Map(sent.map(({ name }) => [name, { node: argument, expression: origin, certain: false }])),
    open: true,
    byType: false,
  };
}

/** The result of a call or a property is more often an instance, and not worth a question to the compiler. */
export const mayBeTransferObject = memoize((argument: Node): boolean => {
  const origin = originOf(argument);
  return ts.isObjectLiteralExpression(origin) || isRequestValue(origin) || (ts.isIdentifier(origin) && isUntouched(origin));
});

const isStoredClass = (cls: ClassInfo): boolean => librariesOf(cls).some(({ saving }) => saving);

/** The type that names a key takes it from the class, as `Partial<Class>` does. */
export const isKeyOfClass = (cls: ClassInfo, { symbol }: GivenKey): boolean =>
  symbol?.declarations.some((handle) => cls.lineage.some(({ node }) => node === handle.resolve()?.parent)) ?? false;

export function isTransferObject({ cls, fields, library }: LibraryTarget, argument: Node, given: Given): boolean {
  if (ts.isObjectLiteralExpression(originOf(argument))) return true;
  if (!cls || given.keys.size === 0 || [...given.keys.values()].some((key) => isKeyOfClass(cls, key))) return false;
  if (given.instances) return given.instances.every((one) => !isStoredClass(one.cls) && !cls.inherits(one.cls));
  // An interface that has the primary key describes rows, and so it may stand for an instance.
  return !fields.some(({ name, facts }) => given.keys.has(name) && library.saving && matches(facts, library.saving.primaryKey));
}

/** Takes a class that exists to carry values to have just the properties that it declares. */
export function withClosedClasses(given: Given): Given {
  const isClosed = ({ cls, node }: { cls: ClassInfo; node: Node }): boolean =>
    cls.transparent && isUntouched(node) && !isStoredClass(cls) && cls.model.subclassesOf(cls).length === 0;
  return given.instances?.every(isClosed) ? { ...given, open: false } : given;
}
