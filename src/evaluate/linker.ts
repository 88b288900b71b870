import path from "node:path";
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import { cached } from "../workspace/memo.js";
import type { Package } from "../workspace/packages.js";
import { rowOf } from "../program/flat-tree.js";
import { isInstalled } from "../program/installed/origins.js";
import { plainExport } from "../program/plain-exports.js";
import type { Project } from "../program/project.js";
import { isDeclarationFile, joinSpecifier } from "../workspace/sources.js";
import { type ClassNode, enclosing, fileContaining, heritageOf, isClass, isFunction, nameOf } from "../program/syntax.js";
import type { TsSymbol } from "../program/types.js";
import { valueOfDeclarations } from "./declarations.js";
import { evaluate } from "./expressions.js";
import type { Helper } from "./helpers.js";
import { Implementations, isAmbient } from "./implementations.js";
import { InstalledModules } from "./installed-modules.js";
import { Run } from "./run.js";
import { type ClassValue, force, type Forced, type Frame, lazy, type ModuleValue, type Named, UNKNOWN, type Value } from "./values.js";

/** Which declarations stand for themselves, so that calls of them are recorded and not followed. */
export interface Landmarks {
  isLibrary(owner: Package): boolean;
  isLibraryExport(owner: Package, module: string, name: string): boolean;
  isPinned(declarations: readonly Node[], id: string): boolean;
  /** What a package's function does, where that is known without reading it. `module` may have a subpath. */
  helperIn(module: string, name: string): Helper | undefined;
  hasHelpers(module: string): boolean;
}

const LANGUAGE_GLOBALS = new Set([
  "globalThis",
  "require",
  "console",
  "structuredClone",
  "Object",
  "Reflect",
  "Array",
  "Error",
  "Proxy",
  "Map",
  "Set",
  "WeakMap",
  "WeakSet",
  "Date",
  "Math",
  "JSON",
  "Promise",
  "String",
  "Number",
  "Boolean",
  "Symbol",
]);

const isInFunction = (node: Node): boolean => enclosing(node, isFunction) !== undefined;

/** A variable or enum whose value is not known has no members that could be. */
const canHoldDeclaredMembers = (declarations: readonly Node[]): boolean =>
  declarations.some(
    (node) =>
      ts.isModuleDeclaration(node) || (!ts.isEnumDeclaration(node) && (node.flags & ts.NodeFlags.Ambient) !== 0) || isFunction(node),
  );

const declarationWithMembers = ({ symbolAt, declarations }: Named): Node | undefined =>
  symbolAt ?? (declarations && canHoldDeclaredMembers(declarations) ? declarations[0] : undefined);

/** Gives names their values, across files. */
export class Linker {
  /** How deep evaluation has gone, over all the runs in progress. */
  depth = 0;
  readonly modules = new InstalledModules(this);
  readonly implementations = new Implementations(this);
  private readonly ofDeclaration = new Map<Node, Value>();
  private readonly ofSymbol = new Map<TsSymbol, Value>();
  private readonly ofMember = new Map<string, Value>();
  private readonly ofImport = new Map<string, Value>();
  private readonly classes = new Map<ClassNode, ClassValue>();
  private readonly classesMadeBy = new WeakMap<Frame, Map<ClassNode, ClassValue>>();
  private readonly bases = new WeakMap<ClassValue, Value | undefined>();
  private readonly top: Frame = { variables: new Map(), self: UNKNOWN, live: false };

  constructor(
    readonly project: Project,
    readonly landmarks: Landmarks,
  ) {}

  pureRun(): Run {
    return new Run(this);
  }

  /** The value of an expression, seen from the frame of a class or from no particular call. */
  valueOf(node: Node, frame: Frame = this.top): Forced {
    // One large class takes long enough for the compiler to fill the pipe and stall.
    this.project.keepBusy();
    return force(evaluate(this.pureRun(), node, frame));
  }

  /** The one value for a class and the call that made it. A mixin makes a new class on each call. */
  classValue(node: ClassNode, frame?: Frame): ClassValue {
    const maker = frame?.args || frame?.outer?.args || frame?.variables.size ? frame : undefined;
    const own = maker && isInFunction(node) ? maker : undefined;
    const known = own ? cached(this.classesMadeBy, own, () => new Map()) : this.classes;
    return known.get(node) ?? cached(known, node, () => ({ kind: "class", node, frame: own, id: this.idOf(node) }));
  }

