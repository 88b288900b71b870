// A spread or a clone takes an instance's own properties, and leaves behind what lives on the prototype.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import type { ClassInfo } from "../model/class-info.js";
import { isStore } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import { hasAccessor, libraryOfShape } from "../model/library/shape.js";
import { birthOf, isLoadedWhole, isMadePlain } from "../model/life/birth.js";
import { usesOfCopy } from "../model/life/copy-reads.js";
import { isLibraryMethod } from "../model/library/exports.js";
import type { Model } from "../model/model.js";
import { causeAt } from "../model/places.js";
import { prototypeOf } from "../model/prototype-members.js";
import { fieldNamed } from "../model/shape.js";
import { shapesOf } from "../model/shapes.js";
import type { LostMember } from "../model/types.js";
import { type Receiver, receiverOf } from "../model/uses/receivers.js";
import { indexOfTree } from "../program/index/file-index.js";
import { isGlobalMember, isWritten, lookUp } from "../program/scope.js";
import { argumentsOf, keyText, locate, nameOf, unwrap } from "../program/syntax.js";
import { isTypeChecked } from "../program/type-checking.js";
import type { LibraryTransform } from "../transforms/transform.js";

interface CopySite {
  copy: Node;
  /** The objects whose own properties it gets. */
  sources: Node[];
  /** The keys that it is given by name, or is left without on purpose. */
  named: (string | undefined)[];
  /** The compiler knows that such a copy has no methods or accessors. */
  typedRightly: boolean;
}

function ofLiteral(literal: ts.ObjectLiteralExpression): CopySite {
  const entries = [...literal.properties];
  const sources = entries.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
  return { copy: literal, sources, named: entries.filter((entry) => !ts.isSpreadAssignment(entry)).map(nameOf), typedRightly: true };
}

function ofRest(rest: ts.BindingElement): CopySite[] {
  const { initializer } = rest.parent.parent as ts.VariableDeclaration;
  const named = [...(rest.parent as ts.BindingPattern).elements]
    .filter(ts.isBindingElement)
    .map(({ propertyName, name }) => keyText(propertyName ?? name));
  return initializer && ts.isObjectBindingPattern(rest.parent) ? [{ copy: rest, sources: [initializer], named, typedRightly: true }] : [];
}

function ofCall(call: ts.CallExpression): CopySite[] {
  const [first, ...others] = argumentsOf(call);
  const isClone =
    ts.isIdentifier(call.expression) && call.expression.text === "structuredClone" && lookUp("structuredClone", call).length === 0;
  if (first && isClone) return [{ copy: call, sources: [first], named: [], typedRightly: false }];
  const isOntoLiteral = first && ts.isObjectLiteralExpression(unwrap(first)) && isGlobalMember(call.expression, "Object", "assign");
  return isOntoLiteral ? [{ copy: call, sources: [first, ...others], named: [], typedRightly: false }] : [];
}

function copySitesIn(tree: ts.SourceFile): CopySite[] {
  const index = indexOfTree(tree);
  const { spreads } = index;
  const literals = new Set(spreads.filter(ts.isSpreadAssignment).map(({ parent }) => parent as ts.ObjectLiteralExpression));
  return [
    ...[...literals].filter((literal) => !isWritten(literal)).map(ofLiteral),
    ...spreads.filter(ts.isBindingElement).flatMap(ofRest),
    ...index.callsOf("assign", "structuredClone").flatMap(ofCall),
  ];
}

function becomesOwn(cls: ClassInfo, key: string, isMethod: boolean): boolean {
  // The constructor of a class that only describes a schema does not run.
  if (shapesOf(cls).some(({ transform }) => transform.schema)) return false;
  const { steps, complete } = timelineOf(cls);
  // Code that is handed the instance may bind its methods.
  const mayBind = (step: (typeof steps)[number]): boolean =>
    step.kind === "observe" || step.kind === "copy" || (step.kind === "escape" && step.to === "function");
  return (
    !complete ||
    steps.some((step) => (isStore(step) ? step.key === key && (isMethod || step.kind === "define") : isMethod && mayBind(step)))
  );
}

type Left = Pick<LostMember, "kind" | "likely" | "library">;

