import path from "node:path";
import { ScriptTarget } from "typescript/ast";
import { ModuleKind } from "typescript/sync";
import type { ClassFields } from "../config/transform-options.js";
import type { Package } from "../workspace/packages.js";
import { isJavaScript } from "../workspace/sources.js";
import type { Tsconfig } from "../workspace/tsconfigs.js";

/** How a file's classes are compiled. What is absent cannot be known. */
export interface Semantics {
  classFields?: "define" | "assign";
  decorators?: "experimental" | "standard";
  decoratorMetadata?: boolean;
  /** The compiler knows the `accessor` keyword. */
  accessorKeyword?: boolean;
}

export const isNodeModule = (module: ModuleKind | undefined): boolean =>
  module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;

/** With no TypeScript installed, the newest is assumed. */
export function isAtLeast(typescript: Package | undefined, major: number, minor: number): boolean {
  const [own, ownMinor] = typescript?.version ?? [Infinity, 0];
  return own > major || (own === major && ownMinor >= minor);
}

function definesFields({ options, missingBases }: Tsconfig, typescript: Package | undefined): boolean | undefined {
  if (options.useDefineForClassFields !== undefined) return options.useDefineForClassFields;
  if (!isAtLeast(typescript, 4, 2)) return false;
  if (options.target !== undefined) return options.target >= ScriptTarget.ES2022;
  if (missingBases.length > 0) return undefined;
  // Before version 6 the default target was ES5, except that Node's module kinds implied a modern one.
  return isAtLeast(typescript, 6, 0) || isNodeModule(options.module);
}

function isEmitted(file: string, { file: configFile, files, options }: Tsconfig): boolean {
  if (!isJavaScript(file)) return true;
  return files.has(file) && !options.noEmit && !options.emitDeclarationOnly && path.basename(configFile) !== "jsconfig.json";
}

export function semanticsOf(file: string, config: Tsconfig | undefined, typescript: Package | undefined, forced: ClassFields): Semantics {
  const choose = (defines: boolean | undefined): Semantics["classFields"] => {
    if (forced !== "auto") return forced;
    if (defines === undefined) return undefined;
    return defines ? "define" : "assign";
  };
  if (!config || !isEmitted(file, config)) return { classFields: choose(true) };
  const { experimentalDecorators, emitDecoratorMetadata } = config.options;
  const complete = config.missingBases.length === 0;
  const otherwise = complete || experimentalDecorators === false ? "standard" : undefined;
  return {
    classFields: choose(definesFields(config, typescript)),
    decorators: experimentalDecorators ? "experimental" : otherwise,
    accessorKeyword: isAtLeast(typescript, 4, 9) && (config.options.target ?? ScriptTarget.ES2015) >= ScriptTarget.ES2015,
    decoratorMetadata: emitDecoratorMetadata ?? (complete ? false : undefined),
  };
}
