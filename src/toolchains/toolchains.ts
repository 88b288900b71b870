import path from "node:path";
import type { CompileChoices, CompilerName } from "../config/compiler-names.js";
import { isWithin, nearest } from "../config/paths.js";
import { gathered, joined } from "../workspace/lists.js";
import { cached } from "../workspace/memo.js";
import { isDependency, isJavaScript } from "../workspace/sources.js";
import { attempt } from "./config.js";
import { type Emit, isSameEmit, NATIVE } from "./emit.js";
import { NAMED_COMPILERS } from "./named.js";
import { type FoundUse, type PackageUses, usesOfPackage } from "./package-uses.js";
import { type Compiler, type Semantics, semanticsUnder } from "./semantics.js";
import type { Surroundings } from "./surroundings.js";
import { hasBabelConfig } from "./tools/babel.js";
import { DENO_CONFIGS } from "./tools/runtimes.js";
import { byTypeScript, emitsCode } from "./tools/typescript.js";
import type { Compilation } from "./use.js";

const ENGINE: Compiler = { name: "the JavaScript engine", role: "build", emit: NATIVE, evidence: [], uses: [] };
const PACKAGE_KEYS = ["name", "scripts", "dependencies", "devDependencies", "workspaces"];
const WORKSPACE_FILES = ["pnpm-workspace.yaml", "lerna.json", "nx.json"];
const BABEL_FOR_TYPESCRIPT = ["@babel/preset-typescript", "@babel/plugin-transform-typescript", "react-scripts", "react-native", "expo"];

interface Candidate {
  use: FoundUse;
  compilation: Compilation;
}

/** Tells which compilers build each file. */
export class Toolchains {
  private readonly homes = new Map<string, string[]>();
  private readonly answers = new Map<string, Semantics>();
  private readonly numbers = new Map<unknown, number>();
  private readonly described = new WeakMap<Compilation, number>();
  private readonly packages = new Map<string, PackageUses>();

  constructor(readonly around: Surroundings) {}

  /** How a file is compiled by the compiler that builds it. */
  semanticsOf(file: string, { classFields, compiler }: CompileChoices): Semantics {
    const forced = classFields === "auto" ? undefined : classFields;
    const under = (compilers: Compiler[]): Semantics =>
      semanticsUnder({ compilers, forced, asTsconfigSays: this.asTsconfigSays(file) }, compilers[0]);
    if (isDependency(file)) return under([ENGINE]);
    if (compiler !== "auto") return under([this.named(file, compiler)]);
    const candidates = joined(this.packagesOf(file), ({ uses }) => gathered(uses, (use) => this.candidate(use, file)));
    return cached(this.answers, this.situationOf(file, candidates, classFields), () => under(this.compilersAmong(candidates, file)));
  }

  /** All that the choice among a file's candidates depends on. Most files of a project share it. */
  private situationOf(file: string, candidates: readonly Candidate[], classFields: string): string {
    const numberOf = (thing: unknown): number => cached(this.numbers, thing, () => this.numbers.size);
    const config = this.around.ownerOf(file);
    const describe = ({ name, emit, doubt, configs }: Compilation): number => numberOf([name, numberOf(emit), doubt, configs].join());
    const ofCandidate = ({ use, compilation }: Candidate): string => {
      const isInTerritory = use.territory !== undefined && isWithin(use.territory, file);
      return `${numberOf(use)},${cached(this.described, compilation, () => describe(compilation))},${isInTerritory}`;
    };
    const ofFile = [this.homesOf(file)[0], config?.file, config?.files.has(file), isJavaScript(file), classFields];
    return [...ofFile, ...candidates.map(ofCandidate)].join("\0");
  }

  /** The first is the one that builds the file, or the best guess at that. */
  private compilersAmong(candidates: readonly Candidate[], file: string): Compiler[] {
    const claimant = this.builderAmong(candidates, file);
    const builder = claimant ?? this.lastResortAmong(candidates, file);
    const others = candidates.filter((one) => one !== builder && !one.use.incidental);
    const first = builder ? { ...this.compilerOf(builder, file), isLastResort: !claimant } : this.withoutEvidence(file);
    return others.map((one) => this.compilerOf(one, file)).reduce(withCompiler, [first]);
  }

  /** What `tsc` would make of a file under its tsconfig. */
  private asTsconfigSays(file: string): Emit {
    const config = isDependency(file) ? undefined : this.around.ownerOf(file);
    if (!config || (isJavaScript(file) && !emitsCode(config))) return NATIVE;
    return byTypeScript(this.around, config, file).emit!;
  }

  /** The package that a file or folder is in, and then the workspace around that. */
  private homesOf(file: string): string[] {
    const folder = path.dirname(file);
    return cached(this.homes, folder, () => {
      if (!this.isPackage(folder)) return folder === path.dirname(folder) ? [] : this.homesOf(folder);
      const workspace = nearest(folder, (above) => (this.isWorkspace(above) ? above : undefined));
      return workspace === undefined || workspace === folder ? [folder] : [folder, workspace];
    });
  }

  /** A `package.json` that only sets the module type makes no package. */
  private isPackage(folder: string): boolean {
    const manifest = this.around.manifest(folder);
    return (manifest.exists && PACKAGE_KEYS.some((key) => manifest.at(key).exists)) || this.around.find(folder, DENO_CONFIGS) !== undefined;
  }

  private isWorkspace(folder: string): boolean {
    const members = this.around.manifest(folder).at("workspaces");
    return (members.exists && !members.isOpaque) || this.around.find(folder, WORKSPACE_FILES) !== undefined;
  }

