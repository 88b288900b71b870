// A class as it runs: with the JavaScript of installed packages in place of their declarations.
import type { Node } from "typescript/ast";
import type { Forced } from "../../evaluate/values.js";
import { isInstalled } from "../../program/installed/origins.js";
import { type AppliedDecorator, type Decoration, decorateClass, decorateMember } from "../../transforms/decorators.js";
import { LIMITS } from "../../workspace/limits.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { MemberInfo } from "../members.js";

export function runningParentOf(cls: ClassInfo): ClassInfo | undefined {
  const base = cls.model.linker.runningBaseOf(cls.value);
  return base && base !== cls.base ? cls.model.classOfValue(base) : cls.parent;
}

/** The class, then the ancestors whose constructors run. */
export function runningLineageOf(cls: ClassInfo): ClassInfo[] {
  const chain = [cls];
  for (let above = runningParentOf(cls); above && chain.length <= LIMITS.ancestors; above = runningParentOf(above)) chain.push(above);
  return chain;
}

export const installedBaseOf = (cls: ClassInfo): ClassInfo | undefined =>
  runningLineageOf(cls).find((layer) => layer !== cls && isInstalled(layer.node));

/** A declaration's decorators in the order in which they run, if one of them is a package's and can be read. */
function withInstalledCode(cls: ClassInfo, declaration: Node): AppliedDecorator[] | undefined {
  const { linker } = cls.model;
  const written = cls.decoratorsOn(declaration);
  const running = written.map(({ decorator, site }) => {
    const code = linker.implementations.of(decorator);
    return { decorator: code.kind === "function" ? code : decorator, site };
  });
  return running.some(({ decorator }, index) => decorator !== written[index].decorator) ? running : undefined;
}

const installedOutermost = memoize((cls: ClassInfo): Forced | undefined => {
  const decorators = withInstalledCode(cls, cls.node);
  return decorators && decorateClass(cls.model.linker, cls.value, decorators).outermost;
});

/** What `new` runs: the class itself, or what a decorator put in its place. */
export const outermostOf = (cls: ClassInfo): Forced =>
  (cls.model.linker.implementations.isPaused ? undefined : installedOutermost(cls)) ?? cls.decoration.outermost;

/** What a member's decorators do, where a package's takes part. */
export const installedDecorationOf = memoize(({ owner, node, name }: MemberInfo): Decoration | undefined => {
  const decorators = withInstalledCode(owner, node);
  return decorators && decorateMember(owner.model.linker, name, decorators, (callee) => owner.model.registry.isCombiner(callee));
});
