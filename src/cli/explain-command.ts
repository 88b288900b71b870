import fs from "node:fs";
import { type AbsolutePath, enterPath } from "../config/paths.js";
import { FieldlintError } from "../config/failure.js";
import { classFieldsOf, compilerOf } from "../config/settings.js";
import { didYouMean } from "../config/wording.js";
import { Analyser } from "../engine/analyser.js";
import type { ExplainedClass } from "../engine/explanation.js";
import { cacheLines, fileSpanOf } from "../engine/lines.js";
import { SettingsFinder } from "../engine/load-settings.js";
import { messagesOf } from "../engine/notes.js";
import { describeForeignFile } from "../engine/select-files.js";
import { isSourceFile } from "../workspace/find-files.js";
import { jsonExplanation, prettyExplanation, type Locate } from "../reporters/explanation.js";
import type { Arguments } from "./arguments.js";
import { paletteFor, tell, write } from "./streams.js";

function sourceFile(given: string, cwd: AbsolutePath): AbsolutePath {
  const file = enterPath(cwd, given);
  if (!fs.existsSync(file)) throw new FieldlintError(`'${given}' does not exist.`);
  if (!fs.statSync(file).isFile()) throw new FieldlintError(`'fieldlint explain' takes one file, and '${given}' is not a file.`);
  if (!isSourceFile(file)) throw new FieldlintError(describeForeignFile(given));
  return file;
}

function classesNamed(wanted: string, classes: readonly ExplainedClass[], given: string, notes: readonly string[]): ExplainedClass[] {
  const found = classes.filter(({ name }) => name === wanted);
  if (found.length > 0) return found;
  const advice =
    classes.length > 0
      ? didYouMean(
          wanted,
          classes.map(({ name }) => name),
        )
      : notes.map((note) => ` ${note}`).join("");
  throw new FieldlintError(`'${given}' has no class '${wanted}'.${advice}`);
}

export async function explainCommand(args: Arguments, cwd: AbsolutePath): Promise<number> {
  if (args.operands.length === 0 || args.operands.length > 2)
    throw new FieldlintError("'fieldlint explain' takes a file and at most one class: fieldlint explain FILE [CLASS].");
  const [given, className] = args.operands;
  const file = sourceFile(given, cwd);
  const settings = new SettingsFinder({ ...args, cwd }).settingsFor(file);
  const palette = await paletteFor(process.stdout, args.color);

  const analyser = new Analyser({ cwd, project: args.project === undefined ? undefined : enterPath(cwd, args.project) });
  let text: string;
  let notes: string[];
  try {
    const explanation = analyser.explain(file, {
      classFields: (one) => classFieldsOf(settings, one),
      compiler: (one) => compilerOf(settings, one),
      transforms: settings.transforms,
    });
    const classes =
      className === undefined ? explanation.classes : classesNamed(className, explanation.classes, given, messagesOf(explanation.notes));
    const linesOf = cacheLines((one) => explanation.textOf(one));
    const locate: Locate = (location) => fileSpanOf(location, cwd, linesOf);
    text =
      args.format === "json"
        ? jsonExplanation(classes, locate, explanation.notes)
        : prettyExplanation(classes, locate, palette, explanation.notes);
    notes = [...messagesOf(explanation.notes), ...(classes.length > 0 ? [] : [`'${given}' has no class to explain.`])];
  } finally {
    analyser.close();
  }
  await write(process.stdout, text);
  await tell("note", notes);
  return 0;
}
