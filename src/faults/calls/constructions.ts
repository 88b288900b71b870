// Finds what `new` and `super(…)` construct.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import type { Forced } from "../../evaluate/values.js";
import type { ClassInfo } from "../../model/class-info.js";
import { inferredCopies, timelineOf } from "../../model/construction/timeline.js";
import { constructorShapeOf, declaredShapeOf } from "../../model/declared/shape.js";
import { declaredClass } from "../../model/library/defined-classes.js";
import { librariesOf } from "../../model/library/shape.js";
import type { Model } from "../../model/model.js";
import type { CallModel } from "../../model/types.js";
import { factoryClassOf } from "../../model/uses/factory-classes.js";
import { givenKeys } from "../../model/uses/given-keys.js";
import { classShownBy } from "../../model/uses/handles.js";
import { targetOf } from "../../model/uses/library-target.js";
import { lookUp } from "../../program/scope.js";
import { argumentsOf, type CallNode, enclosing, isClass, isFunction, unwrap } from "../../program/syntax.js";
import { newCall } from "./call-site.js";
import { asCall, type CallUse, libraryCall, libraryCallOn, libraryClassMeantBy, specFor } from "./call-specs.js";
import { Binding } from "./declared-calls.js";
import { bindToCopies } from "./inferred-calls.js";
import { leftOutOfNew } from "./left-out-values.js";
import { typeQuestions } from "./mismatch.js";

/** `subclass` is the class whose constructor calls `super(…)`. */
function construction(node: CallNode, cls: ClassInfo, subclass?: ClassInfo): CallModel | undefined {
  const { types } = cls.model;
  if (!cls.model.isChecked(cls)) return undefined;
  const shape = constructorShapeOf(cls);
  if (shape) {
    const base = subclass && !subclass.node.typeParameters ? types.instanceOf(subclass.node)?.getBaseTypes()?.[0] : undefined;
    return new Binding(node, cls, shape, node.typeArguments ? types.at(node) : base).bindConstruction();
  }
  const ofLibrary =
    cls.lineage.some(({ ownConstructor }) => ownConstructor) || declaredShapeOf(cls) ? undefined : libraryCallOn(cls, node, "new", "class");
  // What a subclass passes up is checked where the subclass is constructed.
  const copies = ofLibrary || subclass ? [] : inferredCopies(timelineOf(cls));
  return ofLibrary ?? (copies.length > 0 ? bindToCopies(node, cls, timelineOf(cls), copies) : undefined);
}

function constructed(model: Model, callee: Node): { cls?: ClassInfo; value: Forced } {
  const value = model.linker.valueOf(callee);
  const isThis = unwrap(callee).kind === SyntaxKind.ThisKeyword;
  // A function that is not followed but returns its argument's type, as `register(Class)` does.
  const [signature] =
    value.kind === "call" && value.args.some(({ kind }) => kind !== "primitive") && model.usesDeclaredTransforms
      ? model.types.at(callee).getConstructSignatures()
      : [];
  return { value, cls: isThis ? undefined : (model.classOfValue(value) ?? (signature && model.classOfType(signature.getReturnType()))) };
}

/** A class in a parameter or a local variable is mostly known only by its type. */
export function calleeToAskAbout(model: Model, { expression }: ts.NewExpression): Node | undefined {
  const mayMatter = ts.isIdentifier(expression) && model.presentLibraries.some(({ saving }) => saving);
  const [declaration] = mayMatter ? lookUp(expression.text, expression) : [];
  return declaration && !isClass(declaration) && enclosing(declaration, isFunction) ? expression : undefined;
}

/** The values that a construction writes out, and their fields, whose types its check will want. */
export function valuesToAskAbout(model: Model, node: ts.NewExpression): Node[] {
  const literals = argumentsOf(node).filter(ts.isObjectLiteralExpression);
  const cls = literals.length > 0 ? model.classOfValue(model.linker.valueOf(node.expression)) : undefined;
  const checksTypes =
    cls && model.isChecked(cls) && (constructorShapeOf(cls) ?? inferredCopies(timelineOf(cls)).find(({ verbatim }) => verbatim));
  return checksTypes ? literals.flatMap((literal) => typeQuestions(cls, givenKeys(model, literal).keys)) : [];
}

function constructionByNew(node: ts.NewExpression, cls: ClassInfo): CallModel | undefined {
  const call = construction(node, cls);
  const missing = !call?.missing && cls.model.isChecked(cls) ? leftOutOfNew(cls, node) : undefined;
  return missing ? { ...(call ?? newCall(node, cls.name)), missing } : call;
}

/** A library's class that is not named by its declaration: it is defined by a call, injected, or taken from a registry. */
function indirectConstruction(model: Model, node: ts.NewExpression): CallModel | undefined {
  const reference = model.presentLibraries.some(({ saving }) => saving) ? libraryClassMeantBy(model, node.expression) : undefined;
  const cls = declaredClass(reference?.owner);
  if (cls && reference?.by !== "name") return constructionByNew(node, cls);
  return reference && !cls?.ownConstructor ? libraryCallOn(reference.owner, node, "new", "class", reference.by === "name") : undefined;
}

/** `new Model(values)`, where the model is an object that stands for a class. */
function constructionByHandle(model: Model, node: ts.NewExpression, callee: Forced): CallModel | undefined {
  if (callee.kind === "global") return undefined;
  for (const library of model.presentLibraries.filter((one) => specFor(one, "new", "handle", node))) {
    const handle = model.types.at(node.expression);
    const made = handle.getConstructSignatures()[0]?.getReturnType();
    const cls = made && model.isLibraryInstance(made) ? classShownBy(model, library, handle) : undefined;
    if (cls && model.isChecked(cls) && librariesOf(cls).some((one) => one.model === library.model))
      return libraryCall(model, node, "new", "handle", targetOf(cls, library));
  }
  return undefined;
}

export function useOfNew(model: Model, node: ts.NewExpression): CallUse | undefined {
  const { cls, value } = constructed(model, node.expression);
  if (cls) return asCall(constructionByNew(node, cls));
  return asCall(
    libraryCall(model, node, "new", "class", factoryClassOf(model, value)) ??
      constructionByHandle(model, node, value) ??
      indirectConstruction(model, node),
  );
}

export function useOfSuper(model: Model, node: ts.CallExpression): CallUse | undefined {
  const declaration = enclosing(node, isClass);
  const subclass = declaration && model.classOfNode(declaration);
  return asCall(
    subclass?.parent && !subclass.pastLimit && constructorShapeOf(subclass.parent)
      ? construction(node, subclass.parent, subclass)
      : undefined,
  );
}
