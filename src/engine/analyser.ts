import path from "node:path";
import type { API } from "typescript/sync";
import { type AbsolutePath, enterPath, relativePath, resolvePath } from "../config/paths.js";
import { describeError, FieldlintError } from "../config/failure.js";
import { readConfigData } from "../evaluate/config-data.js";
import { classModelOf } from "../faults/class-model.js";
import { isCompilerDeath, type Loads, openCompiler } from "../program/compiler.js";
import { findFiles } from "../workspace/find-files.js";
import { cached } from "../workspace/memo.js";
import { NeedsFiles, type Project } from "../program/project.js";
import { Sources } from "../workspace/sources.js";
import { type UnresolvedImport, unresolvedImportsOf } from "../program/unresolved-imports.js";
import { isModelledPackage } from "../transforms/registry.js";
import { type FileGroup, Workspace } from "../program/workspace.js";
import type { AnalyserOptions, Analysis, AnalysisRequest } from "./analysis.js";
import { checkGroup, isInternalError, type Outcome } from "./check-group.js";
import { explainClass } from "./explain-class.js";
import type { Explanation } from "./explanation.js";
import { KeptProjects } from "./kept-projects.js";
import { Notes } from "./notes.js";
import { OpenProject } from "./open-project.js";
import { inSharedPrograms } from "./shared-programs.js";

type Request = Omit<AnalysisRequest, "files" | "rules">;

type GroupOutcome = { results: Outcome[]; unresolved: UnresolvedImport[] } | { failure: unknown };

const isCheckedWhole = ({ config, files }: FileGroup): boolean => OpenProject.isWorthModellingWhole(files.length, config?.files.size ?? 0);

/** Turns files into findings. It holds the compiler's process until it is closed. */
export class Analyser {
  private api?: API;
  private workspace?: Workspace;
  private readonly kept?: KeptProjects;
  private readonly looseFiles = new Map<string, string[]>();
  private loads: Loads;
  private hasAnalysed = false;

  constructor(private readonly options: AnalyserOptions) {
    this.kept = options.keepOpen ? new KeptProjects() : undefined;
    this.loads = options.keepOpen ? "many" : "one";
  }

  /** Starts the compiler on the tsconfig nearest to a path, while the files there are searched for. */
  expectFilesAt(given: string): void {
    this.guarded(() => {
      try {
        this.open().tsconfigs.expectOwnerIn(enterPath(this.options.cwd, given));
      } catch (error) {
        // The check meets the same fault in its turn, after any in the paths and the settings.
        if (!(error instanceof FieldlintError)) throw error;
      }
    });
  }

  analyse(request: AnalysisRequest): Analysis {
    const sources = new Sources(request.overlays);
    const { notes = new Notes(this.options.cwd) } = request;
    const analysis: Analysis = {
      findings: [],
      classes: 0,
      notes: [],
      skipped: [],
      directiveComments: [],
      textOf: (file) => sources.text(file),
    };
    const skip = (file: string, reason: string): void => {
      analysis.skipped.push(file);
      notes.skip(file, reason);
    };
    const record = (file: string, result: Outcome): void => {
      if ("failure" in result) {
        analysis.skipped.push(file);
        return notes.failFile(file, result.failure);
      }
      if (result.skipped) skip(file, result.skipped);
      if (result.partlySkipped) notes.skipPart(file, result.partlySkipped);
      analysis.classes += result.classes;
      for (const finding of result.findings) analysis.findings.push(finding);
      for (const comment of result.directiveComments) analysis.directiveComments.push(comment);
    };
    // The compiler starts, and reads a tsconfig, while the files are read here.
    if (!this.kept && request.files.length > 0) this.guarded(() => this.prepareFor(request.files));
    const files = request.files.filter((file) => {
      const obstacle = sources.obstacle(file);
      if (obstacle) skip(file, obstacle);
      return !obstacle;
    });
    this.guarded(() => {
      const groups = this.open().group(files);
      const checked = this.checkGroups(groups, request, sources);
      for (const group of groups) {
        notes.addConfig(group.config);
        const outcome = checked.get(group)!;
        if ("failure" in outcome) {
          for (const file of group.files) analysis.skipped.push(file);
          notes.failProject(group.config, group.files, outcome.failure);
        } else {
          notes.addImports(outcome.unresolved);
          outcome.results.forEach((result, index) => record(group.files[index], result));
        }
      }
    });
    // What an internal error left half built must not answer the next request.
    if (this.kept && notes.list().some(({ failure }) => failure)) this.close();
    return { ...analysis, notes: notes.list() };
  }

