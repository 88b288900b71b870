// Hands a call to the check that its transform describes.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import type { ClassInfo } from "../../model/class-info.js";
import { declaredShapeOf } from "../../model/declared/shape.js";
import { classMeantBy, type ClassReference } from "../../model/library/class-references.js";
import { type ClassLike, declaredClass } from "../../model/library/defined-classes.js";
import { librariesOfClass } from "../../model/library/shape.js";
import type { Model } from "../../model/model.js";
import type { CallModel, ComparisonModel } from "../../model/types.js";
import { type LibraryTarget, targetOf } from "../../model/uses/library-target.js";
import type { CallNode } from "../../program/syntax.js";
import type { CallSpec } from "../../transforms/record/calls.js";
import type { Transform } from "../../transforms/transform.js";
import { cached, memoize } from "../../workspace/memo.js";
import { comparedBy } from "../comparisons.js";
import { Binding } from "./declared-calls.js";
import { bindLibraryCall, hasCheckableValues } from "./library-calls.js";

export type CallUse = { call: CallModel } | { comparison: ComparisonModel };

export const asCall = (call: CallModel | undefined): CallUse | undefined => call && { call };

const specsByName = memoize(({ calls }: Transform): Map<string, CallSpec[]> => {
  const byName = new Map<string, CallSpec[]>();
  for (const spec of calls.filter(({ id, ownConstructor }) => !id && !ownConstructor))
    for (const name of spec.names) cached(byName, name, () => []).push(spec);
  return byName;
});

export const specFor = (transform: Transform, name: string, subject: CallSpec["subject"], node: CallNode): CallSpec | undefined =>
  specsByName(transform)
    .get(name)
    ?.find((spec) => spec.subject === subject && hasCheckableValues(node, spec));

export function libraryCall(
  model: Model,
  node: CallNode,
  name: string,
  subject: CallSpec["subject"],
  target: LibraryTarget | undefined,
): CallModel | undefined {
  const spec = target && specFor(target.library, name, subject, node);
  return target && spec && bindLibraryCall(model, node, spec, target);
}

export function libraryCallOn(
  owner: ClassLike,
  node: CallNode,
  name: string,
  subject: CallSpec["subject"],
  guessed = false,
): CallModel | undefined {
  const library = librariesOfClass(owner).find((one) => specFor(one, name, subject, node));
  return library && libraryCall(owner.model, node, name, subject, { ...targetOf(owner, library), guessed });
}

/** The library's class that an expression stands for, unless a subclass with other fields may stand in its place. */
export function libraryClassMeantBy(model: Model, expression: Node): ClassReference | undefined {
  const reference = classMeantBy(model, expression);
  if (!reference || librariesOfClass(reference.owner).length === 0) return undefined;
  const cls = declaredClass(reference.owner);
  return cls && (!model.isChecked(cls) || (reference.by === "type" && model.subclassesOf(cls).length > 0)) ? undefined : reference;
}

export function declaredUse(node: ts.CallExpression, spec: CallSpec, cls: ClassInfo, receiver: Node): CallUse | undefined {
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
