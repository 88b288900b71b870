// Places where every key of one object is copied over those of another.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { isGlobalMember } from "../../program/scope.js";
import { argumentsOf, calleeName, isAccess, nameOf, thisOwner, unwrap, wrapped } from "../../program/syntax.js";
import { combine, holds, optionFacts, prefixed } from "../../transforms/facts.js";
import type { Erasure, Filler } from "../../transforms/record/writes.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { isMethodCall, ownerOfMethod } from "../library/exports.js";
import { settingFacts } from "../library/project-settings.js";
import { librariesOf } from "../library/shape.js";
import type { Model } from "../model.js";
import { keyLoopOver } from "./key-loops.js";
import { originOf } from "./receivers.js";

/** `maybe` if the object that is copied over could be a new one. */
type Holding = "surely" | "maybe" | undefined;

export interface Overlay {
  node: Node;
  /** Whether the copy replaces a value under a key. */
  replaces(key: string): Holding;
  /** What the library of the changed object makes of an `undefined`. */
  erasure(): Erasure | undefined;
}

const classOf = (model: Model, expression: Node): ClassInfo | undefined => model.classOfType(model.types.at(unwrap(expression)));

function isFresh(model: Model, origin: Node): boolean {
  if (origin.kind === SyntaxKind.ThisKeyword) return thisOwner(origin)?.kind === SyntaxKind.Constructor;
  if (!isMethodCall(origin)) return ts.isNewExpression(origin);
  const name = origin.expression.name.text;
  return ownerOfMethod(model, origin.expression).libraries.some(({ calls }) => calls.some(({ names }) => names.includes(name)));
}

function holding(model: Model, part: Node, key: string): Holding {
  if (ts.isSpreadAssignment(part)) return holding(model, part.expression, key) && "maybe";
  if (ts.isObjectLiteralExpression(part.parent)) return nameOf(part) === key ? "maybe" : undefined;
  const origin = originOf(part);
  if (ts.isObjectLiteralExpression(origin)) return [...origin.properties].map((entry) => holding(model, entry, key)).find(Boolean);
  if (isFresh(model, origin)) return classOf(model, part)?.find(key)?.initializer && "maybe";
  const hasKey = model.types.present(model.types.at(unwrap(part))).some((type) => model.types.propertySymbol(type, key));
  if (!hasKey) return undefined;
  return ts.isIdentifier(origin) ? "maybe" : "surely";
}

function overlay(model: Model, node: Node, earlier: readonly Node[], later: readonly Node[], library?: LibraryTransform): Overlay {
  const isRestored = (key: string): boolean => later.some((part) => holding(model, part, key));
  return {
    node,
    replaces: (key) => (isRestored(key) ? undefined : earlier.map((part) => holding(model, part, key)).find(Boolean)),
    erasure() {
      const [target] = earlier.map((part) => (ts.isSpreadAssignment(part) ? part.expression : part));
      const cls = library || ts.isObjectLiteralExpression(target.parent) ? undefined : classOf(model, target);
      return [...(library ? [library] : cls ? librariesOf(cls) : [])].map(({ writes }) => writes.ofUndefined).find(Boolean);
    },
  };
}

function filled(call: ts.CallExpression, { values }: Filler): Node | undefined {
  const callee = unwrap(call.expression);
  const receiver = isAccess(callee) ? unwrap(callee.expression) : undefined;
  if (values > 0) return argumentsOf(call)[values - 1];
  return receiver && ts.isCallExpression(receiver) && ts.isIdentifier(receiver.expression) ? argumentsOf(receiver)[0] : receiver;
}

export const fillerNames = (model: Model): string[] =>
  model.presentLibraries.flatMap(({ writes }) => writes.ofUndefined?.by ?? []).map(({ name }) => name);

function libraryOverlay(model: Model, call: ts.CallExpression, position: number): Overlay | undefined {
  if (!isMethodCall(call) || !fillerNames(model).includes(calleeName(call) ?? "")) return undefined;
  const options = optionFacts(
    argumentsOf(call)
      .slice(position + 1)
      .map((argument) => model.linker.valueOf(argument)),
  );
  const declaring = ownerOfMethod(model, call.expression).libraries;
  for (const library of model.presentLibraries) {
    const filler = library.writes.ofUndefined?.by?.find(({ name, values }) => name === calleeName(call) && values === position);
    const target = filler && filled(call, filler);
    const cls = target && classOf(model, target);
    const isOwnMethod = cls && unwrap(call.expression.expression) === target && cls.find(filler.name, () => true);
    const isOfLibrary = declaring.includes(library) || (cls && !isOwnMethod && librariesOf(cls).includes(library));
    if (!target || !isOfLibrary) continue;
    const facts = combine(prefixed("call", options), settingFacts(model, library));
    if (holds(facts, { when: [{}], unless: filler.unless })) return overlay(model, call, [target], [], library);
  }
  return undefined;
}

/** The copy whose source an expression is: `Object.assign`, a loop, a spread after other entries, or a library's method. */
export function overlayAt(model: Model, source: Node): Overlay | undefined {
  const node = wrapped(source);
  const { parent } = node;
  if (ts.isSpreadAssignment(parent)) {
    const entries = [...(parent.parent as ts.ObjectLiteralExpression).properties];
    const position = entries.indexOf(parent);
    return position > 0 ? overlay(model, parent, entries.slice(0, position), entries.slice(position + 1)) : undefined;
  }
  const loop = keyLoopOver(source);
  if (loop) return overlay(model, loop.store, [loop.target], []);
  const args = ts.isCallExpression(parent) ? argumentsOf(parent) : [];
  const position = args.indexOf(node);
  if (position < 0 || !ts.isCallExpression(parent)) return undefined;
  if (!isGlobalMember(parent.expression, "Object", "assign")) return libraryOverlay(model, parent, position);
  return position > 0 ? overlay(model, parent, args.slice(0, position), args.slice(position + 1)) : undefined;
}
