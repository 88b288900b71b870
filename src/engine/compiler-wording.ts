import type { Compiler } from "../toolchains/semantics.js";
import type { RawFinding } from "./analysis.js";

const PURPOSE = { build: "", test: " for the tests", script: " for a script" };

const described = ({ name, role, evidence }: Compiler): string =>
  `${name} compiles it${PURPOSE[role]}${evidence.length > 0 ? ` (${evidence.join(", ")})` : ""}`;

const withHelp = (finding: RawFinding, sentence: string | undefined): string | undefined =>
  [finding.help, sentence].filter(Boolean).join(" ") || undefined;

/** A finding that holds because of one compiler. `setting` would cure it, and `sound` builds the file without it. */
export function provenUnder(finding: RawFinding, compiler: Compiler, setting: string | undefined, sound?: Compiler): RawFinding {
  const contrast = sound && !sound.doubt ? ` Under ${sound.name} the fault does not occur.` : "";
  return {
    ...finding,
    message: `${finding.message} That is how ${described(compiler)}.${contrast}`,
    help: withHelp(finding, setting && `Or ${setting}.`),
  };
}

/** A finding that holds only if a guess about the compiler is right. */
export function assumedUnder(finding: RawFinding, compiler: Compiler, doubt: string): RawFinding {
  const assumption = compiler.followsTsconfig ? "it is compiled as the tsconfig says" : described(compiler);
  return {
    ...finding,
    message: `${finding.message} This assumes that ${assumption}: ${doubt}.`,
    help: withHelp(finding, "The settings 'compiler' and 'classFields' tell fieldlint how the file is compiled."),
    likely: true,
  };
}
