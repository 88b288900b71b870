import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { relativePath } from "../config/paths.js";
import { isInstalled } from "../program/installed/origins.js";
import { fileContaining, hasModifier, nameOf } from "../program/syntax.js";
import type { TsSymbol } from "../program/types.js";
import { LIMITS } from "../workspace/limits.js";
import { cached } from "../workspace/memo.js";
import { isDeclarationFile } from "../workspace/sources.js";
import { callValue } from "./calls.js";
import type { Helper } from "./helpers.js";
import type { Linker } from "./linker.js";
import { readProperty } from "./objects.js";
import { staticMember } from "./statics.js";
import {
  type CallValue,
  type ClassValue,
  force,
  type Forced,
  idOf,
  type Named,
  primitive,
  rootOf,
  UNDEFINED,
  type Value,
} from "./values.js";

/** How the project came by a value: an import, and the names read from the module. */
interface Route {
  importer: string;
  specifier: string;
  names: string[];
}

const keyOf = (value: Forced): string | TsSymbol | undefined => (value.kind === "module" ? value.symbol : idOf(value));
export const isAmbient = (node: Node): boolean => (node.flags & ts.NodeFlags.Ambient) !== 0 || hasModifier(node, ts.ModifierFlags.Ambient);
const isCode = (value: Forced | undefined): boolean => value?.kind === "class" || value?.kind === "function";
const declarationOf = (value: ClassValue | Named): Node | undefined => (value.kind === "class" ? value.node : value.declarations?.[0]);

function isTopLevel(declaration: Node): boolean {
  return ts.isSourceFile(ts.isVariableDeclaration(declaration) ? declaration.parent.parent.parent : declaration.parent);
}

