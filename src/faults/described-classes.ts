// Code that takes a class for the maker of a library's instances, where the class only describes their schema.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { staticsOf } from "../evaluate/statics.js";
import type { ClassInfo } from "../model/class-info.js";
import { isMethodCall } from "../model/library/exports.js";
import { schemaChangesOf } from "../model/library/schema-object.js";
import { librariesOf, libraryShapeOf } from "../model/library/shape.js";
import { causeAt, pointAt } from "../model/places.js";
import type { Objection } from "../model/types.js";
import { classShownBy } from "../model/uses/handles.js";
import { fileContaining, locate, nameOf, wrapped } from "../program/syntax.js";
import type { SkippedConstruction } from "../transforms/record/construction.js";
import type { LibraryTransform } from "../transforms/transform.js";

function missingStatics(cls: ClassInfo, library: LibraryTransform, { dropsMethods }: SkippedConstruction): Objection[] {
  const { model } = cls;
  const methods = staticsOf(cls.node).filter((member) => ts.isMethodDeclaration(member) && member.body);
  const changes = dropsMethods && methods.length > 0 ? schemaChangesOf(cls, library) : undefined;
  if (!dropsMethods || !changes || changes.loadsClass || changes.open) return [];
  const isOnHandle = (call: Node): boolean => {
    const receiver = isMethodCall(call) ? call.expression.expression : undefined;
    if (!receiver || model.linker.valueOf(receiver).kind === "class") return false;
    const handle = model.types.at(receiver);
    const made = handle.getConstructSignatures()[0]?.getReturnType();
    return made !== undefined && model.isLibraryInstance(made) && classShownBy(model, library, handle) === cls;
  };
  return methods.flatMap((method) => {
    const name = nameOf(method);
    const call = name === undefined || changes.names.has(name) ? undefined : model.project.index.calls(name).find(isOnHandle);
    if (!call) return [];
    return {
      location: pointAt(method),
      message: `The static method '${name}' is missing from the model: ${library.name} takes only the fields of the class.`,
      help: dropsMethods.help.replaceAll("{class}", cls.name),
      cause: causeAt(call, "it is called here"),
    };
  });
}

function failingInstanceTests(cls: ClassInfo, library: LibraryTransform, { instance }: SkippedConstruction): Objection[] {
  const { model } = cls;
  const tests = model.project.index.mentions(cls.name, { seeing: cls.file }).flatMap((mention) => {
    const { parent } = wrapped(mention);
    const isTested =
      ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword && parent.right === wrapped(mention);
    return isTested && model.classOfValue(model.linker.valueOf(mention)) === cls ? [parent] : [];
  });
  const isOnLibraryInstance = ({ left }: ts.BinaryExpression): boolean =>
    model.isLibraryInstance(model.types.at(left).getNonNullableType());
  return tests.filter(isOnLibraryInstance).map((test) => {
    const isHere = fileContaining(test) === cls.file;
    return {
      location: isHere ? locate(test) : pointAt(cls.node),
      message: `'instanceof ${cls.name}' is false for ${instance}: to ${library.name} the class only describes a schema.`,
      help: "Test against the model.",
      cause: isHere ? undefined : causeAt(test, "it is tested here"),
      likely: true,
    };
  });
}

export function misusesOfDescription(cls: ClassInfo): Objection[] {
  return librariesOf(cls).flatMap((library) => {
    const { skipped } = library.construction;
    if (!library.schema || !skipped || cls.ambient || libraryShapeOf(cls, library).fields.length === 0) return [];
    return [...missingStatics(cls, library, skipped), ...failingInstanceTests(cls, library, skipped)];
  });
}