  baseOf(value: ClassValue): Forced | undefined {
    if (!value.node.heritageClauses) return undefined;
    const cls = this.classValue(value.node, value.frame);
    const base = cached(this.bases, cls, () => {
      const heritage = heritageOf(cls.node);
      const written = heritage && lazy(() => this.valueOf(heritage.expression, cls.frame));
      return written && isInstalled(cls.node) ? lazy(() => this.implementations.of(force(written))) : written;
    });
    return base && force(base);
  }

  /** The base as it runs: a package's JavaScript, where `baseOf` gives only its declaration. */
  runningBaseOf(value: ClassValue): Forced | undefined {
    const base = this.baseOf(value);
    // What a class that cannot be read passes to its base is not known.
    return base && !isAmbient(value.node) ? this.implementations.ofBase(base) : base;
  }

  idOf(declaration: Node): string {
    return `${declaration.getSourceFile().path}#${rowOf(declaration)}`;
  }

  pinned(declarations: readonly Node[]): Named | undefined {
    const id = this.idOf(declarations[0]);
    return !isInstalled(declarations[0]) && this.landmarks.isPinned(declarations, id)
      ? { kind: "named", name: nameOf(declarations[0]) ?? "default", declarations, id }
      : undefined;
  }

  /** The value of a name that no frame has given one. */
  declared(declarations: readonly Node[], frame?: Frame): Value {
    const [first] = declarations;
    const known = this.ofDeclaration.get(first);
    if (known) return known;
    if (frame && frame !== this.top && isInFunction(first))
      return isClass(first) || isFunction(first) ? valueOfDeclarations(this, declarations, frame) : this.declared(declarations);
    return cached(this.ofDeclaration, first, () =>
      lazy(() => this.pureRun().step<Value>(UNKNOWN, () => force(valueOfDeclarations(this, declarations, this.top)))),
    );
  }

  global(name: ts.Identifier): Value {
    const { text } = name;
    if (LANGUAGE_GLOBALS.has(text)) return { kind: "global", path: text };
    if (isInstalled(name)) return this.modules.global(name);
    return lazy(() => {
      const inNamespace = enclosing(name, ts.isModuleBlock) !== undefined;
      const resolve = (): Value =>
        this.symbolValue(this.project.types.checker.resolveName(text, SymbolFlags.Value | SymbolFlags.Alias, name));
      return inNamespace ? resolve() : cached(this.ofImport, text, resolve);
    });
  }

  /** The value that an import gives its local name. `exported` is `*` for a namespace. */
  imported(local: Node, specifier: string, exported: string): Value {
    if (isInstalled(local)) return this.modules.imported(fileContaining(local), specifier, exported);
    return cached(this.ofImport, `${this.moduleKey(fileContaining(local), specifier)}\0${exported}`, () => {
      const value = force(
        this.plainlyImported(fileContaining(local), specifier, exported) ??
          this.symbolValue(this.project.types.checker.getSymbolAtLocation(local)),
      );
      const found = value === UNKNOWN ? unresolved(specifier, exported) : value;
      return this.implementations.noteImport(found, fileContaining(local), specifier, exported);
    });
  }

  /** The value of an import, if some file's import of the same has been resolved. */
  knownImport(file: string, specifier: string, exported: string): Forced | undefined {
    const value = this.ofImport.get(`${this.moduleKey(file, specifier)}\0${exported}`);
    return value && force(value);
  }

  required(call: Node, specifier: string): Value {
    if (isInstalled(call)) return this.modules.imported(fileContaining(call), specifier, "*");
    return cached(this.ofImport, this.moduleKey(fileContaining(call), specifier), () => {
      const { checker } = this.project.types;
      // The compiler has a symbol for the specifier only where the call initializes a variable.
      const module =
        checker.getSymbolAtLocation((call as ts.CallExpression).arguments[0]) ??
        this.project
          .moduleFiles(specifier, path.dirname(fileContaining(call)))
          .filter((file) => this.project.isLoaded(file))
          .flatMap((file) => checker.getSymbolOfSourceFile(file) ?? [])
          .at(-1);
      const value = module ? this.symbolValue(module.getExports().get("export=" as never) ?? module) : unresolved(specifier, "*");
      return lazy(() => this.implementations.noteImport(force(value), fileContaining(call), specifier, "*"));
    });
  }

