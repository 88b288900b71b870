import { BY_MODE, type Emit, type Mode } from "./emit.js";
import type { Advice } from "./record.js";
import type { Starts, Use } from "./use.js";

/** One compiler of one file. */
export interface Compiler {
  name: string;
  role: Use["role"];
  emit: Emit;
  /** The script or setting that shows it to be used, and the configs that decide what it does. */
  evidence: string[];
  /** Why `emit` is only a guess. It completes "…, because". */
  doubt?: string;
  /** The guess is that it does what the tsconfig says. */
  followsTsconfig?: boolean;
  advice?: Advice;
  isTypeScript?: boolean;
  /** It stands in for a builder because nothing else runs the package. */
  isLastResort?: boolean;
  /** If it follows imports, it compiles the file only when one of these leads there. */
  starts?: readonly Starts[];
  /** The runs of a tool that it stands for, which other files share. */
  uses: readonly Use[];
}

interface Compiled {
  /** Every compiler of the file. The first is the one that builds it. */
  compilers: readonly Compiler[];
  /** What the user chose in place of each compiler's own way with fields. */
  forced?: Mode;
  asTsconfigSays: Emit;
}

/** How a file's classes are compiled by one of its compilers. What is absent cannot be known. */
export interface Semantics extends Emit, Compiled {
  compiler: Compiler;
  /** The short answer: how a field with an initializer is set up. */
  classFields?: Mode;
}

export function semanticsUnder({ compilers, forced, asTsconfigSays }: Compiled, compiler: Compiler, emit = compiler.emit): Semantics {
  const chosen = forced ? { ...emit, ...BY_MODE[forced], yieldsToDecorator: emit.yieldsToDecorator } : emit;
  return { ...chosen, classFields: chosen.initialized, compiler, compilers, forced, asTsconfigSays };
}
