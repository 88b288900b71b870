import { isBuiltin } from "node:module";
import path from "node:path";
import { cached } from "../workspace/memo.js";
import { joinSpecifier } from "../workspace/sources.js";
import { mayAffectGlobals, possibleSpecifiers } from "./index/text-hints.js";
import type { Project } from "./project.js";

const EXTENSION = /(\.d)?\.[cm]?[jt]sx?$/;

interface ImportReader {
  specifiersOf(project: Project, file: string): readonly string[];
  isGlobal(project: Project, file: string): boolean;
}

const FROM_TREES: ImportReader = {
  specifiersOf: (project, file) => project.index.of(file)?.imports ?? [],
  isGlobal: (project, file) => project.index.of(file)?.declaresGlobals ?? false,
};

/** For choosing among files that are not loaded. */
export const FROM_TEXT: ImportReader = {
  specifiersOf: (project, file) => possibleSpecifiers(project.text(file)),
  isGlobal: (project, file) => mayAffectGlobals(project.text(file)),
};

export interface Import {
  importer: string;
  specifier: string;
}

/** Imports that lead to the same files. */
export interface Link {
  imports: readonly Import[];
  targets: readonly string[];
}

/** Who imports whom among some of a project's own files. */
export class ImportGraph {
  readonly links: Link[] = [];
  private knownImporters?: Map<string, string[]>;
  /** The graph of the whole project, if this is a part's. */
  private whole?: ImportGraph;
  private readonly dependents = new Map<string, ReadonlySet<string>>();
  private everything?: ReadonlySet<string>;
  /** The files that use each specifier that leads nowhere. */
  unresolved = new Map<string, string[]>();

  constructor(
    private readonly project: Project,
    importers: readonly string[],
    private readonly reader = FROM_TREES,
  ) {
    if (importers.length === 0) return;
    const byStem = filesByStem(project.ownFiles);
    const others = new Map<string, Import[]>();
    for (const importer of importers) {
      project.keepBusy();
      for (const specifier of reader.specifiersOf(project, importer)) {
        const one = { importer, specifier };
        const local = specifier.startsWith(".") ? joinSpecifier(importer, specifier) : undefined;
        const own = local === undefined ? undefined : (byStem.get(local) ?? byStem.get(local.replace(EXTENSION, "")));
        if (own) this.link([one], own);
        else if (!isBuiltin(specifier) || project.options.paths)
          cached(others, local ?? `${project.packages.owning(importer)?.folder}\0${specifier}`, () => []).push(one);
      }
    }
    const groups = [...others.values()];
    const resolved = project.resolveAll(
      groups.map(([{ specifier, importer }]) => ({ specifier, importer, folder: path.posix.dirname(importer) })),
    );
    groups.forEach((imports, index) => this.link(imports, resolved[index]));
  }

  /** The graph of a part of the project. `unresolved` stays that of the whole. */
  within(part: Project): ImportGraph {
    const graph = new ImportGraph(part, [], this.reader);
    graph.whole = this;
    graph.unresolved = this.unresolved;
    return graph;
  }

  /** The files that can see a declaration of `home`: itself, and all that import it in any number of steps. */
  dependentsOf(home: string): ReadonlySet<string> {
    const { project, reader } = this;
    return cached(this.dependents, home, () => {
      const found = new Set([home]);
      for (const file of found) {
        if (!project.isOwn(file) || reader.isGlobal(project, file)) return (this.everything ??= new Set(project.ownFiles));
        for (const importer of this.importers.get(file) ?? []) if (project.isOwn(importer)) found.add(importer);
      }
      return found;
    });
  }

  private link(imports: readonly Import[], targets: readonly string[]): void {
    this.links.push({ imports, targets });
    if (targets.length === 0) for (const { importer, specifier } of imports) cached(this.unresolved, specifier, () => []).push(importer);
  }

  private get importers(): Map<string, string[]> {
    if (this.whole) return this.whole.importers;
    if (this.knownImporters) return this.knownImporters;
    const importers = new Map<string, string[]>();
    for (const { imports, targets } of this.links)
      for (const { importer } of imports) for (const target of targets) cached(importers, target, () => []).push(importer);
    return (this.knownImporters = importers);
  }
}

function filesByStem(files: readonly string[]): Map<string, string[]> {
  const byStem = new Map<string, string[]>();
  for (const file of files) {
    const stem = file.replace(EXTENSION, "");
    cached(byStem, stem, () => []).push(file);
    if (stem.endsWith("/index")) cached(byStem, stem.slice(0, -"/index".length), () => []).push(file);
  }
  return byStem;
}
