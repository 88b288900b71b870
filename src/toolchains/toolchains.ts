import path from "node:path";
import type { CompileChoices, CompilerName } from "../config/compiler-names.js";
import { isWithin, nearest } from "../config/paths.js";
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
  private readonly packages = new Map<string, PackageUses>();

  constructor(readonly around: Surroundings) {}

  /** How a file is compiled by the compiler that builds it. */
  semanticsOf(file: string, { classFields, compiler }: CompileChoices): Semantics {
    const compilers = this.compilersOf(file, compiler);
    const forced = classFields === "auto" ? undefined : classFields;
    return semanticsUnder({ compilers, forced, asTsconfigSays: this.asTsconfigSays(file) }, compilers[0]);
  }

  /** The compilers of a file. The first is the one that builds it, or the best guess at that. */
  private compilersOf(file: string, named: CompilerName): Compiler[] {
    if (isDependency(file)) return [ENGINE];
    if (named !== "auto") return [this.named(file, named)];
    const candidates = this.packagesOf(file)
      .flatMap(({ uses }) => uses)
      .flatMap((use) => this.candidate(use, file) ?? []);
    const builder = this.builderAmong(candidates, file) ?? this.lastResortAmong(candidates, file);
    const others = candidates.filter((one) => one !== builder && !one.use.incidental);
    const first = builder ? this.compilerOf(builder, file) : this.withoutEvidence(file);
    return others.map((one) => this.compilerOf(one, file)).reduce(joined, [first]);
  }

  /** What `tsc` would make of a file under its tsconfig. */
  private asTsconfigSays(file: string): Emit {
    const config = isDependency(file) ? undefined : this.around.ownerOf(file);
    if (!config || (isJavaScript(file) && !emitsCode(config))) return NATIVE;
    return byTypeScript(this.around, config, file).emit!;
  }

  /** The package that a file is in, and then the workspace around that. */
  private homesOf(file: string): string[] {
    const { around } = this;
    const isPackage = (folder: string): boolean =>
      PACKAGE_KEYS.some((key) => around.manifest(folder).at(key).exists) || around.find(folder, DENO_CONFIGS) !== undefined;
    const isWorkspace = (folder: string): boolean => {
      const members = around.manifest(folder).at("workspaces");
      return (members.exists && !members.isOpaque) || around.find(folder, WORKSPACE_FILES) !== undefined;
    };
    return cached(this.homes, path.dirname(file), () => {
      const own = nearest(path.dirname(file), (folder) => (isPackage(folder) ? folder : undefined));
      const workspace = own && nearest(own, (folder) => (isWorkspace(folder) ? folder : undefined));
      return [...new Set([own ?? [], workspace ?? []].flat())];
    });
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
    // A folder whose own tsconfig says where to emit is no part of the application around it.
    const ownProject = config?.options.outDir && emitsCode(config) ? path.dirname(config.file) : home;
    const claims = ({ use: { territory } }: Candidate): boolean =>
      territory !== undefined && isWithin(territory, file) && isWithin(home, territory) && !isStrictlyWithin(territory, ownProject);
    const [closest] = candidates.filter(claims).sort((a, b) => b.use.territory!.length - a.use.territory!.length);
    const listing = candidates.filter(({ use }) => use.lists);
    return listing.find(({ use }) => !use.incidental) ?? closest ?? listing[0];
  }

  /** Where `tsc` does not emit and nothing else builds the package, the code runs only under its runner or its tests. */
  private lastResortAmong(candidates: readonly Candidate[], file: string): Candidate | undefined {
    if (isJavaScript(file) || this.isLeftToTsc(file)) return undefined;
    const own = candidates.filter(({ use }) => use.home === this.homesOf(file)[0]);
    const withRole = (role: FoundUse["role"]): Candidate | undefined => own.find(({ use }) => use.role === role);
    return withRole("build") ?? (this.packagesOf(file)[0]?.hasBuildScript ? undefined : (withRole("test") ?? withRole("script")));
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
function joined(compilers: Compiler[], next: Compiler): Compiler[] {
  const isSame = ({ name, role, emit, doubt }: Compiler): boolean =>
    name === next.name && role === next.role && doubt === next.doubt && isSameEmit(emit, next.emit);
  const same = compilers.find(isSame);
  if (!same) return [...compilers, next];
  const starts = same.starts && next.starts && [...same.starts, ...next.starts];
  return compilers.map((one) => (one === same ? { ...same, starts, uses: [...same.uses, ...next.uses] } : one));
}
