import type { Node } from "typescript/ast";
import { chainedArguments, type Forced, rootOf, UNKNOWN, type Value } from "../../evaluate/values.js";
import { heritageOf } from "../../program/syntax.js";
import { flag, optionFacts } from "../../transforms/facts.js";
import type { Transform } from "../../transforms/transform.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { FieldInfo, Shape } from "../shape.js";
import { ownFields } from "./fields.js";
import { optionArguments } from "./options.js";

const CLASS_OPTIONS = ["eq", "order", "kwOnly", "frozen", "init"];

interface Applied {
  transform: Transform;
  args: Value[];
  site: Node;
}

function byDecorator(cls: ClassInfo): Applied | undefined {
  for (const { root, args, site, uncertain } of cls.decoration.applications) {
    const transform = cls.model.registry.declaredOn(root);
    if (transform) return { transform, args: uncertain ? [UNKNOWN] : args, site };
  }
  return undefined;
}

const isMarkedBase = (cls: ClassInfo): boolean => cls.model.registry.declaredOn(cls.value) !== undefined;

function byBase(cls: ClassInfo): Applied | undefined {
  for (const layer of cls.lineage) {
    const site = heritageOf(layer.node)?.expression;
    const base: Forced | undefined = layer.base;
    if (!site || !base) break;
    // `extends decorator(Other)` applies the transform to that other class.
    const transform = base.kind === "call" && layer.parent ? undefined : cls.model.registry.declaredOn(rootOf(base));
    if (transform) return { transform, args: chainedArguments(base), site };
  }
  return undefined;
}

/** A redeclaration keeps the first position. */
function merge(inherited: readonly FieldInfo[], own: readonly FieldInfo[]): FieldInfo[] {
  return [...new Map([...inherited, ...own].map((field) => [field.name, field])).values()];
}

/** The class under its marker or configured transform. An undecorated subclass shares its parent's shape. */
export const declaredShapeOf = memoize((cls: ClassInfo): Shape | undefined => {
  if (cls.pastLimit) return undefined;
  const inherited = cls.parent && declaredShapeOf(cls.parent);
  const applied = isMarkedBase(cls) ? undefined : (byDecorator(cls) ?? byBase(cls));
  if (!applied) return inherited;
  const { transform, site } = applied;
  const classFacts = optionFacts(transform.broken ? [UNKNOWN] : optionArguments(cls.model, applied.args, site, CLASS_OPTIONS));
  const own = ownFields(cls, transform, flag(classFacts, "kwOnly", transform.defaults.kwOnly));
  const { foundation } = cls;
  const unknownBase =
    foundation?.kind === "unknown" ||
    (foundation &&
      rootOf(foundation).kind === "named" &&
      "importedFrom" in rootOf(foundation) &&
      !cls.model.registry.declaredOn(rootOf(foundation)));
  return {
    transform,
    owner: cls,
    site,
    fields: merge(inherited?.fields ?? [], own.fields),
    open: own.unsure || inherited?.open === true || unknownBase === true || transform.broken === true,
    frozen: flag(classFacts, "frozen", transform.defaults.frozen),
    eq: flag(classFacts, "eq", transform.defaults.eq),
    order: flag(classFacts, "order", transform.defaults.order),
    init: flag(classFacts, "init", transform.defaults.init),
    classFacts,
  };
});

/** The shape whose fields make up the constructor's parameters, unless a hand-written constructor comes first. */
export function constructorShapeOf(cls: ClassInfo): Shape | undefined {
  for (const layer of cls.lineage) {
    const shape = declaredShapeOf(layer);
    if (!shape || layer.ownConstructor || (shape.owner === layer && shape.init === undefined)) return undefined;
    if (shape.owner === layer && shape.init) return shape;
  }
  return undefined;
}

export const isRequired = (shape: Shape, field: FieldInfo): boolean =>
  field.init && field.hasDefault === false && !shape.transform.fields.allOptional;
