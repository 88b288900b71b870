// Finds the calls of methods that construct, copy or compare instances.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { staticsOf } from "../../evaluate/statics.js";
import type { ClassInfo } from "../../model/class-info.js";
import { factoryTimelineOf, inferredCopies } from "../../model/construction/timeline.js";
import { declaredShapeOf } from "../../model/declared/shape.js";
import { declaredClass } from "../../model/library/defined-classes.js";
import { ownerOfMethod } from "../../model/library/exports.js";
import { staticReceiver } from "../../model/library/key-sources.js";
import { librariesOf } from "../../model/library/shape.js";
import { classAtBirth } from "../../model/life/birth.js";
import type { Model } from "../../model/model.js";
import { shapesOf } from "../../model/shapes.js";
import type { CallModel } from "../../model/types.js";
import { factoryClassOfInstance, makesClassesFromKeys } from "../../model/uses/factory-classes.js";
import { classShownBy } from "../../model/uses/handles.js";
import { targetOf } from "../../model/uses/library-target.js";
import { receiverOf } from "../../model/uses/receivers.js";
import { accessedKey, argumentsOf, calleeName, nameOf, unwrap } from "../../program/syntax.js";
import type { Type } from "../../program/types.js";
import type { CallSpec } from "../../transforms/record/calls.js";
import type { LibraryTransform, Transform } from "../../transforms/transform.js";
import { memoize } from "../../workspace/memo.js";
import { asCall, type CallUse, declaredUse, libraryCall, libraryCallOn, libraryClassMeantBy, specFor } from "./call-specs.js";
import { functionCall, isGivenInstance, isPlainName, libraryFunction } from "./function-calls.js";
import { bindToCopies } from "./inferred-calls.js";

const overrides = (cls: ClassInfo, name: string, onClass: boolean, within: (layer: ClassInfo) => boolean): boolean =>
  cls.lineage.some(
    (layer) =>
      within(layer) &&
      !layer.ambient &&
      (onClass
        ? staticsOf(layer.node).some((member) => nameOf(member) === name)
        : layer.members.some((member) => member.name === name && member.form === "method")),
  );

function methodOn(
  node: ts.CallExpression,
  cls: ClassInfo,
  name: string,
  subject: "class" | "instance",
  receiver: Node,
): CallUse | undefined {
  if (!cls.model.isChecked(cls)) return undefined;
  const shape = declaredShapeOf(cls);
  const spec = shape && specFor(shape.transform, name, subject, node);
  if (spec)
    return overrides(cls, name, subject === "class", (layer) => declaredShapeOf(layer) !== undefined)
      ? undefined
      : declaredUse(node, spec, cls, receiver);
  const timeline = subject === "class" ? factoryTimelineOf(cls, name) : undefined;
  if (timeline)
    return inferredCopies(timeline).length > 0 ? { call: bindToCopies(node, cls, timeline, inferredCopies(timeline)) } : undefined;
  return overrides(cls, name, subject === "class", () => true) ? undefined : asCall(libraryCallOn(cls, node, name, subject));
}

/** The class that a handle such as a repository stands for: what its constructing method returns. */
function classOfHandle(model: Model, library: LibraryTransform, handle: Type): ClassInfo | undefined {
  if (library.model.recognise.handleShows) return classShownBy(model, library, handle);
  const maker = library.calls.find(({ subject, constructs }) => subject === "handle" && constructs)?.names[0];
  if (maker === undefined) return undefined;
  const { types } = model;
  const madeBy = (type: Type): Type | undefined =>
    types
      .property(type, maker)
      ?.getCallSignatures()
      .find(({ parameters }) => parameters.length === 0)
      ?.getReturnType();
  const generic = types.generic(handle);
  const ofGeneric = madeBy(generic);
  const position = types.typeArguments(generic).findIndex((parameter) => parameter === ofGeneric);
  const made = position >= 0 ? types.typeArguments(handle)[position] : madeBy(handle);
  return made && !made.isTypeParameter() ? model.classOfType(made) : undefined;
}

function classOfTypeArgument(model: Model, handle: Type): ClassInfo | undefined {
  const [argument] = model.types.typeArguments(handle);
  return argument && !argument.isTypeParameter() ? model.classOfType(argument) : undefined;
}

function methodOfLibraryObject(model: Model, node: ts.CallExpression, access: ts.PropertyAccessExpression): CallModel | undefined {
  const name = access.name.text;
  if (!model.presentLibraries.some((library) => specFor(library, name, "handle", node))) return undefined;
  const { type, libraries } = ownerOfMethod(model, access);
  for (const library of libraries) {
    const isGeneric = specFor(library, name, "handle", node)?.byTypeArgument;
    const cls = isGeneric ? classOfTypeArgument(model, type) : classOfHandle(model, library, type);
    if (cls && model.isChecked(cls) && librariesOf(cls).some((one) => one.model === library.model))
      return libraryCall(model, node, name, "handle", targetOf(cls, library));
  }
  return undefined;
}

