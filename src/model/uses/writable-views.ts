// Whether instances are known by a type that lets its holder assign a key, though the class says `readonly`.
import * as ts from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Type } from "../../program/types.js";
import type { ClassInfo } from "../class-info.js";
import { lifeOf } from "../life/walk.js";
import { constructionsOfClass } from "./class-mentions.js";

const implementedBy = ({ model, node }: ClassInfo): Type[] =>
  [...(node.heritageClauses ?? [])]
    .filter(({ token }) => token === SyntaxKind.ImplementsKeyword)
    .flatMap(({ types }) => [...types].map((type) => model.types.at(type)));

/** The types under which new instances are returned or kept. */
function givenAwayAs(cls: ClassInfo): Type[] {
  const ends = constructionsOfClass(cls).flatMap((origin) => lifeOf(cls, origin).filter(({ kind }) => kind === "lost"));
  return ends.flatMap(({ node }) => (ts.isExpression(node) && cls.model.types.checker.getContextualType(node)) || []);
}

export function hasWritableView(cls: ClassInfo, key: string): boolean {
  const { types } = cls.model;
  const family = [cls, ...cls.model.subclassesOf(cls)];
  const allowsWrite = (type: Type): boolean =>
    types.present(type).some((one) => {
      const symbol = types.propertySymbol(one, key);
      return symbol !== undefined && !types.checker.isReadonlySymbol(symbol);
    });
  return (
    family.flatMap(implementedBy).some((type) => types.isUnknowable(type) || allowsWrite(type)) ||
    family.flatMap(givenAwayAs).some(allowsWrite)
  );
}
