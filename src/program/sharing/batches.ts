// Which packages can be typed by one compiler program.
import fs from "node:fs";
import path from "node:path";
import type { API, CompilerOptions } from "typescript/sync";
import { cached } from "../../workspace/memo.js";
import type { Packages } from "../../workspace/packages.js";
import type { Tsconfig } from "../../workspace/tsconfigs.js";

/** A tsconfig, and the options and references of its program. */
export interface Linked {
  config: Tsconfig;
  options: CompilerOptions;
  references: readonly string[];
}

/** A package that is to be checked whole. */
export interface Member extends Linked {
  checked: readonly string[];
  /** Every file of its project. */
  files: readonly string[];
}

/** These decide what is emitted or reported, and no type. An option that is not listed must be equal. */
const OF_OUTPUT = `composite declaration declarationDir declarationMap downlevelIteration emitBOM emitDeclarationOnly emitDecoratorMetadata
  incremental inlineSourceMap inlineSources mapRoot newLine noEmitHelpers noEmitOnError outDir preserveConstEnums removeComments rootDir
  sourceMap sourceRoot stripInternal tsBuildInfoFile useDefineForClassFields`;
const OF_REPORTS = `allowUnreachableCode allowUnusedLabels erasableSyntaxOnly forceConsistentCasingInFileNames ignoreDeprecations
  isolatedDeclarations noFallthroughCasesInSwitch noImplicitOverride noImplicitReturns noPropertyAccessFromIndexSignature noUnusedLocals
  noUnusedParameters plugins pretty skipDefaultLibCheck skipLibCheck`;
/** Each package keeps its own. `types` is compared by the files that it leads to. */
const OF_RESOLUTION = "configFilePath paths pathsBasePath typeRoots types";
const MAY_DIFFER = new Set([OF_OUTPUT, OF_REPORTS, OF_RESOLUTION].join(" ").split(/\s+/));

/** The files that the option `types` brings in. For a wildcard, the folders that it lists. */
export function typeEntriesOf(api: API, { config, options }: Linked): string[] {
  const { types = [] } = options;
  if (types.length === 0) return [];
  const resolver = api.createModuleResolver(options);
  try {
    const entries = types.flatMap((name): string[] => {
      if (name === "*") return api.getEffectiveTypeRoots(options).filter((root) => fs.existsSync(root));
      const file = resolver.resolveTypeReferenceDirective(name, config.file).resolvedTypeReferenceDirective?.resolvedFileName;
      return file ? [file] : [];
    });
    return [...new Set(entries)].sort();
  } finally {
    resolver.dispose();
  }
}

function typingOf(api: API, member: Member): string {
  const { lib, target } = member.options;
  // The target only chooses the standard library, where that is not named.
  const typing = { ...member.options, lib: lib?.toSorted(), target: lib ? undefined : target };
  const decisive = Object.entries(typing).filter(([name, value]) => value !== undefined && !MAY_DIFFER.has(name));
  return JSON.stringify([decisive.sort(([a], [b]) => (a < b ? -1 : 1)), typeEntriesOf(api, member)]);
}

/** `paths` in a form that means the same from any folder. */
export function absolutePaths({ config, options }: Linked): Record<string, string[]> {
  const base = (options as { pathsBasePath?: string }).pathsBasePath ?? path.posix.dirname(config.file);
  const absolute = (target: string): string => (path.isAbsolute(target) ? target : path.posix.join(base, target));
  return Object.fromEntries(Object.entries(options.paths ?? {}).map(([pattern, targets]) => [pattern, targets.map(absolute)]));
}

/** Sorts packages into sets that type alike. */
export function batchesOf(api: API, packages: Packages, members: readonly Member[]): Member[][] {
  const batches = new Map<string, Member[]>();
  const aliasesByPackage = new Map<string | undefined, string[]>();
  for (const member of members) {
    // An import is resolved once for each package.json, so the tsconfigs under one must agree on what it means.
    const seen = cached(aliasesByPackage, packages.owning(member.config.file)?.folder, () => []);
    const aliases = JSON.stringify(absolutePaths(member));
    if (!seen.includes(aliases)) seen.push(aliases);
    cached(batches, `${seen.indexOf(aliases)}${typingOf(api, member)}`, () => []).push(member);
  }
  return [...batches.values()];
}
