import fs from "node:fs";
import { FieldlintError } from "../config/failure.js";
import { misspelt } from "../config/nearest.js";
import { type AbsolutePath, enterPath, isWithin, realPath, relativePath, resolvePath } from "../config/paths.js";
import { count } from "../config/wording.js";
import { messagesOf, type Note } from "../engine/notes.js";
import { runCheck, type Findings, type RunOptions, type RunOutcome } from "../engine/run-check.js";
import { writeFiles } from "../engine/write-files.js";
import { REPORTERS } from "../reporters/index.js";
import { patch, patchFolder } from "../reporters/patch.js";
import { printable } from "../reporters/printable.js";
import type { Arguments } from "./arguments.js";
import { changedFiles, stagedFiles } from "./git-selection.js";
import { installedVersion, rulePage } from "./installation.js";
import { Progress } from "./progress.js";
import { withoutInterruption } from "./signals.js";
import { paletteFor, readStandardInput, tell, write } from "./streams.js";

type Input = Pick<RunOptions, "paths" | "candidates" | "contents"> & { piped?: Buffer; notes?: Note[] };

/** A first path that does not exist may be meant as a command. */
function rejectMistakenCommand([first = "."]: readonly string[], cwd: AbsolutePath): void {
  if (fs.existsSync(resolvePath(cwd, first))) return;
  if (first === "check" || first === "lint")
    throw new FieldlintError(`'${first}' does not exist. Checking needs no command: fieldlint [paths...].`);
  const command = misspelt(first, ["explain", "rules", "--help", "--version"]) ?? (first === "help" ? "--help" : undefined);
  if (command) throw new FieldlintError(`'${first}' does not exist. Did you mean 'fieldlint ${command}'?`);
}

async function inputOf({ operands, stdinFilename, staged, changed }: Arguments, cwd: AbsolutePath): Promise<Input> {
  if (stdinFilename !== undefined) {
    const extra = operands.find((operand) => operand !== "-");
    if (extra !== undefined)
      throw new FieldlintError(`--stdin-filename checks standard input only, so '${extra}' cannot be checked with it.`);
    const file = enterPath(cwd, stdinFilename);
    if (fs.existsSync(file) && fs.statSync(file).isDirectory())
      throw new FieldlintError(`--stdin-filename needs the name of a file, but '${stdinFilename}' is a folder.`);
    const piped = await readStandardInput();
    return { paths: [file], contents: { [file]: piped }, piped };
  }
  if (operands.includes("-")) throw new FieldlintError("To check standard input, say which file it is with --stdin-filename PATH.");
  if (staged) return { paths: operands, ...stagedFiles(cwd, operands) };
  return { paths: operands, ...(changed !== undefined && changedFiles(cwd, operands, changed)) };
}

async function runWithProgress(args: Arguments, input: Input, cwd: AbsolutePath): Promise<RunOutcome> {
  const progress = new Progress(process.stderr);
  try {
    const outcome = await runCheck({
      ...args,
      ...input,
      cwd,
      fix: args.fix || args.diff,
      onProgress: (done, total) => progress.update(done, total),
    });
    return { ...outcome, notes: [...(input.notes ?? []), ...outcome.notes] };
  } finally {
    progress.clear();
  }
}

/** A job may run in a subfolder, while the CI service resolves paths from the root of its checkout. */
function checkoutFolder(cwd: AbsolutePath): string {
  const { GITHUB_WORKSPACE, CI_PROJECT_DIR } = process.env;
  return (
    [GITHUB_WORKSPACE, CI_PROJECT_DIR].flatMap((folder) => (folder ? [realPath(folder)] : [])).find((folder) => isWithin(folder, cwd)) ??
    cwd
  );
}

async function printReport(
  stream: NodeJS.WriteStream,
  findings: Findings,
  { rules, notes, settingsFile, failure }: RunOutcome,
  { format, color }: Arguments,
  cwd: AbsolutePath,
): Promise<void> {
  const palette = await paletteFor(stream, color);
  await write(
    stream,
    REPORTERS[format]({
      ...findings,
      notes,
      settingsFile,
      failed: failure !== undefined,
      cwd,
      checkout: checkoutFolder(cwd),
      rules,
      pageOf: rulePage,
      version: installedVersion(),
      palette,
    }),
  );
}

/** A pipe gets the exact bytes. A terminal gets text that cannot steer it. */
function printSource(bytes: Buffer): Promise<void> {
  return write(process.stdout, process.stdout.isTTY ? bytes.toString().replace(/[^\t\r\n]+|\r(?!\n)/g, printable) : bytes);
}

async function printPatch({ fixedFiles }: RunOutcome, cwd: AbsolutePath): Promise<void> {
  const changes = fixedFiles.map((change) => ({ ...change, file: realPath(change.file) }));
  const folder = patchFolder(changes, cwd);
  await printSource(patch(changes, folder));
  if (folder !== cwd) await tell("note", [`The patch changes files outside this folder, so apply it in '${relativePath(cwd, folder)}'.`]);
}

function describeChanges(
  { fixed, fixedFiles, newBaseline, afterFixes }: RunOutcome,
  { fix, diff }: Arguments,
  cwd: AbsolutePath,
): string[] {
  const fixes = `${count(fixed, "finding")} in ${count(fixedFiles.length, "file")}`;
  return [
    ...(fix && fixed > 0 ? [`Fixed ${fixes}.`] : []),
    ...(diff ? [`Would fix ${fixes}, leaving ${afterFixes.diagnostics.length}.`] : []),
    ...(newBaseline ? [`Recorded ${count(afterFixes.baselined, "finding")} in '${relativePath(cwd, newBaseline.file)}'.`] : []),
  ];
}

export async function checkCommand(args: Arguments, cwd: AbsolutePath): Promise<number> {
  rejectMistakenCommand(args.operands, cwd);
  const input = await inputOf(args, cwd);
  const outcome = await runWithProgress(args, input, cwd);
  const { fixedFiles, newBaseline } = outcome;
  const findings = args.diff ? outcome.beforeFixes : outcome.afterFixes;

  const writes = [...(args.fix && !input.piped ? fixedFiles : []), ...(newBaseline ? [newBaseline] : [])];
  if (writes.length > 0) await withoutInterruption(() => writeFiles(writes, cwd));

  if (args.diff) await printPatch(outcome, cwd);
  else if (args.fix && input.piped) {
    await printSource(fixedFiles[0]?.after ?? input.piped);
    await printReport(process.stderr, findings, outcome, args, cwd);
  } else await printReport(process.stdout, findings, outcome, args, cwd);

  const warnings = findings.summary.warnings + findings.quietedWarnings;
  const excess = warnings > args.maxWarnings ? [`Too many warnings: ${warnings}, and --max-warnings allows ${args.maxWarnings}.`] : [];
  await tell("note", messagesOf(outcome.notes));
  await tell("fieldlint", [...describeChanges(outcome, args, cwd), ...excess]);
  if (outcome.failure) throw outcome.failure;
  return findings.summary.errors > 0 || excess.length > 0 ? 1 : 0;
}
