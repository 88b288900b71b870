import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import type { ConfiguredTransform } from "../config/transform-options.js";
import type { Linker } from "../evaluate/linker.js";
import { type ClassValue, force, type Forced, rootOf } from "../evaluate/values.js";
import { indexOfTree } from "../program/index/file-index.js";
import { nodesOfKind } from "../program/node-scan.js";
import type { Project } from "../program/project.js";
import { type ClassNode, isClass } from "../program/syntax.js";
import type { Type, Types } from "../program/types.js";
import { MARKER_TAG } from "../transforms/marker-syntax.js";
import { markerComment } from "../transforms/markers.js";
import { Registry } from "../transforms/registry.js";
import type { LibraryTransform, Transform } from "../transforms/transform.js";
import { cached, memoize } from "../workspace/memo.js";
import { ClassInfo } from "./class-info.js";

const MARKABLE = [
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.ClassDeclaration,
  SyntaxKind.VariableDeclaration,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.MethodSignature,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.PropertySignature,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.ExportAssignment,
  SyntaxKind.BinaryExpression,
];

const markedByFile = memoize((_project: Project) => new Map<string, Node[]>());

/** The classes of one project. */
export class Model {
  readonly registry: Registry;
  readonly linker: Linker;
  readonly types: Types;
  private readonly infos = new WeakMap<ClassValue, ClassInfo>();
  private readonly ofType = new Map<Type, ClassInfo | undefined>();
  private readonly inTree = new Map<ts.SourceFile, ClassInfo[]>();
  private readonly subclasses = new Map<ClassInfo, ClassInfo[]>();
  private readonly descendants = new Map<readonly string[], Map<ClassNode, ClassInfo[]>>();
  private libraries?: LibraryTransform[];
  private marked?: string[];
  private declared?: Transform[];

  constructor(
    readonly project: Project,
    private readonly configured: readonly ConfiguredTransform[],
  ) {
    this.registry = new Registry(project, configured);
    this.linker = this.registry.linker;
    this.types = project.types;
  }

  classOfNode(node: ClassNode): ClassInfo {
    return this.infoOf(this.linker.classValue(node));
  }

  /** The class that a value is, also when a marked decorator was called on it. */
  classOfValue(value: Forced): ClassInfo | undefined {
    if (value.kind === "class") return this.infoOf(this.linker.classValue(value.node, value.frame));
    const decorated =
      value.kind === "call" && !value.isNew && value.args[0] && this.registry.declaredOn(rootOf(value)) ? force(value.args[0]) : undefined;
    return decorated && this.classOfValue(decorated);
  }

  /** The class that all values of a type are instances of, `null` and `undefined` aside. */
  classOfType(type: Type): ClassInfo | undefined {
    return cached(this.ofType, type, () => {
      const [only, ...others] = this.types.present(type);
      if (!only || others.length > 0) return undefined;
      if (only.isIntersectionType())
        return this.isLibraryInstance(only) ? this.classAmong(only.getTypes()) : this.markedClass(only.getTypes());
      if (only.isTypeParameter() && !only.isThisType) {
        const constraint = this.types.checker.getBaseConstraintOfType(only);
        return constraint && constraint !== only ? this.classOfType(constraint) : undefined;
      }
      const isInstance =
        only.isTypeParameter() || ((only.flags & TypeFlags.Object) !== 0 && (only.isClassOrInterface() || only.isTypeReference()));
      const symbol = isInstance ? only.getSymbol() : undefined;
      const handle = symbol?.declarations.find(({ kind }) => kind === SyntaxKind.ClassDeclaration || kind === SyntaxKind.ClassExpression);
      const node = symbol && handle && !this.linker.libraryOf(symbol) ? handle.resolve() : undefined;
      return node && isClass(node) ? this.classOfNode(node) : undefined;
    });
  }

  /** Whether a type is one that a library gives to the instances which it makes for a class. */
  isLibraryInstance(type: Type): boolean {
    return this.presentLibraries.some(({ model }) => {
      const method = model.recognise.instancesHave && this.types.propertySymbol(type, model.recognise.instancesHave);
      const owner = method ? this.linker.libraryOf(method)?.package : undefined;
      return owner !== undefined && this.registry.inPackage(owner).some((library) => library.model === model);
    });
  }

  classesIn(tree: ts.SourceFile): ClassInfo[] {
    return cached(this.inTree, tree, () => indexOfTree(tree).classes.map((node) => this.classOfNode(node)));
  }

  /** The classes of a file, less those past a limit. */
  followedClassesIn(file: string): ClassInfo[] {
    const tree = this.project.tree(file);
    return tree ? this.classesIn(tree).filter(({ pastLimit }) => !pastLimit) : [];
  }

  /** The project's classes that may refer to one, and maybe others. They are in files that have all of some words. */
  classesSeeing(cls: ClassInfo, ...words: string[]): ClassInfo[] {
    return this.followed(this.project.index.classes(words, { seeing: cls.file }));
  }

