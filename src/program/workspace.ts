import path from "node:path";
import type { API } from "typescript/sync";
import type { ClassFields } from "../config/transform-options.js";
import { programOptions } from "./compiler-options.js";
import { mayAffectGlobals } from "./index/text-hints.js";
import { cached } from "../workspace/memo.js";
import { type Package, Packages } from "../workspace/packages.js";
import { Project } from "./project.js";
import { Siblings } from "./siblings.js";
import { type Semantics, semanticsOf } from "../toolchains/semantics.js";
import { isDependency, isJavaScript, type Sources } from "../workspace/sources.js";
import { type Tsconfig, Tsconfigs } from "../workspace/tsconfigs.js";

/** Files that share a tsconfig, and so a program. */
export interface FileGroup {
  config: Tsconfig | undefined;
  files: string[];
}

export interface Loading {
  sources: Sources;
  classFields(file: string): ClassFields;
  shortcuts: boolean;
  /** The files to load besides the group's own; `"all"` for the whole project. */
  also: readonly string[] | "all";
}

/** The tsconfigs and packages around the checked files, and the programs made from them. */
export class Workspace {
  readonly tsconfigs: Tsconfigs;
  private readonly packages = new Packages();
  private readonly siblings = new Siblings(this.packages);

  constructor(
    private readonly api: API,
    private readonly cwd: string,
    project: string | undefined,
    /** Lists the source files near a folder, for code that no tsconfig lists. */
    private readonly looseFilesIn: (folder: string) => readonly string[],
  ) {
    this.tsconfigs = new Tsconfigs(api, cwd, project);
  }

  group(files: readonly string[]): FileGroup[] {
    const groups = new Map<Tsconfig | undefined, FileGroup>();
    for (const file of files) {
      const config = this.tsconfigs.ownerOf(file);
      cached(groups, config, () => ({ config, files: [] })).files.push(file);
    }
    return [...groups.values()];
  }

  load({ config, files }: FileGroup, { sources, classFields, shortcuts, also }: Loading): Project {
    const usable = (file: string): boolean => !file.endsWith(".json") && sources.overlays.get(file) !== null && !sources.obstacle(file);
    const unlisted = files.some((file) => !config?.files.has(file)) ? this.unlistedFiles(config) : [];
    const all = [...new Set([...(config?.files ?? []), ...unlisted, ...files])].filter(usable);
    const wanted = also === "all" || !shortcuts ? undefined : new Set([...files, ...also]);
    const options = programOptions(config, this.typescriptFor(config));
    return new Project({
      api: this.api,
      sources,
      packages: this.packages,
      ...this.siblings.linked(path.dirname(config?.file ?? files[0]), options, config?.references ?? []),
      files: all,
      roots: wanted ? [...new Set([...all.filter((file) => wanted.has(file) || mayAffectGlobals(sources.text(file))), ...wanted])] : all,
      shortcuts,
      classFields,
      semanticsOf: (file) => this.semantics(file, classFields(file)),
    });
  }

  /** The files that go with a tsconfig, or with none, without being listed. They too can hold subclasses and calls. */
  private unlistedFiles(config: Tsconfig | undefined): string[] {
    const nearby = this.looseFilesIn(this.cwd).filter(
      (file) => !config || (file.startsWith(path.dirname(config.file)) && isJavaScript(file)),
    );
    return nearby.filter((file) => !config?.files.has(file) && this.tsconfigs.nearestTo(file) === config?.file);
  }

  private semantics(file: string, forced: ClassFields): Semantics {
    const config = isDependency(file) ? undefined : this.tsconfigs.ownerOf(file);
    return semanticsOf(file, config, this.typescriptFor(config), forced);
  }

  private typescriptFor(config: Tsconfig | undefined): Package | undefined {
    return config && this.packages.installed("typescript", path.dirname(config.file));
  }
}
