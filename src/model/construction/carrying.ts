// Tells whether a copy in the constructor can bring a given key.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import type { Argument } from "../../evaluate/values.js";
import type { Reach } from "../../program/index/project-index.js";
import { hasModifier } from "../../program/syntax.js";
import type { Type } from "../../program/types.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { MemberInfo } from "../members.js";
import type { Model } from "../model.js";
import { fieldNamed } from "../shape.js";
import { argumentAt, type GivenKey, givenKeys } from "../uses/given-keys.js";
import type { Copy } from "./steps.js";
import { inferredCopies, timelineOf } from "./timeline.js";

/**
 * - `declared`: the argument's type, or the transform, names the key.
 * - `mirrored`: the type has it only because it is made from the class, as `Partial<this>` is.
 * - `open`: the type allows any key.
 */
export type Carrying = "declared" | "mirrored" | "open" | "no";

export const constructorSignatures = memoize((cls: ClassInfo) => cls.model.types.ofDeclaration(cls.node)?.getConstructSignatures() ?? []);

function carriedByType({ model: { types } }: ClassInfo, start: Type, path: readonly string[], member: MemberInfo): Carrying[] {
  return types.present(start).flatMap((type): Carrying[] => {
    if (type.isTypeParameter() && type.getConstraint())
      return [carriedByType(member.owner, type.getConstraint()!, path, member).find((one) => one !== "no") ?? "open"];
    if (types.isUnknowable(type)) return ["open"];
    if (!types.isObject(type)) return ["no"];
    const name = path[0] ?? member.name;
    const symbol = type.getProperty(name);
    if (!symbol) return [types.keys(type) ? "no" : "open"];
    if (path.length > 0) return carriedByType(member.owner, types.checker.getTypeOfSymbol(symbol), path.slice(1), member);
    return [symbol.declarations.some(({ kind }) => kind === SyntaxKind.PropertyDeclaration) ? "mirrored" : "declared"];
  });
}

export function carrying(cls: ClassInfo, { loop, shape }: Copy, member: MemberInfo): Carrying {
  if (member.form === "private" || loop?.except.includes(member.name) || loop?.selective) return "no";
  if (shape && fieldNamed(shape, member.name)?.init) return "declared";
  if ((shape && !shape.open) || loop?.source.kind !== "argument" || shape?.transform.accessors.installed) return "no";
  const { index, path } = loop.source;
  const { checker } = cls.model.types;
  const signatures = constructorSignatures(cls).filter(({ parameters, hasRestParameter }) => index < parameters.length || hasRestParameter);
  const verdicts = signatures.flatMap((signature) => carriedByType(cls, checker.getParameterType(signature, index), path, member));
  // A constructor that reads `arguments` has no parameters to go by.
  if (signatures.length === 0 && index === 0 && cls.javascript) return "open";
  return (["declared", "mirrored", "open"] as const).find((one) => verdicts.includes(one)) ?? "no";
}

function byConstructedClass(model: Model, reach: Reach): Map<ClassInfo | undefined, ts.NewExpression[]> {
  const byClass = new Map<ClassInfo | undefined, ts.NewExpression[]>();
  for (const call of model.project.index.constructions(reach))
    if (call.arguments?.length) cached(byClass, model.classOfValue(model.linker.valueOf(call.expression)), () => []).push(call);
  return byClass;
}

const byScope = memoize((_model: Model) => new Map<readonly string[], ReturnType<typeof byConstructedClass>>());

const constructionsOf = memoize((cls: ClassInfo): ts.NewExpression[] => {
  const { model } = cls;
  const { isWhole, index } = model.project;
  const search = (): ReturnType<typeof byConstructedClass> => byConstructedClass(model, { seeing: cls.file });
  return (isWhole ? cached(byScope(model), index.scopeOf(cls.file), search) : search()).get(cls) ?? [];
});

/** The key is only in the type of another instance, whose read-only field has the very value that this one gets. */
function isOwnConstant(cls: ClassInfo, key: string, { written, symbol }: GivenKey): boolean {
  const member = written ? undefined : cls.find(key);
  if (!member?.initializer || !hasModifier(member.node, ts.ModifierFlags.Readonly)) return false;
  if (cls.model.linker.valueOf(member.initializer).kind !== "primitive") return false;
  return (symbol?.declarations ?? []).some((handle) => cls.find(key, ({ node }) => node === handle.resolve()));
}

/** A place where the project constructs the class and passes that argument, or that key of it. */
export function placeThatPasses(cls: ClassInfo, { index, path }: Argument, key?: string): Node | undefined {
  for (const call of constructionsOf(cls)) {
    const argument = argumentAt(cls.model, call, index, path);
    const given = argument && key !== undefined ? givenKeys(cls.model, argument).keys.get(key) : undefined;
    const place = key === undefined ? argument : given && !isOwnConstant(cls, key, given) && given.node;
    if (place) return place;
  }
  return undefined;
}

/** The same for a key that a copy takes, in the class or in a subclass. */
export function placeThatPassesKey(cls: ClassInfo, copy: Copy, key: string): Node | undefined {
  for (const constructed of [cls, ...cls.model.subclassesOf(cls)]) {
    const copies = constructed === cls ? [copy] : inferredCopies(timelineOf(constructed)).filter(({ node }) => node === copy.node);
    for (const { loop } of copies) {
      const place =
        loop?.source.kind === "argument" && !loop.except.includes(key) ? placeThatPasses(constructed, loop.source, key) : undefined;
      if (place) return place;
    }
  }
  return undefined;
}