  /** The project's classes that inherit from one, in any number of steps. */
  subclassesOf(cls: ClassInfo): ClassInfo[] {
    if (!this.project.isWhole)
      return cached(this.subclasses, cls, () => this.classesSeeing(cls, "extends").filter((other) => other.parent?.inherits(cls)));
    const byAncestor = cached(this.descendants, this.project.index.scopeOf(cls.file), () => {
      const descendants = new Map<ClassNode, ClassInfo[]>();
      for (const other of this.classesSeeing(cls, "extends"))
        for (const ancestor of other.lineage.slice(1)) cached(descendants, ancestor.node, () => []).push(other);
      return descendants;
    });
    return byAncestor.get(cls.node) ?? [];
  }

  /** Whether uses of a class are checked. A dependency's declarations hide too much, unless it carries markers. */
  isChecked(cls: ClassInfo): boolean {
    return !cls.pastLimit && (this.project.isOwn(cls.file) || this.markedDependencyFiles.includes(cls.file));
  }

  /** The files of the dependencies that carry a marker anywhere. */
  get markedDependencyFiles(): string[] {
    const { dependencyFiles, packages } = this.project;
    if (this.marked) return this.marked;
    const candidates = dependencyFiles.filter((file) => !file.includes("/@types/node/"));
    const isMarked = (file: string): boolean => this.markedDeclarationsIn(file).length > 0;
    const marking = new Set(candidates.filter(isMarked).map((file) => packages.owning(file)));
    return (this.marked = marking.size > 0 ? dependencyFiles.filter((file) => marking.has(packages.owning(file))) : []);
  }

  /** Every transform that a marker or the settings declare for the loaded code. */
  get declaredTransforms(): Transform[] {
    if (this.declared) return this.declared;
    const { project } = this;
    const marked = [...project.ownFiles, ...this.markedDependencyFiles].flatMap((file) => this.markedDeclarationsIn(file));
    return (this.declared = this.registry.allDeclared(marked));
  }

  get usesDeclaredTransforms(): boolean {
    return this.configured.length > 0 || this.declaredTransforms.length > 0;
  }

  /** The models of the libraries that the loaded code includes. */
  get presentLibraries(): LibraryTransform[] {
    const { ownFiles, dependencyFiles, packages } = this.project;
    if (this.libraries) return this.libraries;
    const owners = new Set([...ownFiles, ...dependencyFiles].flatMap((file) => packages.owning(file) ?? []));
    return (this.libraries = [...owners].flatMap((owner) =>
      this.registry.inPackage(owner).filter(({ model }) => model.recognise.packages.includes(owner.name)),
    ));
  }

  private classAmong(parts: readonly Type[]): ClassInfo | undefined {
    const classesOf = (types: readonly Type[]): ClassInfo[] =>
      types.flatMap((type) => this.classOfType(type) ?? []).filter(({ ambient }) => !ambient);
    // Where a mapped type stands in for the class, the library's own part still has the class as a type argument.
    const argumentsOf = (part: Type): readonly Type[] => (part.isTypeReference() ? this.types.checker.getTypeArguments(part) : []);
    const direct = classesOf(parts);
    const [only, ...others] = new Set(direct.length > 0 ? direct : classesOf(parts.flatMap(argumentsOf)));
    return others.length === 0 ? only : undefined;
  }

  /** The class of a type to which only a library's marks for loaded instances are joined. */
  private markedClass(parts: readonly Type[]): ClassInfo | undefined {
    const marking = this.presentLibraries.filter(({ model }) => model.recognise.marksLoaded);
    const isMark = (part: Type): boolean => {
      const symbol = part.getSymbol();
      const owner = symbol && this.linker.libraryOf(symbol)?.package;
      return owner !== undefined && this.registry.inPackage(owner).some((library) => marking.some(({ model }) => model === library.model));
    };
    const [only, ...others] = marking.length > 0 ? parts.filter((part) => !isMark(part)) : [];
    return only && others.length === 0 ? this.classOfType(only) : undefined;
  }

  private markedDeclarationsIn(file: string): Node[] {
    const { project } = this;
    return cached(markedByFile(project.shared ?? project), file, () => {
      const tree = project.isLoaded(file) && project.text(file).includes(MARKER_TAG) ? project.tree(file) : undefined;
      return tree ? nodesOfKind(tree, ...MARKABLE).filter((node: Node) => markerComment([node])) : [];
    });
  }

  private followed(nodes: readonly ClassNode[]): ClassInfo[] {
    return nodes.map((node) => this.classOfNode(node)).filter(({ pastLimit }) => !pastLimit);
  }

  private infoOf(value: ClassValue): ClassInfo {
    return cached(this.infos, value, () => new ClassInfo(this, value));
  }
}
