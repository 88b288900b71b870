// Finds what each call in a file constructs or copies, and hands it to the matching check.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { staticsOf } from "../../project/evaluate/statics.js";
import { type Forced, idOf } from "../../project/evaluate/values.js";
import { memoize } from "../../project/memo.js";
import { accessedKey, argumentsOf, type CallNode, enclosing, isClass, locate, nameOf, unwrap } from "../../project/syntax.js";
import type { Type } from "../../project/types.js";
import { exportAmong, type LibraryTransform } from "../../transforms/registry.js";
import type { CallModel as CallSpec, Transform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { factoryTimelineOf, inferredCopies, timelineOf } from "../construction/timeline.js";
import { constructorShapeOf, declaredShapeOf } from "../declared/shape.js";
import { staticReceiver } from "../library/key-sources.js";
import { librariesOf } from "../library/shape.js";
import type { Model } from "../model.js";
import { shapesOf } from "../shapes.js";
import type { CallModel, ComparisonModel } from "../types.js";
import { newCall } from "./call-site.js";
import { comparedBy } from "./comparisons.js";
import { Binding } from "./declared-calls.js";
import { factoryClassOf, factoryClassOfInstance, makesClassesFromKeys } from "./factory-classes.js";
import { hasHelperFunctions, libraryFunctionNames } from "./function-names.js";
import { bindToCopies } from "./inferred-calls.js";
import { bindLibraryCall, hasCheckableValues, type LibraryTarget, targetOf } from "./library-calls.js";
import { receiverOf } from "./receivers.js";

export type CallUse = { call: CallModel } | { comparison: ComparisonModel };

const asCall = (call: CallModel | undefined): CallUse | undefined => call && { call };

function specFor({ calls }: Transform, name: string, subject: CallSpec["subject"], node: CallNode): CallSpec | undefined {
  return calls.find((spec) => spec.subject === subject && !spec.id && spec.names.includes(name) && hasCheckableValues(node, spec));
}

function libraryCall(model: Model, node: CallNode, name: string, subject: CallSpec["subject"], target: LibraryTarget | undefined): CallModel | undefined {
  const spec = target && specFor(target.library, name, subject, node);
  return target && spec && bindLibraryCall(model, node, spec, target);
}

function libraryCallOn(cls: ClassInfo, node: CallNode, name: string, subject: CallSpec["subject"]): CallModel | undefined {
  const library = librariesOf(cls).find((one) => specFor(one, name, subject, node));
  return library && libraryCall(cls.model, node, name, subject, targetOf(cls, library));
}

/** `subclass` is the class whose constructor calls `super(…)`. */
function construction(node: CallNode, cls: ClassInfo, subclass?: ClassInfo): CallModel | undefined {
  const { types } = cls.model;
  if (!cls.model.isChecked(cls)) return undefined;
  const shape = constructorShapeOf(cls);
  if (shape) {
    const base = subclass && !subclass.node.typeParameters ? types.instanceOf(subclass.node)?.getBaseTypes()?.[0] : undefined;
    return new Binding(node, cls, shape, node.typeArguments ? types.at(node) : base).bindConstruction();
  }
  const ofLibrary = cls.lineage.some(({ ownConstructor }) => ownConstructor) || declaredShapeOf(cls) ? undefined : libraryCallOn(cls, node, "new", "class");
  // What a subclass passes up is checked where the subclass is constructed.
  const copies = ofLibrary || subclass ? [] : inferredCopies(timelineOf(cls));
  return ofLibrary ?? (copies.length > 0 ? bindToCopies(node, cls, timelineOf(cls), copies) : undefined);
}

function constructed(model: Model, callee: Node): { cls?: ClassInfo; value: Forced } {
  const value = model.linker.valueOf(callee);
  const isThis = unwrap(callee).kind === SyntaxKind.ThisKeyword;
  // A function that is not followed but returns its argument's type, as `register(Class)` does.
  const [signature] = value.kind === "call" && value.args.some(({ kind }) => kind !== "primitive") && model.usesDeclaredTransforms ? model.types.at(callee).getConstructSignatures() : [];
  return { value, cls: isThis ? undefined : (model.classOfValue(value) ?? (signature && model.classOfType(signature.getReturnType()))) };
}

function declaredUse(node: ts.CallExpression, spec: CallSpec, cls: ClassInfo, receiver: Node): CallUse | undefined {
  const shape = declaredShapeOf(cls);
  const index = spec.values ?? 0;
  if (!shape || shape.transform.broken) return undefined;
  if (spec.role === "comparator") {
    const comparison = node.arguments[index] && comparedBy(cls.model, node, spec.names[0], receiver, node.arguments[index]);
    return comparison && { comparison };
  }
  const { types } = cls.model;
  const type = spec.role === "copier" && cls.node.typeParameters ? types.at(receiver) : undefined;
  return { call: new Binding(node, cls, shape, type?.isTypeReference() ? type : undefined).bindByName(index, spec.requires === "now") };
}

const overrides = (cls: ClassInfo, name: string, onClass: boolean, within: (layer: ClassInfo) => boolean): boolean =>
  cls.lineage.some((layer) => within(layer) && !layer.ambient && (onClass ? staticsOf(layer.node).some((member) => nameOf(member) === name) : layer.members.some((member) => member.name === name && member.form === "method")));

function methodOn(node: ts.CallExpression, cls: ClassInfo, name: string, subject: "class" | "instance", receiver: Node): CallUse | undefined {
  if (!cls.model.isChecked(cls)) return undefined;
  const shape = declaredShapeOf(cls);
  const spec = shape && specFor(shape.transform, name, subject, node);
  if (spec) return overrides(cls, name, subject === "class", (layer) => declaredShapeOf(layer) !== undefined) ? undefined : declaredUse(node, spec, cls, receiver);
  const timeline = subject === "class" ? factoryTimelineOf(cls, name) : undefined;
  if (timeline) return inferredCopies(timeline).length > 0 ? { call: bindToCopies(node, cls, timeline, inferredCopies(timeline)) } : undefined;
  return overrides(cls, name, subject === "class", () => true) ? undefined : asCall(libraryCallOn(cls, node, name, subject));
}

/** The class that a handle such as a repository stands for: what its constructing method returns. */
function classOfHandle(model: Model, library: LibraryTransform, handle: Type): ClassInfo | undefined {
  const maker = library.calls.find(({ subject, constructs }) => subject === "handle" && constructs)?.names[0];
  const method = maker === undefined ? undefined : model.types.property(handle, maker);
  const made = method?.getCallSignatures().find(({ parameters }) => parameters.length === 0)?.getReturnType();
  return made && !made.isTypeParameter() ? model.classOfType(made) : undefined;
}

/** The type of the object that a method is called on, and the libraries that declare the method. */
function ownerOfMethod(model: Model, access: ts.PropertyAccessExpression): { type: Type; libraries: LibraryTransform[] } {
  const whole = model.types.at(access.expression);
  const type = whole.isUnionType() ? whole.getNonNullableType() : whole;
  const symbol = model.types.isUnknowable(type) ? undefined : model.types.propertySymbol(type, access.name.text);
  const declaredIn = symbol && model.linker.libraryOf(symbol);
  return { type, libraries: declaredIn ? model.registry.inPackage(declaredIn.package) : [] };
}

function libraryFunction(model: Model, node: ts.CallExpression, library: LibraryTransform, name: string): CallModel | undefined {
  const spec = specFor(library, name, "first-argument", node);
  const [first] = argumentsOf(node);
  const cls = spec && first ? (spec.role === "copier" ? receiverOf(model, first)?.cls : model.classOfValue(model.linker.valueOf(first))) : undefined;
  const applies = cls && model.isChecked(cls) && (library.propertiesAreFields || librariesOf(cls).some((one) => one.model === library.model));
  return applies ? libraryCall(model, node, name, "first-argument", targetOf(cls, library)) : undefined;
}

function methodOfLibraryObject(model: Model, node: ts.CallExpression, access: ts.PropertyAccessExpression): CallModel | undefined {
  const name = access.name.text;
  if (!model.presentLibraries.some((library) => specFor(library, name, "handle", node))) return undefined;
  const { type, libraries } = ownerOfMethod(model, access);
  for (const library of libraries) {
    const cls = classOfHandle(model, library, type);
    if (!cls) return undefined;
    if (model.isChecked(cls) && librariesOf(cls).some((one) => one.model === library.model)) return libraryCall(model, node, name, "handle", targetOf(cls, library));
  }
  return undefined;
}

/** `manager.create(Class, values)`. */
function methodGivenClass(model: Model, node: ts.CallExpression, access: ts.PropertyAccessExpression): CallModel | undefined {
  const name = access.name.text;
  const [first] = argumentsOf(node);
  const mayBeClass = first && (ts.isIdentifier(first) || ts.isPropertyAccessExpression(first));
  if (!mayBeClass || !model.presentLibraries.some((library) => library.constructsItself && specFor(library, name, "first-argument", node))) return undefined;
  if (model.linker.valueOf(first).kind !== "class") return undefined;
  return ownerOfMethod(model, access).libraries.map((library) => libraryFunction(model, node, library, name)).find(Boolean);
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
  const unknownDecorator = cls.lineage.some(({ decoration }) => decoration.applications.some(({ root }) => root.kind === "unknown" || "importedFrom" in root));
  const mayBeDataClass = unknownDecorator || cls.foundation?.kind === "unknown" || (cls.foundation && "importedFrom" in cls.foundation) || (instance && !instance.exact && model.subclassesOf(cls).some(declaredShapeOf));
  return mayBeDataClass ? undefined : { call: { ...newCall(node, cls.name), notADataclass: { name: cls.name, location: locate(first) } } };
}

const methodNames = memoize((model: Model): Map<string, Set<CallSpec["subject"]>> => {
  const names = new Map<string, Set<CallSpec["subject"]>>();
  for (const spec of [...model.declaredTransforms, ...model.presentLibraries].flatMap(({ calls }) => calls)) {
    for (const name of spec.names) names.set(name, new Set([...(names.get(name) ?? []), spec.subject]));
  }
  return names;
});

function isPlainName(node: Node): boolean {
  return ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression));
}

