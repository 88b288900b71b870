// Finds the calls of functions that take a class or an instance first.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { type Forced, idOf } from "../../evaluate/values.js";
import { declaredShapeOf } from "../../model/declared/shape.js";
import { librariesOf } from "../../model/library/shape.js";
import type { Model } from "../../model/model.js";
import type { CallModel } from "../../model/types.js";
import { factoryClassOf, makesClassesFromKeys } from "../../model/uses/factory-classes.js";
import { targetOf } from "../../model/uses/library-target.js";
import { receiverOf } from "../../model/uses/receivers.js";
import { argumentsOf, locate } from "../../program/syntax.js";
import type { CallSpec } from "../../transforms/record/calls.js";
import { exportAmong } from "../../transforms/registry.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { memoize } from "../../workspace/memo.js";
import { newCall } from "./call-site.js";
import { asCall, type CallUse, declaredUse, libraryCall, specFor } from "./call-specs.js";

const functionsOf = memoize(({ calls }: LibraryTransform): string[] =>
  calls.filter(({ subject }) => subject === "function").flatMap(({ names }) => names),
);

/** The names under which the project may call a library's function that takes a class. */
export const libraryFunctionNames = (model: Model): string[] =>
  model.presentLibraries.flatMap(functionsOf).flatMap((name) => [...model.project.index.aliasesOf(name)]);

/** Whether a marker or the settings list a function that takes a data class. */
export const hasHelperFunctions = memoize((model: Model): boolean =>
  model.declaredTransforms.some(({ calls }) => calls.some(({ id }) => id)),
);

/** Its first argument is an instance, and not a class. */
export const isGivenInstance = (spec: CallSpec | undefined): boolean =>
  spec?.role === "copier" || (spec?.fillsInstance === true && spec.values === 1);

export function libraryFunction(
  model: Model,
  node: ts.CallExpression,
  library: LibraryTransform,
  name: string,
  subject: "function" | "manager",
): CallModel | undefined {
  const spec = specFor(library, name, subject, node);
  const [first] = argumentsOf(node);
  const cls =
    spec && first ? (isGivenInstance(spec) ? receiverOf(model, first)?.cls : model.classOfValue(model.linker.valueOf(first))) : undefined;
  const applies =
    cls && model.isChecked(cls) && (library.fields.everyProperty || librariesOf(cls).some((one) => one.model === library.model));
  return applies ? libraryCall(model, node, name, subject, targetOf(cls, library)) : undefined;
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
    hasHelperFunctions(model) || model.presentLibraries.some((library) => makesClassesFromKeys(library) || functionsOf(library).length > 0);
  if (!mayMatter || !isPlainName(target)) return undefined;
  const callee = model.linker.valueOf(target);
  for (const library of model.registry.librariesOf(callee)) {
    const name = exportAmong(callee, functionsOf(library));
    if (name) return asCall(libraryFunction(model, node, library, name, "function"));
  }
  return asCall(libraryCall(model, node, "()", "class", factoryClassOf(model, callee))) ?? helperFunction(model, node, callee);
}