  private packagesOf(file: string): PackageUses[] {
    return this.homesOf(file).map((home) => cached(this.packages, home, () => usesOfPackage(this.around, home)));
  }

  private candidate(use: FoundUse, file: string): Candidate | undefined {
    if (use.lists && !use.lists(file)) return undefined;
    const compilation = attempt(
      () => use.compile(file),
      (doubt) => ({ name: use.program, doubt }),
    );
    return compilation && { use, compilation };
  }

  /** A tool that is given the file, or else the one in whose part of the package it lies. */
  private builderAmong(candidates: readonly Candidate[], file: string): Candidate | undefined {
    const [home] = this.homesOf(file);
    const config = this.around.ownerOf(file);
    // A tsconfig that says where to emit shows that tsc runs, if only from a script that fieldlint cannot follow.
    const emitted = config?.options.outDir && emitsCode(config) ? path.dirname(config.file) : undefined;
    const yieldsToTsc = (territory: string, isMain: boolean): boolean =>
      emitted !== undefined && (!isMain || isStrictlyWithin(territory, emitted));
    const claims = ({ use: { territory, isMain } }: Candidate): boolean =>
      territory !== undefined && isWithin(territory, file) && isWithin(home, territory) && !yieldsToTsc(territory, isMain);
    const [closest] = candidates.filter(claims).sort((a, b) => b.use.territory!.length - a.use.territory!.length);
    const listing = candidates.filter(({ use }) => use.lists);
    return listing.find(({ use }) => !use.incidental) ?? closest ?? listing[0];
  }

  /** Where `tsc` does not emit and nothing else builds the package, the code runs only under its runner or its tests. */
  private lastResortAmong(candidates: readonly Candidate[], file: string): Candidate | undefined {
    if (isJavaScript(file) || this.isLeftToTsc(file) || this.packagesOf(file)[0]?.hasBuildScript) return undefined;
    const own = candidates.filter(({ use }) => use.home === this.homesOf(file)[0]);
    const withRole = (role: FoundUse["role"]): Candidate | undefined => own.find(({ use }) => use.role === role);
    return withRole("build") ?? withRole("test") ?? withRole("script");
  }

  private isLeftToTsc(file: string): boolean {
    const config = this.around.ownerOf(file);
    if (!config || !emitsCode(config)) return false;
    return config.options.outDir !== undefined || !this.packagesOf(file).some((one) => one.checksOnly(config));
  }

  private withoutEvidence(file: string): Compiler {
    const config = this.around.ownerOf(file);
    const isNative = isJavaScript(file) && !(config && emitsCode(config) && config.files.has(file));
    if (!config || isNative) return ENGINE;
    if (isJavaScript(file) || this.isLeftToTsc(file)) return this.completed(byTypeScript(this.around, config, file), file, []);
    return this.completed({ name: "an unknown compiler", doubt: "tsc does not emit the file and no script shows what does" }, file, []);
  }

  private named(file: string, name: Exclude<CompilerName, "auto">): Compiler {
    const [folder = path.dirname(file)] = this.homesOf(file);
    const compilation = attempt(
      () => NAMED_COMPILERS[name](this.around, folder, file),
      (doubt): Compilation => ({ name, doubt }),
    );
    return this.completed(compilation ?? { name, doubt: `no config of ${name} covers the file` }, file, ["the 'compiler' setting"]);
  }

  private compilerOf({ use, compilation }: Candidate, file: string): Compiler {
    return { ...this.completed(compilation, file, [use.sign]), role: use.role, starts: use.starts && [use.starts], uses: [use] };
  }

  private completed({ name, emit, configs = [], doubt, advice, isTypeScript }: Compilation, file: string, signs: string[]): Compiler {
    const known = { name, role: "build" as const, evidence: [...new Set([...signs, ...configs])], doubt, advice, isTypeScript, uses: [] };
    return emit ? { ...known, emit } : { ...known, emit: this.guess(file), followsTsconfig: true };
  }

  /** The tsconfig's word, less what a compiler of which the package shows signs would refuse. */
  private guess(file: string): Emit {
    const { around } = this;
    const homes = this.homesOf(file);
    const mayBeBabel = homes.some(
      (home) => hasBabelConfig(around, home) || BABEL_FOR_TYPESCRIPT.some((name) => around.declares(name, home)),
    );
    const mayBeBun = homes.some((home) => around.find(home, ["bun.lock", "bun.lockb", "bunfig.toml"]));
    const emit = { ...this.asTsconfigSays(file), accessorKeyword: undefined };
    if (mayBeBabel) return { ...emit, declared: undefined, decoratedDeclared: undefined };
    return mayBeBun && emit.decoratorMetadata ? { ...emit, decoratedDeclared: undefined } : emit;
  }
}

const isStrictlyWithin = (outer: string, inner: string): boolean => inner !== outer && isWithin(outer, inner);

/** Adds a compiler to a list, as part of an earlier one if several scripts run the same. */
function withCompiler(compilers: Compiler[], next: Compiler): Compiler[] {
  const isSame = ({ name, role, emit, doubt }: Compiler): boolean =>
    name === next.name && role === next.role && doubt === next.doubt && isSameEmit(emit, next.emit);
  const same = compilers.find(isSame);
  if (!same) return [...compilers, next];
  const starts = same.starts && next.starts && [...same.starts, ...next.starts];
  return compilers.map((one) => (one === same ? { ...same, starts, uses: [...same.uses, ...next.uses] } : one));
}
