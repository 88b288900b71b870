// Why the compiler loaded each file of a program. That tells which files a package would load alone.
import path from "node:path";
import type { Node } from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { JsxEmit } from "typescript/sync";
import { cached } from "../../workspace/memo.js";
import { joinSpecifier } from "../../workspace/sources.js";
import { FROM_TEXT, type Import, ImportGraph, type Link } from "../import-graph.js";
import type { Project } from "../project.js";
import { keyText } from "../syntax.js";

const DIRECTIVE = "<reference";
const NAMED_LIBRARY = /^\/\/\/ <reference lib="([\w.]+)"/gm;
const DEFAULT_LIBRARY = /^lib(?:\.es6|\.\w+\.full)?\.d\.ts$/;
const ENDINGS = ["", ".ts", ".tsx", ".d.ts"];

export class LoadGraph {
  /** The sources that each file gets in place of a referenced project's output. */
  readonly redirects = new Map<string, string[]>();
  /** The loaded files that each file names in a `require` that the compiler does not follow. */
  readonly required = new Map<string, string[]>();
  private readonly edges = new Map<string, string[]>();
  private readonly mayRequire = new Map<string, boolean>();
  private readonly libraries: ReadonlyMap<string, string>;

  constructor(private readonly project: Project) {
    this.libraries = new Map(project.standardLibraries.map((file) => [path.posix.basename(file), file]));
    this.addOwnImports();
    this.addImportsOfDependencies();
    this.addJsxRuntimes();
    for (const file of project.loadedFiles) if (project.text(file).includes(DIRECTIVE)) this.addDirectives(file);
    for (const file of project.standardLibraries)
      this.add(file, this.librariesNamed(Array.from(project.text(file).slice(0, 4_000).matchAll(NAMED_LIBRARY), ([, name]) => name)));
  }

  /** The files that a program of some roots loads, those of the standard library included. */
  reachOf(roots: readonly string[]): Set<string> {
    const { lib } = this.project.options;
    const libraries = [...this.libraries].filter(([name]) => lib?.includes(name) ?? DEFAULT_LIBRARY.test(name));
    const found = new Set([...roots.filter((file) => this.project.isLoaded(file)), ...libraries.map(([, file]) => file)]);
    for (const file of found) for (const next of this.edges.get(file) ?? []) found.add(next);
    return found;
  }

  private add(file: string, targets: readonly string[]): void {
    cached(this.edges, file, () => []).push(...targets);
  }

  private loaded(files: readonly string[]): string[] {
    return files.filter((file) => this.project.isLoaded(file));
  }

  /** There is none for a `require` in TypeScript, which the compiler does not follow. */
  private literalOf({ importer, specifier }: Import): Node | undefined {
    return this.project.tree(importer)?.imports.find((literal) => keyText(literal) === specifier);
  }

  private addOwnImports(): void {
    const lost: Link[] = [];
    for (const link of this.project.imports.links) {
      const targets = this.loaded(link.targets);
      if (targets.length === 0) lost.push(link);
      else
        for (const one of link.imports) cached(this.isFollowed(one) ? this.edges : this.required, one.importer, () => []).push(...targets);
    }
    this.addRedirects(lost);
  }

  private isFollowed(one: Import): boolean {
    return (
      !cached(this.mayRequire, one.importer, () => this.project.text(one.importer).includes("require(")) ||
      this.literalOf(one) !== undefined
    );
  }

  /** Only the program knows that an import of a project's output, built or not, means its source. */
  private addRedirects(links: readonly Link[]): void {
    const asked = links.flatMap(({ imports }) => {
      const literal = this.literalOf(imports.find((one) => this.isFollowed(one)) ?? imports[0]);
      return literal ? [{ imports, literal }] : [];
    });
    const symbols = asked.length > 0 ? this.project.types.checker.getSymbolAtLocation(asked.map(({ literal }) => literal)) : [];
    symbols.forEach((symbol, index) => {
      const modules = symbol?.declarations.filter(({ kind }) => kind === SyntaxKind.SourceFile) ?? [];
      const sources = this.loaded(modules.flatMap((handle) => handle.resolve()?.getSourceFile().fileName ?? []));
      for (const { importer } of sources.length > 0 ? asked[index].imports : []) {
        this.add(importer, sources);
        cached(this.redirects, importer, () => []).push(...sources);
      }
    });
  }

  /** Within a package the text is guide enough. An import of another may be an example in a comment. */
  private addImportsOfDependencies(): void {
    const { project } = this;
    for (const { imports, targets } of new ImportGraph(project, project.dependencyFiles, FROM_TEXT).links) {
      const loaded = this.loaded(targets);
      const leavesPackage = loaded.some((file) => project.packages.owning(file) !== project.packages.owning(imports[0].importer));
      for (const one of imports) if (!leavesPackage || !project.tree(one.importer) || this.literalOf(one)) this.add(one.importer, loaded);
    }
  }

  private addJsxRuntimes(): void {
    const { project } = this;
    const { jsx, jsxImportSource } = project.options;
    if (jsx !== JsxEmit.ReactJSX && jsx !== JsxEmit.ReactJSXDev && jsxImportSource === undefined) return;
    const specifier = `${jsxImportSource ?? "react"}/${jsx === JsxEmit.ReactJSXDev ? "jsx-dev-runtime" : "jsx-runtime"}`;
    const runtimes = new Map<unknown, string[]>();
    for (const file of project.ownFiles.filter((one) => /\.(?:tsx|jsx?)$/.test(one))) {
      const resolve = (): string[] => this.loaded(project.moduleFiles(specifier, path.posix.dirname(file)));
      this.add(file, cached(runtimes, project.packages.owning(file), resolve));
    }
  }

  private addDirectives(file: string): void {
    const tree = this.project.tree(file);
    if (!tree) return;
    const named = tree.referencedFiles.flatMap(({ fileName }) => ENDINGS.map((ending) => joinSpecifier(file, fileName) + ending));
    const types = tree.typeReferenceDirectives.flatMap(({ fileName }) => this.project.typesFile(fileName, file) ?? []);
    this.add(file, [
      ...this.loaded([...named, ...types]),
      ...this.librariesNamed(tree.libReferenceDirectives.map(({ fileName }) => fileName)),
    ]);
  }

  private librariesNamed(names: readonly string[]): string[] {
    return names.flatMap((name) => this.libraries.get(`lib.${name.toLowerCase()}.d.ts`) ?? []);
  }
}