  memberOf(owner: ModuleValue | Named, name: string): Value {
    return this.modules.memberOf(owner, name) ?? this.implementations.noteMember(force(this.declaredMember(owner, name)), owner, name);
  }

  private declaredMember(owner: ModuleValue | Named, name: string): Value {
    if (owner.kind === "named" && owner.importedFrom !== undefined && (owner.name === "*" || owner.name === "default"))
      return unresolved(owner.importedFrom, name);
    const { checker } = this.project.types;
    const declaration = owner.kind === "named" ? declarationWithMembers(owner) : undefined;
    const symbol = owner.symbol ?? (declaration && this.project.types.symbolOf(declaration));
    const fallback: Value = owner.kind === "named" ? { kind: "named", name, parent: owner, library: owner.library } : UNKNOWN;
    if (!symbol) return fallback;
    return cached(this.ofMember, `${symbol.id}\0${name}`, () => {
      const exported = owner.kind === "module" ? checker.getMemberInModuleExports(symbol, name) : undefined;
      const member = exported ?? checker.getPropertyOfType(checker.getTypeOfSymbol(symbol), name);
      const value = force(this.symbolValue(member));
      if (value === UNKNOWN) return fallback;
      return value.kind === "named" && owner.kind === "named" ? { ...value, parent: owner } : value;
    });
  }

  symbolValue(symbol: TsSymbol | undefined): Value {
    if (!symbol) return UNKNOWN;
    return cached(this.ofSymbol, symbol, () => lazy(() => this.resolve(symbol)));
  }

  /** The library that declares a symbol, if the symbol is to be known by name alone. */
  libraryOf(symbol: TsSymbol): Named["library"] {
    for (const { path: file } of symbol.declarations) {
      const library = this.libraryAt(file, symbol.name);
      if (library) return library;
    }
    return undefined;
  }

  private libraryAt(file: string, name: string): Named["library"] {
    const owner = this.project.packages.owning(file);
    if (!owner || !this.landmarks.isLibrary(owner)) return undefined;
    const module = path.basename(file).replace(/\..*/, "");
    return isDeclarationFile(file) || this.landmarks.isLibraryExport(owner, module, name) ? { package: owner, module } : undefined;
  }

  private plainlyImported(importer: string, specifier: string, exported: string): Value | undefined {
    const declarations = plainExport(this.project, importer, specifier, exported);
    if (!declarations) return undefined;
    const [first] = declarations;
    const name = nameOf(first) ?? "";
    const library = this.libraryAt(first.getSourceFile().path, name);
    if (!library) return this.declared(declarations);
    // A library's class is asked for its type.
    return isClass(first) ? undefined : { kind: "named", name, symbolAt: first, library, id: this.idOf(first) };
  }

  private resolve(symbol: TsSymbol): Value {
    if (symbol.flags & SymbolFlags.Alias) {
      const target = this.project.types.checker.getAliasedSymbol(symbol);
      return target === symbol ? UNKNOWN : this.symbolValue(target);
    }
    const [first] = symbol.declarations;
    if (!first) return UNKNOWN;
    if (first.kind === ts.SyntaxKind.SourceFile || symbol.declarations.every(({ kind }) => kind === ts.SyntaxKind.ModuleDeclaration))
      return { kind: "module", symbol };
    const id = `${first.path}#${first.index}`;
    const library = this.libraryOf(symbol);
    if (library) return { kind: "named", name: symbol.name, symbol, library, id };
    if (this.project.isStandardLibrary(first.path)) return { kind: "global", path: symbol.name };
    const declarations = symbol.declarations.filter(({ kind }) => !TYPES_ONLY.has(kind)).flatMap((handle) => handle.resolve() ?? []);
    return declarations.length > 0 ? this.declared(declarations) : UNKNOWN;
  }

  private moduleKey(file: string, specifier: string): string {
    return specifier.startsWith(".") ? joinSpecifier(file, specifier) : `${this.project.packages.owning(file)?.folder}\0${specifier}`;
  }
}

const TYPES_ONLY = new Set([ts.SyntaxKind.InterfaceDeclaration, ts.SyntaxKind.TypeAliasDeclaration, ts.SyntaxKind.JSTypeAliasDeclaration]);

export function unresolved(specifier: string, name: string): Named {
  return { kind: "named", name, importedFrom: specifier, id: `${specifier}\0${name}` };
}
