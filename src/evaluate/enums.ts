import * as ts from "typescript/ast";
import { nameOf, unwrap } from "../program/syntax.js";
import { type Forced, primitive, type Primitive } from "./values.js";

function constantOf(declaration: ts.EnumDeclaration, name: string): Primitive | undefined {
  let previous: string | number | undefined = -1;
  for (const member of declaration.members) {
    const written = member.initializer && unwrap(member.initializer);
    if (!written) previous = typeof previous === "number" ? previous + 1 : undefined;
    else if (ts.isStringLiteral(written)) previous = written.text;
    else previous = ts.isNumericLiteral(written) ? Number(written.text) : undefined;
    if (nameOf(member) === name) return previous === undefined ? undefined : primitive(previous);
  }
  return undefined;
}

/** The value of an enum's member, for a comparison. Everywhere else a member is known by its name. */
export function enumConstant(value: Forced): Primitive | undefined {
  if (value.kind !== "named" || value.parent?.kind !== "named") return undefined;
  const declaration = value.parent.declarations?.find(ts.isEnumDeclaration);
  return declaration && constantOf(declaration, value.name);
}