/** A class that extends the library's own gives that type to its plain copies too, so there only the birth tells. */
function isDocument({ model, node }: ClassInfo, library: LibraryTransform, source: Node): boolean {
  const birth = birthOf(source);
  if (!model.isLibraryInstance(model.types.at(source).getNonNullableType()) || isMadePlain(library, birth)) return false;
  return !model.isLibraryInstance(model.types.at(node)) || ts.isNewExpression(birth) || isLoadedWhole(model, library, birth);
}

/** A library's raw rows have its class's type, so only an instance that was seen being made or loaded counts. */
function byLibrary({ cls, exact, origin }: Receiver, source: Node, key: string): Left | undefined {
  for (const shape of shapesOf(cls)) {
    const [library, field] = [libraryOfShape(shape), fieldNamed(shape, key)];
    if (library?.schema && field && isDocument(cls, library, source))
      return { kind: "field", library: library.name, likely: !ts.isNewExpression(origin) };
    if (!library || !field || !hasAccessor(shape, field)) continue;
    const birth = birthOf(source);
    const makers = library.calls.filter(({ plain, subject }) => !plain && subject === "class").flatMap(({ names }) => names);
    const isInstance =
      exact ||
      origin.kind === SyntaxKind.ThisKeyword ||
      !library.saving ||
      isLoadedWhole(cls.model, library, birth) ||
      isLibraryMethod(cls.model, birth, makers);
    return isInstance ? { kind: "field", library: library.name } : undefined;
  }
  return undefined;
}

function asWritten({ cls, exact, origin }: Receiver, key: string): Left | undefined {
  const member = cls.lineage.map((layer) => prototypeOf(layer).get(key)).find(Boolean);
  const isOwnBelow = !exact && cls.model.subclassesOf(cls).some((subclass) => subclass.find(key));
  if (!member || isOwnBelow || key in Object.prototype) return undefined;
  const kind = member.kind === "method" ? "method" : member.kind === "value" ? "field" : "getter";
  return { kind, likely: !exact && origin.kind !== SyntaxKind.ThisKeyword };
}

function mayHaveKey({ types }: Model, source: Node, key: string): boolean {
  const mayHave = (type: ReturnType<typeof types.at>): boolean =>
    types.isUnknowable(type) || type.getIndexInfos().length > 0 || types.propertySymbol(type, key) !== undefined;
  const literal = unwrap(source);
  const isEmpty = ts.isObjectLiteralExpression(literal) && literal.properties.length === 0;
  return !isEmpty && types.present(types.at(source)).some(mayHave);
}

function isReportedByTsc({ project, types }: Model, read: Node, key: string): boolean {
  const type = types.at(ts.isBindingElement(read) ? read.parent : (read as ts.PropertyAccessExpression).expression);
  return isTypeChecked(project, read) && !types.present(type).some((one) => types.isUnknowable(one) || types.propertySymbol(one, key));
}

function lostAt(model: Model, { copy, sources, named, typedRightly }: CopySite): LostMember[] {
  const uses = named.includes(undefined) ? undefined : usesOfCopy(model, copy);
  const reads = uses && !uses.open ? uses.reads.filter(({ key }) => !named.includes(key) && !uses.written.has(key)) : [];
  const instances = reads.length > 0 ? sources.filter((source) => !ts.isObjectLiteralExpression(unwrap(source))) : [];
  return instances.flatMap((source) => {
    const receiver = receiverOf(model, source);
    for (const { key, node } of receiver ? reads : []) {
      const left = byLibrary(receiver!, source, key) ?? asWritten(receiver!, key);
      if (!left || becomesOwn(receiver!.cls, key, !left.library && left.kind !== "getter")) continue;
      if (sources.some((other) => other !== source && mayHaveKey(model, other, key))) continue;
      if (typedRightly && isReportedByTsc(model, node, key)) continue;
      return [
        {
          ...left,
          name: key,
          className: receiver!.cls.name,
          location: locate(source),
          cause: causeAt(node, "it is read from the copy here"),
        },
      ];
    }
    return [];
  });
}

/** One finding for each copy: the first member that it is missed for. */
export const lostOnCopyIn = (model: Model, tree: ts.SourceFile): LostMember[] => copySitesIn(tree).flatMap((site) => lostAt(model, site));