  explain(file: AbsolutePath, request: Request): Explanation {
    const sources = new Sources(request.overlays);
    const notes = new Notes(this.options.cwd);
    const obstacle = sources.obstacle(file);
    if (obstacle) throw new FieldlintError(`'${relativePath(this.options.cwd, file)}' cannot be explained: ${obstacle}.`);
    const classes = this.guarded(() => {
      const [group] = this.open().group([file]);
      notes.addConfig(group.config);
      return this.within(group, request, sources, ({ model, project }) => {
        notes.addImports(unresolvedImportsOf(project, [file], isModelledPackage));
        return model.followedClassesIn(file).map((cls) => explainClass(classModelOf(cls), cls.semantics));
      });
    });
    return { classes, notes: notes.list(), textOf: (other) => sources.text(other) };
  }

  close(): void {
    const { api } = this;
    this.api = this.workspace = undefined;
    this.kept?.forget();
    this.looseFiles.clear();
    try {
      api?.close();
    } catch (error) {
      if (!isCompilerDeath(error)) throw error;
    }
  }

  /** A compiler that was started for one load keeps its garbage, so another takes over where there will be more. */
  private prepareFor(files: readonly string[]): void {
    const { tsconfigs } = this.open();
    const nearest = tsconfigs.nearestTo(files[0]);
    if (this.loads === "one" && (this.hasAnalysed || files.some((file) => tsconfigs.nearestTo(file) !== nearest))) {
      this.close();
      this.loads = "many";
    }
    this.hasAnalysed = true;
    this.open().tsconfigs.expectOwnerIn(path.dirname(files[0]));
  }

  private open(): Workspace {
    const { cwd, project, seenFolders } = this.options;
    if (this.workspace && this.kept?.isOutdated(this.workspace)) this.close();
    this.api ??= openCompiler(cwd, this.loads);
    const looseFilesIn = (folder: string): string[] =>
      cached(this.looseFiles, folder, () => findFiles({ cwd: resolvePath(folder), paths: [], seenFolders }).sources);
    return (this.workspace ??= new Workspace(this.api, cwd, project, looseFilesIn, readConfigData, seenFolders));
  }

  private checkGroups(groups: readonly FileGroup[], request: AnalysisRequest, sources: Sources): Map<FileGroup, GroupOutcome> {
    const outcomes = new Map<FileGroup, GroupOutcome>();
    const total = groups.reduce((sum, { files }) => sum + files.length, 0);
    let done = 0;
    const check = (group: FileGroup, part?: () => Project): void => {
      const onProgress = (index: number): void => request.onProgress?.(done + index, total);
      const work = (open: OpenProject): GroupOutcome => ({
        results: checkGroup(open, group.files, { ...request, onProgress }),
        unresolved: unresolvedImportsOf(open.project, group.files, isModelledPackage),
      });
      try {
        outcomes.set(group, part ? work(new OpenProject(part(), request.transforms)) : this.within(group, request, sources, work));
      } catch (error) {
        if (!isInternalError(error)) throw error;
        outcomes.set(group, { failure: error });
      }
      done += group.files.length;
    };
    const mayShare = !this.kept && this.options.shortcuts !== false;
    if (mayShare) inSharedPrograms(this.workspace!, groups.filter(isCheckedWhole), { sources, choices: request }, check);
    for (const group of groups) if (!outcomes.has(group)) check(group);
    return outcomes;
  }

  /** Does some work on a group's project. Few files are loaded at first, and more if the work turns out to need them. */
  private within<Result>(group: FileGroup, request: Request, sources: Sources, work: (open: OpenProject) => Result): Result {
    const { transforms } = request;
    const { shortcuts = true } = this.options;
    const load = (also: readonly string[] | "all"): OpenProject =>
      new OpenProject(this.workspace!.load(group, { sources, choices: request, shortcuts, also }), transforms);
    if (this.kept) return work(this.kept.projectFor(group, request, sources, () => load("all")));
    for (let also: readonly string[] | "all" = isCheckedWhole(group) ? "all" : []; ;) {
      const open = load(also);
      try {
        return work(open);
      } catch (error) {
        if (!(error instanceof NeedsFiles) || also === "all") throw error;
        also = also.length === 0 ? error.files : "all";
      } finally {
        this.workspace!.retire(open.project);
      }
    }
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      try {
        return work();
      } finally {
        this.workspace?.closeRetired();
      }
    } catch (error) {
      if (!isCompilerDeath(error)) throw error;
      this.close();
      throw new FieldlintError(`The TypeScript compiler's process died, so nothing was checked: ${describeError(error)}`, { cause: error });
    } finally {
      if (this.workspace) this.kept?.watchSettings(this.workspace);
    }
  }
}