function functionCall(model: Model, node: ts.CallExpression, target: Node): CallUse | undefined {
  const mayMatter = hasHelperFunctions(model) || model.presentLibraries.some(makesClassesFromKeys) || libraryFunctionNames(model).has(ts.isIdentifier(target) ? target.text : (nameOf(target) ?? ""));
  if (!mayMatter || !isPlainName(target)) return undefined;
  const callee = model.linker.valueOf(target);
  for (const library of model.registry.librariesOf(callee)) {
    const name = exportAmong(callee, library.calls.filter(({ subject }) => subject === "first-argument").flatMap(({ names }) => names));
    if (name) return asCall(libraryFunction(model, node, library, name));
  }
  return asCall(libraryCall(model, node, "()", "class", factoryClassOf(model, callee))) ?? helperFunction(model, node, callee);
}

function methodCall(model: Model, node: ts.CallExpression, access: ts.PropertyAccessExpression, factoryNames: ReadonlySet<string> | undefined): CallUse | undefined {
  const name = accessedKey(access) ?? "";
  const subjects = methodNames(model).get(name);
  const receiver = access.expression;
  const mayBeStatic = subjects?.has("class") || (factoryNames?.has(name) ?? true);
  const cls = mayBeStatic && isPlainName(unwrap(receiver)) ? staticReceiver(model, receiver) : undefined;
  if (cls) return methodOn(node, cls, name, "class", receiver);
  const instance = subjects?.has("instance") && receiver.kind !== SyntaxKind.SuperKeyword ? receiverOf(model, receiver) : undefined;
  if (instance && shapesOf(instance.cls).length > 0) return methodOn(node, instance.cls, name, "instance", receiver);
  const record = subjects?.has("instance") && model.presentLibraries.some(makesClassesFromKeys) ? factoryClassOfInstance(model, model.linker.valueOf(receiver)) : undefined;
  if (record) return asCall(libraryCall(model, node, name, "instance", record));
  return subjects ? asCall(methodGivenClass(model, node, access) ?? methodOfLibraryObject(model, node, access)) : undefined;
}

