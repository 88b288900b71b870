import type { SourceFile } from "typescript/ast";
import {
  type API,
  type CompilerOptions,
  type Diagnostic,
  ModuleKind,
  type ModuleResolver,
  type Program,
  type Snapshot,
} from "typescript/sync";
import { type ChoicesByFile, choicesFor } from "../config/compiler-names.js";
import { type Backlog, backlogOf, type Exchange, exchangeDuring } from "./backlog.js";
import { inBatches } from "./compiler.js";
import { ImportGraph } from "./import-graph.js";
import { Index } from "./index/project-index.js";
import { InstalledCode } from "./installed/code.js";
import { LIMITS } from "../workspace/limits.js";
import { gathered } from "../workspace/lists.js";
import { cached } from "../workspace/memo.js";
import { isNestedWithin } from "./node-scan.js";
import { quickenNodes } from "./quick-nodes.js";
import { TreeReader } from "./read-ahead.js";
import { RunTimeImports } from "./run-time-imports.js";
import type { Packages } from "../workspace/packages.js";
import type { Semantics } from "../toolchains/semantics.js";
import { isDependency, type Sources } from "../workspace/sources.js";
import { Types } from "./types.js";

export interface ProjectSetup {
  api: API;
  sources: Sources;
  packages: Packages;
  options: CompilerOptions;
  /** Where packages share the program, the options by which a file's imports are resolved. */
  optionsOf?(file: string): CompilerOptions | undefined;
  references: readonly string[];
  /** The text of tsconfigs that are not on the disk. */
  madeUp?: Record<string, string>;
  /** Every file of the project, loaded or not. */
  files: readonly string[];
  /** The files to load, with what they import. */
  roots: readonly string[];
  shortcuts: boolean;
  choices: ChoicesByFile;
  /** Lists the source files in a folder, whichever project they belong to. */
  filesIn(folder: string): readonly string[];
  semanticsOf(file: string): Semantics;
  /** It is a tool's config, which is loaded to find out how other files are compiled. */
  isConfig?: boolean;
}

/** Thrown when an answer lies in files that were not loaded. The caller loads them and starts again. */
export class NeedsFiles extends Error {
  constructor(readonly files: readonly string[]) {
    super(`Not loaded: ${files.join(", ")}`);
  }
}

const isCode = (file: string): boolean => /\.[cm]?[jt]sx?$/.test(file);
const isDefaultLibrary = (file: string): boolean => /\/lib\/lib(\.[\w.]+)?\.d\.ts$/.test(file) && file.includes("typescript");

/** What the compiler has loaded, and what is known of it whichever package asks. */
class Loaded {
  readonly snapshot: Snapshot;
  readonly program: Program;
  readonly backlog?: Backlog;
  readonly reader: TreeReader;
  readonly types: Types;
  readonly installed: InstalledCode;
  readonly files: string[] = [];
  readonly standardLibraries: string[] = [];
  readonly trees = new Map<string, SourceFile | undefined>();
  readonly semantics = new Map<string, Semantics>();
  readonly resolvers = new Map<CompilerOptions, ModuleResolver>();
  syntaxErrors?: readonly Diagnostic[];

  constructor(setup: ProjectSetup) {
    const { api, sources, options, roots, references } = setup;
    const files = { ...sources.replacements(setup.files), ...setup.madeUp };
    const removedPaths = sources.hidden();
    const wanted = {
      createPrograms: [
        { rootFiles: roots, compilerOptions: options, options: { projectReferences: references.map((file) => ({ path: file })) } },
      ],
      fileSystem: Object.keys(files).length + removedPaths.length > 0 ? { kind: "layer" as const, files, removedPaths } : undefined,
    };
    const exchange = api.createSnapshot.gen(wanted) as Exchange<Snapshot>;
    this.snapshot = exchangeDuring(api, exchange, this.lookAround(setup)) ?? api.createSnapshot(wanted);
    this.program = this.snapshot.operation.createdPrograms![0];
    this.backlog = backlogOf(this.program);
    this.reader = new TreeReader(this.program, sources);
    this.types = new Types(api, this.program);
    this.installed = new InstalledCode(api, sources, setup.packages);
    for (const file of this.program.getSourceFileNames().filter(isCode))
      (isDefaultLibrary(file) ? this.standardLibraries : this.files).push(file);
  }

