import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { type Export, exportsOf } from "../program/installed/exports.js";
import { lookUp } from "../program/scope.js";
import { fileContaining, isClass, isFunction, nameOf } from "../program/syntax.js";
import { cached } from "../workspace/memo.js";
import { type Linker, unresolved } from "./linker.js";
import { asShared, objectOf, readProperty } from "./objects.js";
import { force, type Forced, isUndefined, lazy, type Named, primitive, UNKNOWN, type Value } from "./values.js";

/** Links the JavaScript of packages, which the compiler has not loaded. */
export class InstalledModules {
  private readonly trees = new Map<string, ts.SourceFile>();
  private readonly values = new Map<Node, Value>();
  private readonly searching = new Set<ts.SourceFile>();

  constructor(private readonly linker: Linker) {}

  /** The value of an import in a package's file, or of the same import as it runs. `exported` is `*` for the module. */
  imported(importer: string, specifier: string, exported: string): Value {
    const tree = this.treeFor(importer, specifier);
    if (!tree) return unresolved(specifier, exported);
    return exported === "*" ? this.moduleValue(tree) : (this.exported(tree, exported) ?? UNKNOWN);
  }

  /** A name that a package's file does not declare. */
  global(name: ts.Identifier): Value {
    const exports = this.moduleValue(name.getSourceFile());
    if (name.text === "exports") return exports;
    return name.text === "module" ? objectOf({ exports }) : { kind: "global", path: name.text };
  }

  /** An export, if the value is one of these modules. */
  memberOf(owner: Forced, name: string): Value | undefined {
    const tree = this.treeOf(owner);
    return tree && (this.exported(tree, name) ?? UNKNOWN);
  }

  /** A module that is called or extended stands for its main export. */
  collapsed(value: Forced): Forced {
    return force(this.memberOf(value, "default") ?? value);
  }

  /** What a file declares at its top level under a name, or else exports under it. */
  declaredIn(file: string, name: string): Value | undefined {
    const tree = this.linker.project.installed.tree(file);
    const declarations = tree ? lookUp(name, tree.endOfFileToken) : [];
    return declarations.length > 0 ? this.linker.declared(declarations) : tree && this.exported(tree, name);
  }

  private treeOf(value: Forced): ts.SourceFile | undefined {
    return value.kind === "named" && value.id !== undefined ? this.trees.get(value.id) : undefined;
  }

  private moduleValue(tree: ts.SourceFile): Named {
    const id = `module\0${fileContaining(tree)}`;
    this.trees.set(id, tree);
    return { kind: "named", name: "*", id };
  }

  /** The first build whose exports can be read. A library that has a record, or known helpers, is never read. */
  private treeFor(importer: string, specifier: string, mayServe: (file: string) => boolean = () => true): ts.SourceFile | undefined {
    const { project, landmarks } = this.linker;
    for (const file of landmarks.hasHelpers(specifier) ? [] : project.installed.buildsOf(specifier, importer)) {
      const owner = project.packages.owning(file);
      const tree = (owner && landmarks.isLibrary(owner)) || !mayServe(file) ? undefined : project.installed.tree(file);
      const exports = tree && exportsOf(tree);
      if (exports && exports.whole !== "varies" && (exports.whole || exports.named.size + exports.stars.length > 0)) return tree;
    }
    return undefined;
  }

  private exported(tree: ts.SourceFile, name: string): Value | undefined {
    if (this.searching.has(tree)) return undefined;
    const { named, whole } = exportsOf(tree);
    const own = named.get(name);
    if (own) return lazy(() => this.valueOf(own, tree));
    this.searching.add(tree);
    try {
      return (
        (name === "default" ? undefined : this.handedOn(tree, name)) ?? (whole && this.partOf(force(this.valueOf(whole, tree)), name, tree))
      );
    } finally {
      this.searching.delete(tree);
    }
  }

  private handedOn(tree: ts.SourceFile, name: string): Value | undefined {
    const { installed } = this.linker.project;
    for (const specifier of exportsOf(tree).stars) {
      const other = this.treeFor(fileContaining(tree), specifier, (file) => installed.mayExport(file, name));
      const found = other && this.exported(other, name);
      if (found) return found;
    }
    return undefined;
  }

  private partOf(whole: Forced, name: string, tree: ts.SourceFile): Value | undefined {
    const inner = this.treeOf(whole);
    if (inner) return this.exported(inner, name);
    const part = name === "default" ? whole : readProperty(this.linker.pureRun(), whole, primitive(name), tree);
    return isUndefined(part) ? undefined : part;
  }

  private valueOf(entry: Export, tree: ts.SourceFile): Value {
    if (entry === "varies") return UNKNOWN;
    if ("from" in entry) return this.imported(fileContaining(tree), entry.from, entry.name);
    const { node } = entry;
    const isDeclaration = ts.isVariableDeclaration(node) || ts.isStatement(node);
    if (isDeclaration && (isClass(node) || isFunction(node) || nameOf(node) !== undefined)) return this.linker.declared([node]);
    return cached(this.values, node, () => lazy(() => asShared(this.linker.valueOf(node), "directly")));
  }
}
