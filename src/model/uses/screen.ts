// Decides from their text which files can hold a faulty use, so that the rest need not be fetched.
// It errs towards passing a file, within the limits of docs/limits.md.
// test/shortcuts.test.js compares it with a run that reads everything.
import { cached, memoize } from "../../workspace/memo.js";
import { escapeRegExp, wordPattern } from "../../program/syntax.js";
import type { CallModel as CallSpec, Transform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { isStore } from "../construction/steps.js";
import { factoriesOf, inferredCopies, lockOf, timelineOf } from "../construction/timeline.js";
import { activationsOf } from "../library/activation.js";
import { holds } from "../library/member-facts.js";
import type { Model } from "../model.js";
import { quietFileOf } from "../quiet-files.js";
import { shapesOf } from "../shapes.js";
import { hasValueEquality, mayConvert } from "./comparisons.js";
import { makesClassesFromKeys } from "./factory-classes.js";
import { hasHelperFunctions, libraryFunctionNames, withAliases } from "./function-names.js";

export type UseKind = "new" | "call" | "write" | "relational" | "identity";

export interface Screen {
  admits(file: string, kind: UseKind): boolean;
  /** Where they are known: the only keys whose writes can be refused, besides undeclared ones. */
  writtenKeys?: ReadonlySet<string>;
  factoryNames?: ReadonlySet<string>;
  /** The files whose class declarations no built-in rule can fault, with the number of classes in each. */
  quietClasses?: ReadonlyMap<string, number>;
}

export const NO_SCREEN: Screen = { admits: () => true };

const ANYTHING = "";

/** A slash may start a comment, after which anything can follow. */
function callPattern({ names, subject, literalOnly, values = 0 }: CallSpec): string {
  const name = String.raw`\b(?:${names.map(escapeRegExp).join("|")})\s*`;
  // Of the arguments before the values, only a class is simple enough to match.
  if (!literalOnly || values > (subject === "first-argument" ? 1 : 0)) return `${name}[<(?!/)]`;
  return String.raw`${name}(?:[<?!/)]|\(\s*${values === 1 ? String.raw`(?:[\w$.]+\s*,?\s*)?` : ""}(?:\[\s*)?[{/])`;
}

const callsPattern = memoize(({ calls, constructsItself }: Transform): string =>
  [...new Set(calls.filter(({ id, subject }) => !id && (subject !== "first-argument" || constructsItself)).map(callPattern))].join("|"),
);

class TextScreen implements Screen {
  readonly writtenKeys = new Set<string>();
  readonly factoryNames = new Set<string>();
  readonly quietClasses = new Map<string, number>();
  /** For each kind of use: a pattern, and the files of the classes that call for it. */
  private readonly wanted = new Map<UseKind, Map<string, Set<string>>>();
  private readonly tests = new Map<UseKind, { files: ReadonlySet<string>; pattern: RegExp }[]>();
  /** The files of the classes that refuse some writes, and the files that can see those. */
  private readonly refusingWrites = new Set<string>();
  private mayWrite?: ReadonlySet<string>;
  /** The written keys that are not plain words. */
  private oddKeys?: string[];
  /** For each kind of use: the files that name a class which calls for it. */
  private readonly naming = new Map<UseKind, Set<string>>();

  constructor(private readonly model: Model) {
    const { project } = model;
    const files = [...project.ownFiles, ...model.markedDependencyFiles].filter((file) => project.scanned(file).mayHaveClass);
    model.indexSubclasses(files.flatMap((file) => this.addFile(file)));
    this.addFunctions();
  }

  admits(file: string, kind: UseKind): boolean {
    const { project } = this.model;
    if (this.naming.get(kind)?.has(file) || (kind === "write" && this.mentionsWrittenKey(file))) return true;
    if (!this.tests.has(kind)) {
      const wanted = [...(this.wanted.get(kind) ?? [])];
      this.tests.set(
        kind,
        wanted.map(([pattern, files]) => ({ files: project.imports.dependentsOf(files), pattern: new RegExp(pattern) })),
      );
    }
    const text = project.text(file);
    return (
      (kind !== "relational" || project.scanned(file).mayCompare) &&
      this.tests.get(kind)!.some(({ files, pattern }) => files.has(file) && pattern.test(text))
    );
  }

  private mentionsWrittenKey(file: string): boolean {
    const { project } = this.model;
    this.mayWrite ??= project.imports.dependentsOf(this.refusingWrites);
    if (!this.mayWrite.has(file)) return false;
    const text = project.text(file);
    this.oddKeys ??= [...this.writtenKeys].filter((key) => !/^[\w$]+$/.test(key));
    return this.oddKeys.some((key) => text.includes(key)) || (text.match(/[\w$]+/g) ?? []).some((word) => this.writtenKeys.has(word));
  }

  private want(kind: UseKind, pattern: string, file: string): void {
    cached(
      cached(this.wanted, kind, () => new Map<string, Set<string>>()),
      pattern,
      () => new Set<string>(),
    ).add(file);
  }

  private wantWrites(cls: ClassInfo, keys: readonly string[]): void {
    for (const key of keys) if (!key.startsWith("#")) this.writtenKeys.add(key);
    if (keys.length > 0) this.refusingWrites.add(cls.file);
  }

  private addFile(file: string): ClassInfo[] {
    const { model } = this;
    const { outline } = model.project.scanned(file);
    const quiet = outline && !model.usesDeclaredTransforms ? quietFileOf(model, file, outline) : undefined;
    if (!quiet) {
      const classes = model.followedClassesIn(file);
      for (const cls of classes) this.addClass(cls);
      return classes;
    }
    this.quietClasses.set(file, quiet.classes);
    for (const library of quiet.libraries) if (callsPattern(library)) this.want("call", callsPattern(library), file);
    this.want("relational", ANYTHING, file);
    this.want("identity", "[=!]=", file);
    return [];
  }

  private addClass(cls: ClassInfo): void {
    const shapes = shapesOf(cls);
    const factories = factoriesOf(cls);
    const timelines = [timelineOf(cls), ...factories.map(({ timeline }) => timeline)];
    const checksNew = shapes.some(
      ({ transform }) => transform.source !== "library" || transform.calls.some(({ names }) => names.includes("new")),
    );
    if (checksNew || inferredCopies(timelines[0]).length > 0) this.wantWhereNamed("new", cls);
    for (const { name } of factories.filter(({ timeline }) => inferredCopies(timeline).length > 0)) {
      this.factoryNames.add(name);
      this.wantWhereNamed("call", cls);
    }
    for (const { transform, fields, frozen } of shapes) {
      const calls = callsPattern(transform);
      if (calls) this.want("call", calls, cls.file);
      const refused = fields.filter(({ facts }) => frozen || transform.ignoredWrites?.some((one) => holds(this.model, facts, one)));
      this.wantWrites(
        cls,
        refused.map(({ name }) => name),
      );
    }
    const members = (): ClassInfo["members"] => cls.lineage.flatMap((layer) => layer.members);
    if (activationsOf(cls).length > 0)
      this.wantWrites(
        cls,
        members()
          .filter(({ form, initializer }) => form === "getter" || initializer)
          .map(({ name }) => name),
      );
    const locks = timelines.filter(lockOf);
    if (locks.length > 0 || shapes.some(({ frozen }) => frozen)) {
      this.wantWhereNamed("write", cls);
      this.want("write", String.raw`\bObject\s*\.\s*assign\b`, cls.file);
      this.wantWrites(cls, [
        ...members().map(({ name }) => name),
        ...locks.flatMap(({ steps }) => steps.filter(isStore).map(({ key }) => key)),
      ]);
    }
    if (!mayConvert(cls)) this.want("relational", ANYTHING, cls.file);
    if (hasValueEquality(cls)) this.want("identity", "[=!]=", cls.file);
  }

  private wantWhereNamed(kind: UseKind, cls: ClassInfo): void {
    const files = cached(this.naming, kind, () => new Set<string>());
    if (files.size < this.model.project.ownFiles.length) for (const file of this.model.filesNaming(cls)) files.add(file);
  }

  /** Functions that take any class, and factories whose classes have no declaration. */
  private addFunctions(): void {
    const { model } = this;
    const everywhere = "";
    if (hasHelperFunctions(model)) this.want("call", ANYTHING, everywhere);
    if (libraryFunctionNames(model).size > 0) this.want("call", wordPattern(libraryFunctionNames(model)), everywhere);
    for (const library of model.presentLibraries.filter(makesClassesFromKeys)) {
      const making = new RegExp(`${wordPattern(withAliases(model, library.model.bases ?? []))}\\s*(?:<[^]{0,2000}?>)?\\s*\\(`);
      for (const file of model.project.filesMatching(making))
        for (const kind of ["new", "call", "write"] as const) this.want(kind, ANYTHING, file);
    }
  }
}

export const screenFor = (model: Model): Screen => new TextScreen(model);