  /** Finds out, a file at a time, what a check of the whole project will ask and no program is needed for. */
  private *lookAround({ roots, files, sources, packages, semanticsOf, isConfig }: ProjectSetup): Generator<void> {
    if (isConfig || roots.length < files.length) return;
    for (const file of roots) {
      try {
        packages.owning(file);
        if (sources.text(file).includes("class ")) cached(this.semantics, file, () => semanticsOf(file));
      } catch {
        // Whatever needs the answer meets the same fault, and answers for it.
      }
      yield;
    }
  }

  close(): void {
    this.backlog?.drop(this.program);
    this.installed.close();
    for (const resolver of this.resolvers.values()) resolver.dispose();
    this.snapshot.dispose();
  }
}

/** One loaded program, or a package's part of one, and the text of the project around it. */
export class Project {
  readonly types: Types;
  readonly index = new Index(this);
  readonly packages: Packages;
  readonly installed: InstalledCode;
  readonly options: CompilerOptions;
  readonly shortcuts: boolean;
  /** Every file of the project is loaded. */
  readonly isWhole: boolean;
  /** The project's files and what they import from outside `node_modules`. */
  readonly ownFiles: readonly string[];
  readonly dependencyFiles: readonly string[];
  /** Own files and those of dependencies, without the standard library. */
  readonly loadedFiles: readonly string[];
  /** The project of all the packages that share the program, if this is one's part of it. */
  readonly shared?: Project;
  private readonly load: Loaded;
  private readonly loaded: ReadonlySet<string>;
  private readonly own: ReadonlySet<string>;

  private readonly resolved = new Map<string, readonly string[]>();
  private graph?: ImportGraph;
  private runTimeGraph?: RunTimeImports;

  constructor(
    private readonly setup: ProjectSetup,
    part?: { of: Project; reach: ReadonlySet<string> },
  ) {
    this.shared = part?.of;
    this.load = part?.of.load ?? new Loaded(setup);
    this.isWhole = setup.roots.length >= setup.files.length;
    this.types = this.load.types;
    this.packages = setup.packages;
    this.installed = this.load.installed;
    this.options = setup.options;
    this.shortcuts = setup.shortcuts;
    this.loadedFiles = part ? this.load.files.filter((file) => part.reach.has(file)) : this.load.files;
    this.loaded = new Set(this.loadedFiles);
    const imported = this.loadedFiles.filter((file) => !isDependency(file));
    this.own = new Set([...setup.files, ...imported]);
    this.ownFiles = [...this.own];
    this.dependencyFiles = this.loadedFiles.filter((file) => !this.own.has(file));
  }

  /** The project of one of the packages that share this program. `reach` has what its files load. */
  part({ files, options }: Pick<ProjectSetup, "files" | "options">, reach: ReadonlySet<string>): Project {
    return new Project({ ...this.setup, options, files, roots: files }, { of: this, reach });
  }

  /** Its files without what they import. */
  get listedFiles(): readonly string[] {
    return this.setup.files;
  }

  get standardLibraries(): readonly string[] {
    return this.load.standardLibraries;
  }

  isOwn(file: string): boolean {
    return this.own.has(file);
  }

  isStandardLibrary(file: string): boolean {
    return isDefaultLibrary(file);
  }

  text(file: string): string {
    return this.setup.sources.text(file);
  }

  semanticsOf(file: string): Semantics {
    return cached(this.load.semantics, file, () => this.setup.semanticsOf(file));
  }

  /** The same program, with its files taken to be compiled in another way. */
  compiledAs(semanticsOf: (file: string) => Semantics): Project {
    const known = new Map<string, Semantics>();
    return Object.create(this, { semanticsOf: { value: (file: string) => cached(known, file, () => semanticsOf(file)) } }) as Project;
  }

  /** A file's syntax tree, unless the file is past a limit. */
  tree(file: string): SourceFile | undefined {
    return this.load.trees.get(file) ?? this.readTree(file);
  }

  private readTree(file: string): SourceFile | undefined {
    return cached(this.load.trees, file, () => {
      if (this.setup.sources.obstacle(file)) return undefined;
      this.require([file]);
      const tree = this.load.reader.read(file);
      if (tree) quickenNodes(tree);
      return tree && isNestedWithin(tree, LIMITS.syntaxDepth) ? tree : undefined;
    });
  }

  treesOf(files: readonly string[]): SourceFile[] {
    this.require(files);
    this.load.reader.fetch(this.unfetched(files));
    return gathered(files, (file) => this.tree(file));
  }