/** The receiver whose type `useOfCall` will want, so that a file's questions can go in one request. */
export function receiverToAskAbout(model: Model, node: ts.CallExpression): Node | undefined {
  const { expression } = node;
  if (!ts.isPropertyAccessExpression(expression)) return undefined;
  const name = expression.name.text;
  return methodNames(model).get(name)?.has("handle") && model.presentLibraries.some((library) => specFor(library, name, "handle", node)) ? expression.expression : undefined;
}

export function useOfNew(model: Model, node: ts.NewExpression): CallUse | undefined {
  const { cls, value } = constructed(model, node.expression);
  return asCall(cls ? construction(node, cls) : libraryCall(model, node, "new", "class", factoryClassOf(model, value)));
}

export function useOfSuper(model: Model, node: ts.CallExpression): CallUse | undefined {
  const declaration = enclosing(node, isClass);
  const subclass = declaration && model.classOfNode(declaration);
  return asCall(subclass?.parent && !subclass.pastLimit && constructorShapeOf(subclass.parent) ? construction(node, subclass.parent, subclass) : undefined);
}

/** `factoryNames`, where they are known, are the only static methods that can be hand-written factories. */
export function useOfCall(model: Model, node: ts.CallExpression, factoryNames?: ReadonlySet<string>): CallUse | undefined {
  const target = unwrap(node.expression);
  const ofMethod = ts.isPropertyAccessExpression(target) ? methodCall(model, node, target, factoryNames) : undefined;
  return ofMethod ?? functionCall(model, node, target);
}
