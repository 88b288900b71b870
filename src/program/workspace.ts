import path from "node:path";
import type { API } from "typescript/sync";
import { type ChoicesByFile, choicesFor } from "../config/compiler-names.js";
import { programOptions } from "./compiler-options.js";
import { CONFIG_OPTIONS, configFiles } from "./config-project.js";
import { mayAffectGlobals } from "./index/text-hints.js";
import { cached } from "../workspace/memo.js";
import { Packages } from "../workspace/packages.js";
import { Project, type ProjectSetup } from "./project.js";
import { Siblings } from "./siblings.js";
import type { Data } from "../toolchains/config.js";
import { Surroundings } from "../toolchains/surroundings.js";
import { Toolchains } from "../toolchains/toolchains.js";
import { typescriptFor } from "../toolchains/tools/typescript.js";
import type { Version } from "../workspace/versions.js";
import { isJavaScript, Sources } from "../workspace/sources.js";
import { type Tsconfig, Tsconfigs } from "../workspace/tsconfigs.js";

/** Files that share a tsconfig, and so a program. */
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
  private readonly packages = new Packages();
  private readonly siblings = new Siblings(this.packages);

  constructor(
    private readonly api: API,
    private readonly cwd: string,
    project: string | undefined,
    /** Lists the source files near a folder, for code that no tsconfig lists. */
    private readonly looseFilesIn: (folder: string) => readonly string[],
    /** Gives what a config file exports. It takes the evaluator, which lies above this floor. */
    private readonly readExport: (project: Project, file: string) => Data,
  ) {
    this.tsconfigs = new Tsconfigs(api, cwd, project);
    this.toolchains = new Toolchains(new Surroundings(cwd, this.packages, this.tsconfigs, (file, text) => this.readConfig(file, text)));
  }

  group(files: readonly string[]): FileGroup[] {
    const groups = new Map<Tsconfig | undefined, FileGroup>();
    for (const file of files) {
      const config = this.tsconfigs.ownerOf(file);
      cached(groups, config, () => ({ config, files: [] })).files.push(file);
    }
    return [...groups.values()];
  }

  load({ config, files }: FileGroup, { sources, choices, shortcuts, also }: Loading): Project {
    const usable = (file: string): boolean => !file.endsWith(".json") && sources.overlays.get(file) !== null && !sources.obstacle(file);
    const unlisted = files.some((file) => !config?.files.has(file)) ? this.unlistedFiles(config) : [];
    const all = [...new Set([...(config?.files ?? []), ...unlisted, ...files])].filter(usable);
    const wanted = also === "all" || !shortcuts ? undefined : new Set([...files, ...also]);
    const options = programOptions(config, this.typescriptFor(config));
    return new Project({
      ...this.setupFor(sources, choices),
      ...this.siblings.linked(path.dirname(config?.file ?? files[0]), options, config?.references ?? []),
      files: all,
      roots: wanted ? [...new Set([...all.filter((file) => wanted.has(file) || mayAffectGlobals(sources.text(file))), ...wanted])] : all,
      shortcuts,
    });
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
    });
    // Its values are read as they are wanted, so the program stays open until the compiler is closed.
    return this.readExport(project, file);
  }

  private setupFor(
    sources: Sources,
    choices: ChoicesByFile,
  ): Omit<ProjectSetup, "options" | "references" | "files" | "roots" | "shortcuts"> {
    return {
      api: this.api,
      sources,
      packages: this.packages,
      choices,
      filesIn: this.looseFilesIn,
      semanticsOf: (file) => this.toolchains.semanticsOf(file, choicesFor(choices, file)),
    };
  }

  private typescriptFor(config: Tsconfig | undefined): Version | undefined {
    return config && typescriptFor(this.toolchains.around, config);
  }
}
