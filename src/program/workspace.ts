import path from "node:path";
import type { API } from "typescript/sync";
import { type ChoicesByFile, choicesFor } from "../config/compiler-names.js";
import { programOptions } from "./compiler-options.js";
import { CONFIG_OPTIONS, configFiles } from "./config-project.js";
import { ConfigReader } from "./config-reader.js";
import { mayAffectGlobals } from "./index/text-hints.js";
import { SeenFolders } from "../workspace/folders.js";
import { cached, memoize } from "../workspace/memo.js";
import { Packages } from "../workspace/packages.js";
import { Project } from "./project.js";
import { batchesOf, type Linked, type Member } from "./sharing/batches.js";
import { type CommonSetup, SharedProgram } from "./sharing/shared-program.js";
import { Siblings } from "./siblings.js";
import type { Data } from "../toolchains/config.js";
import { Surroundings } from "../toolchains/surroundings.js";
import { Toolchains } from "../toolchains/toolchains.js";
import { typescriptFor } from "../toolchains/tools/typescript.js";
import { isJavaScript, Sources } from "../workspace/sources.js";
import { type Tsconfig, Tsconfigs } from "../workspace/tsconfigs.js";

/** Files that share a tsconfig, and so a project. */
export interface FileGroup {
  config: Tsconfig | undefined;
  files: string[];
}

export interface Loading {
  sources: Sources;
  choices: ChoicesByFile;
  shortcuts: boolean;
  /** The files to load besides the group's own; `"all"` for the whole project. */
  also: readonly string[] | "all";
}

/** The tsconfigs and packages around the checked files, and the programs made from them. */
export class Workspace {
  readonly tsconfigs: Tsconfigs;
  readonly toolchains: Toolchains;
  private readonly packages: Packages;
  private readonly siblings: Siblings;
  private readonly retired: (Project | SharedProgram)[] = [];

  constructor(
    private readonly api: API,
    private readonly cwd: string,
    project: string | undefined,
    /** Lists the source files near a folder, for code that no tsconfig lists. */
    private readonly looseFilesIn: (folder: string) => readonly string[],
    /** Gives what a config file exports. It takes the evaluator, which lies above this floor. */
    private readonly readExport: (project: Project, file: string) => Data,
    seen = new SeenFolders(),
  ) {
    this.packages = new Packages(seen);
    this.siblings = new Siblings(this.packages);
    this.tsconfigs = new Tsconfigs(new ConfigReader(api), cwd, project, seen);
    this.toolchains = new Toolchains(
      new Surroundings(cwd, this.packages, this.tsconfigs, (file, text) => this.readConfig(file, text), seen),
    );
  }

  group(files: readonly string[]): FileGroup[] {
    const groups = new Map<Tsconfig | undefined, FileGroup>();
    for (const file of files) {
      const config = this.tsconfigs.ownerOf(file);
      cached(groups, config, () => ({ config, files: [] })).files.push(file);
    }
    return [...groups.values()];
  }

  load(group: FileGroup, { sources, choices, shortcuts, also }: Loading): Project {
    const { config, files } = group;
    const all = this.filesOf(group, sources);
    const wanted = also === "all" || !shortcuts ? undefined : new Set([...files, ...also]);
    const project = new Project({
      ...this.setupFor(sources, choices),
      ...(config ? this.linked(config) : this.siblings.linked(path.dirname(files[0]), programOptions(undefined, undefined), [])),
      files: all,
      roots: wanted ? [...new Set([...all.filter((file) => wanted.has(file) || mayAffectGlobals(sources.text(file))), ...wanted])] : all,
      shortcuts,
    });
    this.closeRetired();
    return project;
  }

  /** Closes a program once the next is loaded. Until then the compiler keeps its parsed files, and reuses them. */
  retire(program: Project | SharedProgram): void {
    this.retired.push(program);
  }

  closeRetired(): void {
    for (const program of this.retired.splice(0)) program.close();
  }

  /** Sorts some groups into sets that may share a program. */
  batches(groups: readonly FileGroup[], sources: Sources): Member[][] {
    const members = groups.flatMap((group) =>
      group.config ? [{ ...this.linked(group.config), checked: group.files, files: this.filesOf(group, sources) }] : [],
    );
    return batchesOf(this.api, this.packages, members);
  }

  loadShared(members: readonly Member[], { sources, choices }: Pick<Loading, "sources" | "choices">): SharedProgram {
    const referencedBy = memoize(({ references }: Member): Linked[] =>
      [...new Set(references.flatMap((file) => this.tsconfigs.family(file)))].map(this.linked),
    );
    const program = new SharedProgram(this.setupFor(sources, choices), members, referencedBy);
    this.closeRetired();
    return program;
  }

  private readonly linked = memoize((config: Tsconfig): Linked => {
    const options = programOptions(config, typescriptFor(this.toolchains.around, config));
    return { config, ...this.siblings.linked(path.dirname(config.file), options, config.references) };
  });

  /** Every file of a group's project. */
  private filesOf({ config, files }: FileGroup, sources: Sources): string[] {
    const usable = (file: string): boolean => !file.endsWith(".json") && sources.overlays.get(file) !== null && !sources.obstacle(file);
    const unlisted = files.some((file) => !config?.files.has(file)) ? this.unlistedFiles(config) : [];
    return [...new Set([...(config?.files ?? []), ...unlisted, ...files])].filter(usable);
  }

  /** The files that go with a tsconfig, or with none, without being listed. They too can hold subclasses and calls. */
  private unlistedFiles(config: Tsconfig | undefined): string[] {
    const nearby = this.looseFilesIn(this.cwd).filter(
      (file) => !config || (file.startsWith(path.dirname(config.file)) && isJavaScript(file)),
    );
    return nearby.filter((file) => !config?.files.has(file) && this.tsconfigs.nearestTo(file) === config?.file);
  }

  /** Reads a tool's config in a program of its own. */
  private readConfig(file: string, text: string | undefined): Data {
    const sources = new Sources(new Map(text === undefined ? [] : [[file, text]]));
    const files = configFiles(file, sources);
    const project = new Project({
      ...this.setupFor(sources, {}),
      options: CONFIG_OPTIONS,
      references: [],
      files,
      roots: files,
      shortcuts: true,
      isConfig: true,
    });
    // Its values are read as they are wanted, so the program stays open until the compiler is closed.
    return this.readExport(project, file);
  }

  private setupFor(sources: Sources, choices: ChoicesByFile): CommonSetup {
    return {
      api: this.api,
      sources,
      packages: this.packages,
      choices,
      filesIn: this.looseFilesIn,
      semanticsOf: (file) => this.toolchains.semanticsOf(file, choicesFor(choices, file)),
    };
  }
}