/** `manager.create(Class, values)`. */
function methodGivenClass(model: Model, node: ts.CallExpression, access: ts.PropertyAccessExpression): CallModel | undefined {
  const name = access.name.text;
  const [first] = argumentsOf(node);
  const mayBeClass = first && (ts.isIdentifier(first) || ts.isPropertyAccessExpression(first));
  if (!mayBeClass || !model.presentLibraries.some((library) => specFor(library, name, "manager", node))) return undefined;
  const takesInstance = model.presentLibraries.some((library) => isGivenInstance(specFor(library, name, "manager", node)));
  if (!takesInstance && model.linker.valueOf(first).kind !== "class") return undefined;
  return ownerOfMethod(model, access)
    .libraries.map((library) => libraryFunction(model, node, library, name, "manager"))
    .find(Boolean);
}

/** A library's method on a class that is not named by its declaration, or on an instance that has no type. */
function indirectMethod(
  model: Model,
  node: ts.CallExpression,
  name: string,
  subject: "class" | "instance",
  receiver: Node,
): CallModel | undefined {
  if (receiver.kind === SyntaxKind.SuperKeyword || !model.presentLibraries.some((library) => specFor(library, name, subject, node)))
    return undefined;
  const reference = subject === "class" ? libraryClassMeantBy(model, receiver) : classAtBirth(model, receiver);
  const cls = declaredClass(reference?.owner);
  if (!reference || (cls && overrides(cls, name, subject === "class", () => true))) return undefined;
  return libraryCallOn(reference.owner, node, name, subject, reference.by === "name");
}

const transformsOf = memoize((model: Model): Transform[] => [...model.declaredTransforms, ...model.presentLibraries]);

export const methodNames = memoize((model: Model): Map<string, Set<CallSpec["subject"]>> => {
  const names = new Map<string, Set<CallSpec["subject"]>>();
  for (const spec of transformsOf(model).flatMap(({ calls }) => calls)) {
    for (const name of spec.names) names.set(name, new Set([...(names.get(name) ?? []), spec.subject]));
  }
  return names;
});

/** Whether some transform has a method of that name, and the call gives it values that can be checked. */
function isDescribed(model: Model, name: string, node: ts.CallExpression): boolean {
  const subjects = [...(methodNames(model).get(name) ?? [])];
  return transformsOf(model).some((transform) => subjects.some((subject) => specFor(transform, name, subject, node)));
}

function methodCall(
  model: Model,
  node: ts.CallExpression,
  access: ts.PropertyAccessExpression,
  isFactoryName: (name: string) => boolean,
): CallUse | undefined {
  const name = accessedKey(access) ?? "";
  const subjects = methodNames(model).get(name);
  if (!isFactoryName(name) && !isDescribed(model, name, node)) return undefined;
  const receiver = access.expression;
  const mayBeStatic = subjects?.has("class") || isFactoryName(name);
  const cls = mayBeStatic && isPlainName(unwrap(receiver)) ? staticReceiver(model, receiver) : undefined;
  if (cls) return methodOn(node, cls, name, "class", receiver);
  const instance = subjects?.has("instance") && receiver.kind !== SyntaxKind.SuperKeyword ? receiverOf(model, receiver) : undefined;
  if (instance && shapesOf(instance.cls).length > 0) return methodOn(node, instance.cls, name, "instance", receiver);
  const record =
    subjects?.has("instance") && model.presentLibraries.some(makesClassesFromKeys)
      ? factoryClassOfInstance(model, model.linker.valueOf(receiver))
      : undefined;
  if (record) return asCall(libraryCall(model, node, name, "instance", record));
  if (!subjects) return undefined;
  return asCall(
    methodGivenClass(model, node, access) ??
      methodOfLibraryObject(model, node, access) ??
      indirectMethod(model, node, name, "class", receiver) ??
      indirectMethod(model, node, name, "instance", receiver),
  );
}

/** The receiver whose type `useOfCall` will want, so that a file's questions can go in one request. */
export function receiverToAskAbout(model: Model, node: ts.CallExpression): Node | undefined {
  const { expression } = node;
  if (!ts.isPropertyAccessExpression(expression)) return undefined;
  const name = expression.name.text;
  const needsType = (library: LibraryTransform): boolean =>
    specFor(library, name, "handle", node) !== undefined ||
    (library.saving !== undefined && specFor(library, name, "class", node) !== undefined);
  return methodNames(model).has(name) && model.presentLibraries.some(needsType) ? expression.expression : undefined;
}

export interface CalledNames {
  /** Some class has a static method of that name that may be a factory. */
  isFactoryName(name: string): boolean;
  /** A function that takes a class or an instance may be called by that name. */
  isFunctionName(name: string): boolean;
}

export function useOfCall(model: Model, node: ts.CallExpression, names: CalledNames): CallUse | undefined {
  const target = unwrap(node.expression);
  const ofMethod = ts.isPropertyAccessExpression(target) ? methodCall(model, node, target, names.isFactoryName) : undefined;
  return ofMethod ?? (names.isFunctionName(calleeName(node) ?? "") ? functionCall(model, node, target) : undefined);
}
