import type { Expression, Node } from "typescript/ast";
import type { ClassInfo } from "../../model/class-info.js";
import { typedNameOf } from "../../model/declared/field-types.js";
import type { Model } from "../../model/model.js";
import type { Cause, TypeMismatch } from "../../model/types.js";
import { isUndefinedLiteral, type Passed } from "../../model/uses/given-keys.js";
import { fits, overlaps, typeFits } from "../../program/fit.js";
import { locate, unwrap } from "../../program/syntax.js";
import { isTypeChecked } from "../../program/type-checking.js";
import type { Type } from "../../program/types.js";

export const typeOfPassed = ({ types }: Model, { expression, type }: Passed): Type | undefined =>
  type?.() ?? (expression && types.at(expression));

export const isExplicitlyUndefined = ({ expression }: Passed): boolean =>
  expression !== undefined && isUndefinedLiteral(unwrap(expression));

/** The nodes whose types are wanted to compare some values with their fields. Asking for them together is far cheaper. */
export function typeQuestions(cls: ClassInfo, values: Iterable<readonly [field: string, value: Passed]>): Node[] {
  return [...values].flatMap(([name, { expression }]) => {
    const field = typedNameOf(cls, name);
    return field && expression ? [field, expression] : [];
  });
}

/** The parameter's own type refuses the value, so `tsc` reports it or was told to expect it. */
export function isRefusedByParameter({ types, project }: Model, { expression }: Passed): boolean {
  const expected = expression && isTypeChecked(project, expression) && types.checker.getContextualType(expression as Expression);
  return expected ? !fits(types, expression, expected) : false;
}

export interface Expectation {
  name: string;
  type: Type;
  cause: Cause;
  /** `undefined` stands for leaving the field out. */
  mayBeLeftOut: boolean;
  /** Only a value that cannot have the type counts, since nothing was declared. */
  lenient?: boolean;
}

export function mismatchOf(
  model: Model,
  passed: Passed,
  { name, type: expected, cause, mayBeLeftOut, lenient }: Expectation,
): TypeMismatch | undefined {
  const { types } = model;
  const given = typeOfPassed(model, passed);
  if (!given || (passed.expression ? fits(types, passed.expression, expected) : typeFits(types, given, expected))) return undefined;
  const defined = types.alternatives(given).filter((one) => !types.mayBeUndefined(one));
  if (mayBeLeftOut && defined.every((one) => typeFits(types, one, expected))) return undefined;
  // A brand exists only in the type, so the plain value works.
  const isBranded = types.present(expected).some((one) => one.isIntersectionType());
  if (lenient && overlaps(types, isBranded ? types.checker.getBaseTypeOfLiteralType(given) : given, expected)) return undefined;
  const shown = types.present(expected).some((one) => one.isLiteralType() && !one.isBooleanLiteralType())
    ? types.print(given)
    : types.printWidened(given);
  return { name, location: locate(passed.node), given: shown, expected: types.print(expected), reason: "type", cause };
}

/** For a copy that stores whatever it is given. */
export function undefinedOverDefault(model: Model, passed: Passed, { name, type: expected, cause }: Expectation): TypeMismatch | undefined {
  const { types } = model;
  const given = passed.expression && typeOfPassed(model, passed);
  if (!given || !types.mayBeUndefined(given) || typeFits(types, types.checker.getUndefinedType(), expected)) return undefined;
  const likely = !isExplicitlyUndefined(passed);
  return {
    name,
    location: locate(passed.node),
    given: types.printWidened(given),
    expected: types.print(expected),
    reason: "undefined-replaces-default",
    cause,
    likely,
  };
}
