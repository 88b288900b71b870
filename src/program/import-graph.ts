import { isBuiltin } from "node:module";
import path from "node:path";
import { cached } from "../workspace/memo.js";
import type { Project } from "./project.js";
import { joinSpecifier } from "../workspace/sources.js";

const EXTENSION = /(\.d)?\.[cm]?[jt]sx?$/;

/** A file with no import or export, whose declarations are global. */
export const isScript = (text: string): boolean =>
  !/(?:^|[;}])[ \t]*(?:import\s*[\w{*"']|export\s*[\w{*=])|\bmodule\.exports\b|\bexports\.\w+\s*=|\brequire\(/m.test(text);

/** A script, or a module with global declarations, can matter to files that do not import it. */
export const affectsGlobals = (text: string): boolean =>
  isScript(text) || /\bdeclare\s+(?:global|module)\b|\bexport\s+as\s+namespace\b/.test(text);

export interface Import {
  importer: string;
  specifier: string;
  /** Where the import's keyword before the specifier is, in the importer's text. */
  position: number;
}

/** The imports of one file, by what they take from it. */
export interface Takers {
  byName: Map<string, string[]>;
  asDefault: { importer: string; local: string }[];
  /** The files that say `export *`. */
  passingOn: string[];
  /** The imports that take the whole module. */
  whole: Import[];
}

/** What stands before the braces of an import, or before `from` if it has none. */
const CLAUSE_START = /\b(?:import|export)\b\s*(?:type\b\s*)?(?:([\w$]+)\s*,?\s*)?$/;

/** Who imports whom among a project's own files, read from their text. A specifier in a comment only adds an edge. */
export class ImportGraph {
  private readonly importers = new Map<string, Import[]>();
  private readonly dependents = new Map<string, ReadonlySet<string>>();
  private readonly takers = new Map<string, Takers>();
  private everything?: ReadonlySet<string>;
  private readonly byStem = new Map<string, string[]>();
  /** The files that use each specifier that leads nowhere. */
  readonly unresolved = new Map<string, string[]>();

  constructor(
    private readonly project: Project,
    importers: readonly string[],
  ) {
    for (const file of project.ownFiles) {
      const stem = file.replace(EXTENSION, "");
      cached(this.byStem, stem, () => []).push(file);
      if (stem.endsWith("/index")) cached(this.byStem, stem.slice(0, -"/index".length), () => []).push(file);
    }
    const others = new Map<string, Import[]>();
    for (const importer of importers) {
      for (const { specifier, position } of project.scanned(importer).specifiers) {
        const one = { importer, specifier, position };
        const local = specifier.startsWith(".") ? joinSpecifier(importer, specifier) : undefined;
        const own = local === undefined ? undefined : (this.byStem.get(local) ?? this.byStem.get(local.replace(EXTENSION, "")));
        if (own) this.link([one], own);
        else if (!isBuiltin(specifier) || project.options.paths)
          cached(others, local ?? `${project.packages.owning(importer)?.folder}\0${specifier}`, () => []).push(one);
      }
    }
    const groups = [...others.values()];
    const resolved = project.resolveAll(groups.map(([{ specifier, importer }]) => ({ specifier, folder: path.posix.dirname(importer) })));
    groups.forEach((imports, index) => this.link(imports, resolved[index]));
  }

  takersOf(file: string): Takers {
    return cached(this.takers, file, () => {
      const takers: Takers = { byName: new Map(), asDefault: [], passingOn: [], whole: [] };
      // The default import of a CommonJS module is the whole module.
      const hasDefault = /\bexport\s+default\b|\bdefault\s*[,}]/.test(this.project.text(file));
      for (const one of this.importers.get(file) ?? []) {
        const before = this.project.text(one.importer).slice(0, one.position).trimEnd();
        const open = before.endsWith("}") ? before.lastIndexOf("{") : before.length;
        const clause = CLAUSE_START.exec(before.slice(Math.max(0, open - 100), open));
        const local = clause?.[1];
        if (/\bexport\s*\*$/.test(before.slice(-20))) takers.passingOn.push(one.importer);
        else if (!clause || (local ? !hasDefault : open === before.length)) takers.whole.push(one);
        else {
          if (local) takers.asDefault.push({ importer: one.importer, local });
          for (const [name] of before.slice(open).matchAll(/[^\s,{}"'/*]+/g)) cached(takers.byName, name, () => []).push(one.importer);
        }
      }
      return takers;
    });
  }

  /** The files that can see a declaration of `files`: those, and all that import them in any number of steps. */
  dependentsOf(files: Iterable<string>): ReadonlySet<string> {
    const found = new Set(files);
    const search = (): ReadonlySet<string> => {
      for (const file of found) {
        if (!this.project.isOwn(file) || this.project.isGlobal(file)) return (this.everything ??= new Set(this.project.ownFiles));
        for (const { importer } of this.importers.get(file) ?? []) found.add(importer);
      }
      return found;
    };
    return found.size === 1 ? cached(this.dependents, [...found][0], search) : search();
  }

  private link(imports: readonly Import[], targets: readonly string[]): void {
    for (const one of imports) {
      if (targets.length === 0) cached(this.unresolved, one.specifier, () => []).push(one.importer);
      for (const target of targets) cached(this.importers, target, () => []).push(one);
    }
  }
}