  /** The loaded among some files, each after those that it imports. Work in this order seldom needs a tree out of turn. */
  importsFirst(files: readonly string[]): string[] {
    const wanted = new Set(files);
    return this.loadedFiles.filter((file) => wanted.has(file));
  }

  /** Has the compiler send some trees while other work goes on. That work calls `keepBusy` now and then. */
  expectTrees(files: readonly string[]): void {
    this.load.reader.expect(this.unfetched(files));
  }

  keepBusy(): void {
    this.load.backlog?.advance();
  }

  /** Who imports whom among the loaded files. */
  get imports(): ImportGraph {
    if (this.graph) return this.graph;
    if (this.shared) return (this.graph = this.shared.imports.within(this));
    const loaded = this.ownFiles.filter((file) => this.isLoaded(file));
    this.expectTrees(loaded);
    return (this.graph = new ImportGraph(this, loaded));
  }

  /** Which files an entry point or a test loads. These need not be the project's. */
  get runTimeImports(): RunTimeImports {
    return (this.runTimeGraph ??= new RunTimeImports(this, this.setup));
  }

  /** The files that a specifier leads to. A package can have one for `import` and another for `require`. */
  moduleFiles(specifier: string, folder: string): readonly string[] {
    return cached(this.resolved, `${folder}\0${specifier}`, () => this.resolveAll([{ specifier, folder }])[0]);
  }

  /** The same for many specifiers, in one request. */
  resolveAll(imports: readonly { specifier: string; folder: string; importer?: string }[], options = this.options): string[][] {
    if (imports.length === 0) return [];
    const modes = [ModuleKind.ESNext, ModuleKind.CommonJS] as const;
    // The compiler refuses an empty specifier, and with it the whole batch.
    const requests = imports
      .filter(({ specifier }) => specifier !== "")
      .flatMap(({ specifier, folder, importer }) => {
        const resolver = this.resolverFor((importer && this.setup.optionsOf?.(importer)) || options);
        return modes.map((mode) => resolver.resolveModuleName.gen(specifier, folder, mode, { snapshot: this.load.snapshot }));
      });
    const files = inBatches(this.setup.api, requests).map(({ resolvedModule }) => resolvedModule?.resolvedFileName);
    let next = 0;
    const take = (): string[] => files.slice(next, (next += modes.length)).flatMap((file) => file ?? []);
    return imports.map(({ specifier }) => (specifier === "" ? [] : [...new Set(take())]));
  }

  /** The file that a `/// <reference types>` leads to. */
  typesFile(name: string, referrer: string): string | undefined {
    if (name === "") return undefined;
    const resolver = this.resolverFor(this.setup.optionsOf?.(referrer) ?? this.options);
    const found = resolver.resolveTypeReferenceDirective(name, referrer, undefined, { snapshot: this.load.snapshot });
    return found.resolvedTypeReferenceDirective?.resolvedFileName;
  }

  isLoaded(file: string): boolean {
    return this.loaded.has(file);
  }

  syntaxErrors(): readonly Diagnostic[] {
    return (this.load.syntaxErrors ??= this.load.program.getSyntacticDiagnostics());
  }

  /** Whether this load can answer for some files under another request's texts and settings. */
  isCurrent(files: readonly string[], sources: Sources, choices: ChoicesByFile): boolean {
    const chosen = (given: ChoicesByFile, file: string): string => JSON.stringify(choicesFor(given, file));
    const own = this.setup.sources;
    const overlaid = [...own.overlays.keys(), ...sources.overlays.keys()];
    return (
      files.every((file) => this.loaded.has(file) && chosen(choices, file) === chosen(this.setup.choices, file)) &&
      [...files, ...overlaid].every((file) => own.text(file) === sources.text(file))
    );
  }

  close(): void {
    if (!this.shared) this.load.close();
  }

  private unfetched(files: readonly string[]): string[] {
    return files.filter((file) => !this.load.trees.has(file) && this.loaded.has(file) && !this.setup.sources.obstacle(file));
  }

  private resolverFor(options: CompilerOptions): ModuleResolver {
    return cached(this.load.resolvers, options, () => this.setup.api.createModuleResolver(options));
  }

  private require(files: readonly string[]): void {
    if (this.shared) return this.shared.require(files);
    const { roots, sources } = this.setup;
    const missing = files.filter(
      (file) => !this.loaded.has(file) && !isDefaultLibrary(file) && !sources.obstacle(file) && !roots.includes(file),
    );
    if (missing.length > 0) throw new NeedsFiles(missing);
  }
}
