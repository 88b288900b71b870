// The options of a class that are not written directly in a decorator's argument.
import * as ts from "typescript/ast";
import { staticMember, staticsOf } from "../../evaluate/statics.js";
import { force, type Forced, UNDEFINED, UNKNOWN, type Value } from "../../evaluate/values.js";
import { indexOfTree } from "../../program/index/file-index.js";
import { contains, isStatic, nameOf, unwrap } from "../../program/syntax.js";
import { combine, type Facts, optionFacts, PRESENT } from "../../transforms/facts.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";

/** The options of some facts, and those in the objects that the record names, at any depth. */
export function withNestedOptions({ fields }: LibraryTransform, outer: Facts): Facts {
  return (fields.optionsIn ?? []).reduce<Facts>((facts, option) => combine(facts, (name) => optionFacts([facts(option)])(name)), outer);
}

export const nestedOptionFacts = (library: LibraryTransform, args: readonly Value[]): Facts =>
  withNestedOptions(library, optionFacts(args));

/** The values in `Class.name = …` beside the declaration. */
export function assignedStatics({ model, node }: ClassInfo, name: string): ts.Node[] {
  const isClassItself = (receiver: ts.Node): boolean =>
    unwrap(receiver).kind === ts.SyntaxKind.ThisKeyword
      ? [...node.members].some((member) => (isStatic(member) || ts.isClassStaticBlockDeclaration(member)) && contains(member, receiver))
      : model.classOfValue(model.linker.valueOf(receiver))?.node === node;
  return indexOfTree(node.getSourceFile())
    .writes((key) => key === name)
    .filter(({ expression }) => isClassItself(expression))
    .flatMap(({ parent }) =>
      ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken ? [parent.right] : [],
    );
}

/** The value of a static property or getter, from the nearest class that has one. */
export function staticValue(cls: ClassInfo, name: string): Forced {
  const { linker } = cls.model;
  for (const layer of cls.lineage) {
    const assigned = assignedStatics(layer, name);
    if (assigned.length > 0) return assigned.length === 1 ? linker.valueOf(assigned[0]) : UNKNOWN;
    if (!staticsOf(layer.node).some((member) => nameOf(member) === name)) continue;
    const value = force(staticMember(linker.pureRun(), cls.value, name, layer.node));
    return value === UNKNOWN ? PRESENT : value;
  }
  return UNDEFINED;
}

/** The class options that a library reads from static properties. */
export const staticOptions =
  (cls: ClassInfo, { fields }: LibraryTransform): Facts =>
  (name) =>
    fields.staticOptions?.some((option) => option === name) ? staticValue(cls, name) : UNDEFINED;
