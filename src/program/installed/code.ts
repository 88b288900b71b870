import fs from "node:fs";
import path from "node:path";
import type { SourceFile } from "typescript/ast";
import { type API, ModuleKind, ModuleResolutionKind, type ModuleResolver } from "typescript/sync";
import { LIMITS } from "../../workspace/limits.js";
import { textAt } from "../../workspace/manifests.js";
import { cached } from "../../workspace/memo.js";
import type { Packages } from "../../workspace/packages.js";
import { isJavaScript, joinSpecifier, type Sources } from "../../workspace/sources.js";
import { hasWord } from "../index/text-hints.js";
import { nestingDepth } from "../node-scan.js";
import { modernised } from "./modernise.js";
import { markInstalled } from "./origins.js";

/** `noDtsResolution` is the compiler's own setting for going to a declaration's source. */
const FOR_RUNNING = {
  module: ModuleKind.Preserve,
  moduleResolution: ModuleResolutionKind.Bundler,
  customConditions: ["node"],
  allowJs: true,
  noDtsResolution: true,
};

const isFile = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isFile();

/** The JavaScript for a path that may lack its extension, or may name TypeScript that was shipped beside it. */
function javaScriptAt(file: string): string | undefined {
  const stem = file.replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js");
  return [stem, `${stem}.js`, `${stem}/index.js`].find((one) => isJavaScript(one) && isFile(one));
}

function isReadable(text: string): boolean {
  if (text.length > LIMITS.installedCharacters) return false;
  // A source map may take up the last line.
  const code = text.split("\n").filter((line) => line !== "" && !line.startsWith("//"));
  return code.reduce((length, line) => length + line.length, 0) <= code.length * LIMITS.installedLineLength;
}

/** The JavaScript of packages. A file is parsed when construction reaches it, apart from the program. */
export class InstalledCode {
  private readonly trees = new Map<string, SourceFile | undefined>();
  private readonly builds = new Map<string, string[]>();
  private readonly leases: { dispose(): void }[] = [];
  private resolver?: ModuleResolver;

  constructor(
    private readonly api: API,
    private readonly sources: Sources,
    private readonly packages: Packages,
  ) {}

  /** The files that may run for an import, the likeliest first. A package can ship a build for each way of loading it. */
  buildsOf(specifier: string, importer: string): string[] {
    if (specifier === "") return [];
    const folder = path.posix.dirname(importer);
    const isEsm = this.isEsm(importer);
    return cached(this.builds, `${folder}\0${specifier}\0${isEsm}`, () => {
      const local = specifier.startsWith(".") ? javaScriptAt(joinSpecifier(importer, specifier)) : undefined;
      if (local) return [local];
      const resolver = (this.resolver ??= this.api.createModuleResolver(FOR_RUNNING));
      const modes = isEsm ? ([ModuleKind.ESNext, ModuleKind.CommonJS] as const) : ([ModuleKind.CommonJS, ModuleKind.ESNext] as const);
      const results = this.api.batch(...modes.map((mode) => resolver.resolveModuleName.gen(specifier, folder, mode)));
      const files = results.flatMap(({ resolvedModule }) => resolvedModule?.resolvedFileName ?? []);
      return [...new Set([...files, ...this.forBundlers(specifier, files[0])].flatMap((file) => javaScriptAt(file) ?? []))];
    });
  }

  /** The JavaScript that a declaration file lies beside. */
  beside(declarationFile: string): string | undefined {
    return javaScriptAt(declarationFile);
  }

  /** Whether a file is worth parsing for an export that another hands on with `export *`. */
  mayExport(file: string, name: string): boolean {
    const text = this.sources.text(file);
    return hasWord(text, name) || /export\s*\*|_export|reExport|Object\.keys|module\.exports/.test(text);
  }

  /** A file's tree in today's syntax, unless it is a large bundle or is minified. */
  tree(file: string): SourceFile | undefined {
    return cached(this.trees, file, () => {
      const text = this.sources.text(file);
      const written = !this.sources.obstacle(file) && isReadable(text) ? this.parse(file, text) : undefined;
      if (!written || nestingDepth(written) > LIMITS.syntaxDepth) return undefined;
      const modern = modernised(written);
      const tree = modern ? this.parse(file, modern.text) : written;
      markInstalled(tree, modern?.origin ?? ((offset) => offset));
      return tree;
    });
  }

  close(): void {
    for (const lease of this.leases) lease.dispose();
    this.resolver?.dispose();
  }

  private parse(file: string, text: string): SourceFile {
    // For the very same text, the compiler would give the tree that a program may have of the file.
    const lease = this.api.createSourceFile(file, `${text}\n`);
    this.leases.push(lease);
    return lease.sourceFile;
  }

  private isEsm(importer: string): boolean {
    if (/\.[cm][jt]s$/.test(importer)) return /\.m[jt]s$/.test(importer);
    const owner = this.packages.owning(importer);
    return owner !== undefined && textAt(this.packages.manifest(owner.folder), "type") === "module";
  }

  /** Where `main` is one bundle, `module` often has the same code in files that can be read. */
  private forBundlers(specifier: string, main: string | undefined): string[] {
    const owner = main === undefined ? undefined : this.packages.owning(main);
    const entry = owner?.name === specifier ? textAt(this.packages.manifest(owner.folder), "module") : undefined;
    return owner && entry ? [path.posix.join(owner.folder, entry)] : [];
  }
}