/** `@types/scope__name` describes `@scope/name`. */
const describedBy = (name: string): string => name.replace(/^@types\/(.+)__(.+)$/, "@$1/$2").replace(/^@types\//, "");

/** Finds the JavaScript behind what the program knows only by a declaration, or not at all. */
export class Implementations {
  /** Packages are known only by their declarations for now. */
  isPaused = false;
  private readonly routes = new Map<string | TsSymbol, Route>();
  private readonly found = new Map<string | Forced, Forced | undefined>();
  private readonly bases = new WeakMap<Forced, Forced>();

  constructor(private readonly linker: Linker) {}

  noteImport(value: Forced, importer: string, specifier: string, exported: string): Forced {
    return this.note(value, { importer, specifier, names: exported === "*" ? [] : [exported] });
  }

  noteMember(value: Forced, owner: Forced, name: string): Forced {
    const route = this.routeOf(owner);
    return route ? this.note(value, { ...route, names: [...route.names, name] }) : value;
  }

  /** The code that runs for a value, or the value itself. */
  of(given: Forced): Forced {
    const value = this.linker.modules.collapsed(given);
    if (value.kind !== "named" && value.kind !== "call" && (value.kind !== "class" || !isAmbient(value.node))) return value;
    if (this.standsForItself(value)) return value;
    // A static member is read through the class that it is called on.
    const key = value.kind === "call" || (value.kind === "named" && value.parent?.kind === "class") ? value : (value.id ?? value);
    if (!this.found.has(key)) {
      this.found.set(key, undefined);
      this.found.set(key, value.kind === "call" ? this.resultOf(value) : this.find(value));
    }
    return this.found.get(key) ?? value;
  }

  /** The same for a base class. A hierarchy that ends in a library or a marker is judged by that alone. */
  ofBase(base: Forced): Forced {
    if (this.isPaused) return base;
    return cached(this.bases, base, () => {
      const isOnlyDeclared = base.kind !== "class" || isAmbient(base.node);
      const running = isOnlyDeclared && !this.leadsToTransform(base) ? this.of(base) : base;
      return running !== base && isCode(running) && !this.leadsToTransform(running) ? running : base;
    });
  }

  paused<Result>(body: () => Result): Result {
    const before = this.isPaused;
    this.isPaused = true;
    try {
      return body();
    } finally {
      this.isPaused = before;
    }
  }

  /** What a function is known to do, by the package that it comes from. */
  helperOf(value: Named): Helper | undefined {
    const { landmarks, project } = this.linker;
    if (value.library) return value.parent ? undefined : landmarks.helperIn(value.library.package.name, value.name);
    if (value.importedFrom !== undefined) return landmarks.helperIn(value.importedFrom, value.name);
    const route = this.routeOf(value);
    if (route && landmarks.hasHelpers(route.specifier)) return landmarks.helperIn(route.specifier, route.names.at(-1) ?? "default");
    const file = value.declarations && fileContaining(value.declarations[0]);
    const owner = file && isDeclarationFile(file) ? project.packages.owning(file) : undefined;
    return file && owner ? landmarks.helperIn(`${describedBy(owner.name)}/${relativePath(owner.folder, file)}`, value.name) : undefined;
  }

  private note(value: Forced, route: Route): Forced {
    const key = keyOf(value);
    const known = key === undefined ? undefined : this.routes.get(key);
    // A file of the project that only hands an export on does not lead to the package.
    if (key !== undefined && (!known || known.specifier.startsWith("."))) this.routes.set(key, route);
    return value;
  }

  private routeOf(value: Forced): Route | undefined {
    const key = keyOf(value);
    return key === undefined ? undefined : this.routes.get(key);
  }

  private standsForItself(value: Forced): boolean {
    const root = rootOf(value);
    if (root.kind === "class") return this.linker.pinned([root.node]) !== undefined;
    if (root.kind !== "named") return false;
    return root.library !== undefined || (root.declarations !== undefined && this.linker.pinned(root.declarations) !== undefined);
  }

  private leadsToTransform(start: Forced): boolean {
    let value: Forced | undefined = start;
    for (let depth = 0; value && depth < LIMITS.ancestors; depth++) {
      if (this.standsForItself(value)) return true;
      value = value.kind === "class" ? this.linker.baseOf(value) : undefined;
    }
    return false;
  }

  private resultOf({ callee, receiver, args, node, isNew }: CallValue): Forced | undefined {
    const fn = isNew ? undefined : this.of(callee);
    const result = fn?.kind === "function" ? force(callValue(this.linker.pureRun(), fn, receiver ?? UNDEFINED, args, node)) : undefined;
    return result && this.of(result);
  }

  private find(value: ClassValue | Named): Forced | undefined {
    const declaration = declarationOf(value);
    if (declaration && (!isAmbient(declaration) || isInstalled(declaration))) return undefined;
    const searches = [
      () => this.byRoute(this.routeOf(value)),
      () => (value.kind === "named" && value.parent ? this.memberOf(value.parent, value.name, declaration) : undefined),
      ...(declaration && isTopLevel(declaration) ? this.searchesByName(declaration) : []),
    ];
    for (const search of searches) {
      const result = search();
      const found = result && this.linker.modules.collapsed(force(result));
      if (isCode(found) || (found?.kind === "object" && value.kind === "named")) return found;
    }
    return undefined;
  }

  private byRoute(route: Route | undefined): Value | undefined {
    if (!route) return undefined;
    const { modules } = this.linker;
    let value = force(modules.imported(route.importer, route.specifier, "*"));
    for (const [index, name] of route.names.entries()) {
      // The default export of CommonJS is the module, with all its members.
      const ofModule = name === "default" && index < route.names.length - 1 ? modules.memberOf(value, route.names[index + 1]) : undefined;
      if (ofModule && force(ofModule).kind !== "unknown") continue;
      const member = modules.memberOf(value, name) ?? this.memberOf(value, name);
      if (!member) return undefined;
      value = force(member);
    }
    return value;
  }

  private memberOf(owner: Forced, name: string, site?: Node): Value | undefined {
    const run = this.linker.pureRun();
    const holder = owner.kind === "call" ? undefined : this.of(owner);
    if (holder?.kind === "object") return holder.node && readProperty(run, holder, primitive(name), holder.node);
    if (holder?.kind !== "class" || owner.kind === "unknown") return undefined;
    let start: Forced | undefined = holder;
    for (let depth = 0; start?.kind === "class" && !isInstalled(start.node) && depth < LIMITS.ancestors; depth++)
      start = this.linker.runningBaseOf(start);
    return start?.kind === "class" ? staticMember(run, holder, name, site ?? holder.node, start) : undefined;
  }

  /** For a declaration that arrives by another way, such as `export *`: the file beside its own, then the package's entry. */
  private searchesByName(declaration: Node): (() => Value | undefined)[] {
    const { modules, project } = this.linker;
    const [file, name] = [fileContaining(declaration), nameOf(declaration)];
    const owner = project.packages.owning(file);
    if (name === undefined || !isDeclarationFile(file) || (owner && this.linker.landmarks.hasHelpers(owner.name))) return [];
    const fromEntry = (exported: string): Value | undefined => {
      const found = owner && modules.collapsed(force(modules.imported(file, describedBy(owner.name), exported)));
      const isSame = exported === name || ((found?.kind === "class" || found?.kind === "function") && nameOf(found.node) === name);
      return isSame ? found : undefined;
    };
    const beside = (): Value | undefined => {
      const code = project.installed.beside(file);
      return code === undefined ? undefined : modules.declaredIn(code, name);
    };
    return [beside, () => fromEntry(name), () => fromEntry("default")];
  }
}
