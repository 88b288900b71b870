import { ScriptTarget } from "typescript/ast";
import { type CompilerOptions, JsxEmit, ModuleKind, ModuleResolutionKind } from "typescript/sync";
import { resolvePath } from "../config/paths.js";
import { isNodeModule } from "../toolchains/tools/typescript.js";
import type { Version } from "../workspace/versions.js";
import type { Tsconfig } from "../workspace/tsconfigs.js";

type LegacyOptions = CompilerOptions & {
  baseUrl?: string;
  pathsBasePath?: string;
  outFile?: string;
  esModuleInterop?: boolean;
  allowSyntheticDefaultImports?: boolean;
};

const NODE10 = 2;

/** A mapping straight to a `.js` file would hide the declarations beside it. */
function withDeclarations(paths: CompilerOptions["paths"]): CompilerOptions["paths"] {
  const expand = (target: string): string[] => (/\.[cm]?js$/.test(target) ? [target.replace(/\.([cm]?)js$/, ".d.$1ts"), target] : [target]);
  return paths && Object.fromEntries(Object.entries(paths).map(([pattern, targets]) => [pattern, targets.flatMap(expand)]));
}

/** TypeScript 7 reads `baseUrl` but no longer resolves against it. */
function pathsWithBaseUrl({ baseUrl, paths }: LegacyOptions): CompilerOptions["paths"] {
  if (!baseUrl) return paths;
  const rooted = Object.entries(paths ?? {}).map(
    ([pattern, targets]) => [pattern, targets.map((target) => resolvePath(baseUrl, target))] as const,
  );
  const mapped = Object.fromEntries(rooted);
  return { ...mapped, "*": [...(mapped["*"] ?? []), `${baseUrl}/*`] };
}

function resolution({ module, moduleResolution }: CompilerOptions, beforeSix: boolean): CompilerOptions {
  if (isNodeModule(module) && (moduleResolution ?? Infinity) > NODE10) return {};
  const legacy = moduleResolution === undefined ? beforeSix && module !== ModuleKind.Preserve : moduleResolution <= NODE10;
  const lenient = { module: ModuleKind.Preserve, moduleResolution: ModuleResolutionKind.Bundler };
  return legacy ? { ...lenient, resolvePackageJsonExports: false } : lenient;
}

/** Options under which TypeScript 7 resolves and types a project as the user's own version does. */
export function programOptions(config: Tsconfig | undefined, typescript: Version | undefined): LegacyOptions {
  const own: LegacyOptions = config?.options ?? {};
  const beforeSix = typescript !== undefined && typescript[0] < 6;
  return {
    ...own,
    ...resolution(own, beforeSix),
    target: Math.max(own.target ?? ScriptTarget.ESNext, ScriptTarget.ES2015),
    strict: own.strict ?? !beforeSix,
    jsx: own.jsx ?? JsxEmit.Preserve,
    paths: withDeclarations(pathsWithBaseUrl(own)),
    pathsBasePath: own.pathsBasePath ?? own.baseUrl,
    baseUrl: undefined,
    outFile: undefined,
    allowJs: true,
    maxNodeModuleJsDepth: 0,
    noEmit: true,
    importHelpers: false,
    esModuleInterop: undefined,
    allowSyntheticDefaultImports: undefined,
  };
}
