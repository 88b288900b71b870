import { ScriptTarget } from "typescript/ast";
import { cached, memoize } from "../workspace/memo.js";
import type { Version } from "../workspace/versions.js";
import { agreed, BY_MODE, type Emit, type Mode, NATIVE } from "./emit.js";

/** What a tool does in some of its versions. It differs from `tsc` only in what is listed. */
export interface Release {
  since: Version;
  /** Whether `useDefineForClassFields` decides, when it is set. */
  flag: boolean;
  /** The lowest target for which it defines, if it goes by the target. */
  definesFrom?: ScriptTarget;
  /** When neither decides. */
  otherwise: Mode;
  /** With no tsconfig at all, where that differs. */
  withoutTsconfig?: Mode;
  always?: Emit;
  define?: Emit;
  assign?: Emit;
  /** What holds besides when it defines for a target that has no class fields. */
  lowered?: Emit;
  /** Whether JavaScript files get the same treatment. If not, their fields are left to the engine. */
  compilesJavaScript?: boolean;
}

/** The settings that would change what a compiler emits, each as a clause that follows "or". */
export interface Advice {
  assign?: string;
  define?: string;
  /** Those two change only what becomes of an undecorated field with no initializer. */
  onlyBareFields?: boolean;
  /** What lets it accept `declare`. */
  declare?: string;
}

export interface CompilerRecord {
  name: string;
  /** The package whose version counts. */
  package: string;
  /** Newest first. Older versions than the last have not been measured. */
  releases: readonly Release[];
  /** The first version that is too new to have been measured. */
  unmeasuredFrom: Version;
  /** For a tool that projects rarely pin: the oldest version that one which names none is taken to run. */
  unpinnedFrom?: Version;
  advice?: Advice;
}

export const defineCompiler = (record: CompilerRecord): CompilerRecord => record;

/** What a tool is told, by a tsconfig or by its own config. */
export interface Options {
  useDefineForClassFields?: boolean;
  target?: ScriptTarget;
  experimentalDecorators?: boolean;
  emitDecoratorMetadata?: boolean;
  /** They come from a tsconfig whose base is missing, so what is absent may be set there. */
  incomplete?: boolean;
}

/** A version with no patch comes from a range, and a fresh install takes the last patch. */
export const isFrom = ([major, minor, patch = Infinity]: Version, [sinceMajor, sinceMinor, sincePatch = 0]: Version): boolean =>
  (major - sinceMajor || minor - sinceMinor || patch - sincePatch) >= 0;

export function isMeasured({ releases, unmeasuredFrom }: CompilerRecord, version: Version): boolean {
  const release = releases.find(({ since }) => isFrom(version, since));
  return release !== undefined && !isFrom(version, unmeasuredFrom);
}

function modeOf({ flag, definesFrom, otherwise, withoutTsconfig }: Release, options: Options | undefined): Mode | undefined {
  if (!options) return withoutTsconfig ?? otherwise;
  if (flag && options.useDefineForClassFields !== undefined) return options.useDefineForClassFields ? "define" : "assign";
  if (flag && options.incomplete) return undefined;
  if (definesFrom === undefined || options.target === undefined) return otherwise;
  return options.target >= definesFrom ? "define" : "assign";
}

function decoratorColumns({ experimentalDecorators, emitDecoratorMetadata, incomplete }: Options): Emit {
  const otherwise = !incomplete || experimentalDecorators === false ? "standard" : undefined;
  return {
    decorators: experimentalDecorators ? "experimental" : otherwise,
    decoratorMetadata: emitDecoratorMetadata ?? (incomplete ? undefined : false),
  };
}

function emitOfRelease(release: Release, options: Options | undefined, javascript: boolean): Emit {
  if (javascript && !release.compilesJavaScript) return NATIVE;
  const isLowered = options?.target !== undefined && options.target < ScriptTarget.ES2022;
  const under = (mode: Mode): Emit => ({
    ...BY_MODE[mode],
    ...(options && decoratorColumns(options)),
    ...release.always,
    ...release[mode],
    ...(mode === "define" && isLowered && release.lowered),
  });
  const mode = modeOf(release, options);
  return mode ? under(mode) : agreed([under("define"), under("assign")]);
}

const emitsOf = memoize<CompilerRecord, Map<string, Emit>>(() => new Map());

/** With no version, what all measured ones agree on. For one that is not measured, what the nearest does. */
export function emitOf(
  record: CompilerRecord,
  version: Version | undefined,
  options: Options | undefined,
  javascript: boolean,
  more: Emit = {},
): Emit {
  const { releases, unpinnedFrom = [0, 0] } = record;
  const { useDefineForClassFields: flag, target, experimentalDecorators, emitDecoratorMetadata, incomplete } = options ?? {};
  const key = [
    version,
    !options,
    flag,
    target,
    experimentalDecorators,
    emitDecoratorMetadata,
    incomplete,
    javascript,
    Object.entries(more),
  ];
  return cached(emitsOf(record), key.join(), () => {
    const possible = version
      ? [releases.find(({ since }) => isFrom(version, since)) ?? releases.at(-1)!]
      : releases.filter(({ since }) => isFrom(since, unpinnedFrom));
    if (javascript && possible.every(({ compilesJavaScript }) => !compilesJavaScript)) return NATIVE;
    return { ...agreed(possible.map((release) => emitOfRelease(release, options, javascript))), ...more };
  });
}

/** A target as a tool's config or flag names it. */
export function targetNamed(name: string | undefined): ScriptTarget | undefined {
  const year = Number(/^es(\d+)$/i.exec(name ?? "")?.[1]);
  if (name?.toLowerCase() === "esnext") return ScriptTarget.ESNext;
  if (Number.isNaN(year)) return undefined;
  return year >= 2022 ? ScriptTarget.ES2022 : ScriptTarget.ES2015;
}
