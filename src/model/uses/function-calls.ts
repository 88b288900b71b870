// Finds the calls of functions that take a class or an instance first.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { type Forced, idOf } from "../../evaluate/values.js";
import { argumentsOf, locate, nameOf } from "../../program/syntax.js";
import { exportAmong, type LibraryTransform } from "../../transforms/registry.js";
import { declaredShapeOf } from "../declared/shape.js";
import { librariesOf } from "../library/shape.js";
import type { Model } from "../model.js";
import type { CallModel } from "../types.js";
import { newCall } from "./call-site.js";
import { factoryClassOf, makesClassesFromKeys } from "./factory-classes.js";
import { hasHelperFunctions, libraryFunctionNames } from "./function-names.js";
import { targetOf } from "./library-calls.js";
import { receiverOf } from "./receivers.js";
import { type CallUse, asCall, specFor, libraryCall, declaredUse } from "./call-specs.js";

export function libraryFunction(model: Model, node: ts.CallExpression, library: LibraryTransform, name: string): CallModel | undefined {
  const spec = specFor(library, name, "first-argument", node);
  const [first] = argumentsOf(node);
  const cls =
    spec && first ? (spec.role === "copier" ? receiverOf(model, first)?.cls : model.classOfValue(model.linker.valueOf(first))) : undefined;
  const applies =
    cls && model.isChecked(cls) && (library.propertiesAreFields || librariesOf(cls).some((one) => one.model === library.model));
  return applies ? libraryCall(model, node, name, "first-argument", targetOf(cls, library)) : undefined;
}

function helperFunction(model: Model, node: ts.CallExpression, callee: Forced): CallUse | undefined {
  const id = idOf(callee);
  const spec = id === undefined ? undefined : model.declaredTransforms.flatMap(({ calls }) => calls).find((one) => one.id === id);
  const [first] = argumentsOf(node);
  if (!spec || !first || ts.isSpreadElement(first)) return undefined;
  const instance = spec.role === "factory" ? undefined : receiverOf(model, first);
  const cls = instance?.cls ?? model.classOfValue(model.linker.valueOf(first));
  if (!cls || !model.isChecked(cls)) return undefined;
  if (declaredShapeOf(cls)) return instance || spec.role === "factory" ? declaredUse(node, spec, cls, first) : undefined;
  const unknownDecorator = cls.lineage.some(({ decoration }) =>
    decoration.applications.some(({ root }) => root.kind === "unknown" || "importedFrom" in root),
  );
  const mayBeDataClass =
    unknownDecorator ||
    cls.foundation?.kind === "unknown" ||
    (cls.foundation && "importedFrom" in cls.foundation) ||
    (instance && !instance.exact && model.subclassesOf(cls).some(declaredShapeOf));
  return mayBeDataClass ? undefined : { call: { ...newCall(node, cls.name), notADataclass: { name: cls.name, location: locate(first) } } };
}

export function isPlainName(node: Node): boolean {
  return ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression));
}

export function functionCall(model: Model, node: ts.CallExpression, target: Node): CallUse | undefined {
  const mayMatter =
    hasHelperFunctions(model) ||
    model.presentLibraries.some(makesClassesFromKeys) ||
    libraryFunctionNames(model).has(ts.isIdentifier(target) ? target.text : (nameOf(target) ?? ""));
  if (!mayMatter || !isPlainName(target)) return undefined;
  const callee = model.linker.valueOf(target);
  for (const library of model.registry.librariesOf(callee)) {
    const name = exportAmong(
      callee,
      library.calls.filter(({ subject }) => subject === "first-argument").flatMap(({ names }) => names),
    );
    if (name) return asCall(libraryFunction(model, node, library, name));
  }
  return asCall(libraryCall(model, node, "()", "class", factoryClassOf(model, callee))) ?? helperFunction(model, node, callee);
}
