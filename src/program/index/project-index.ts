import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { cached, memoize } from "../../workspace/memo.js";
import type { FlatTree } from "../flat-tree.js";
import { FROM_TEXT, ImportGraph } from "../import-graph.js";
import { identifiersNamed, type RowTest, stringsWithText } from "../node-scan.js";
import type { Project } from "../project.js";
import { isExportedByName, isWritten, referencesTo } from "../scope.js";
import {
  type AccessNode,
  type CallNode,
  type ClassNode,
  decoratorsOf,
  fileContaining,
  isAccess,
  isCall,
  keyText,
  nameOf,
  wrapped,
  WRAPPERS,
} from "../syntax.js";
import { type FileIndex, indexOfTree } from "./file-index.js";
import { hasWord } from "./text-hints.js";

/** Where to look: in the whole project, or only in the files that can see a declaration of the file `seeing`. */
export interface Reach {
  seeing?: string;
}

/** The sites of a project by name. A site is only a candidate: whoever asks resolves its receiver or callee. */
export class Index {
  private readonly withWord = new Map<readonly string[], Map<string, string[]>>();
  private readonly scopes = new Map<string, readonly string[]>();
  private readonly aliases = new Map<string, ReadonlySet<string>>();
  private possibleImports?: ImportGraph;

  constructor(private readonly project: Project) {}

  of(file: string): FileIndex | undefined {
    const tree = this.project.tree(file);
    return tree && indexOfTree(tree);
  }

  /** The classes of the files that have all of some words. This may include classes out of reach. */
  classes(words: readonly string[] = [], reach: Reach = {}): ClassNode[] {
    return this.indexes(["class", ...words], reach).flatMap(({ classes }) => classes);
  }

  /** The files that may declare a class. */
  get classFiles(): readonly string[] {
    return this.choose(["class"], {});
  }

  /** This may include constructions out of reach. */
  constructions(reach: Reach = {}): ts.NewExpression[] {
    return this.indexes(["new"], reach).flatMap(({ constructions }) => constructions);
  }

  /** Calls, constructions and decorators whose callee ends in a name. */
  calls(name: string, reach: Reach = {}): CallNode[] {
    return this.sites(
      name,
      reach,
      (node) => {
        const callee = wrapped(accessWithKey(node) ?? node);
        return isCall(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
      },
      mayBeCallee,
    );
  }

  writes(key: string, reach: Reach = {}): AccessNode[] {
    return this.accesses(key, reach).filter(isWritten);
  }

  /** Reads and writes of a property. */
  accesses(key: string, reach: Reach = {}): AccessNode[] {
    return this.sites(key, reach, accessWithKey);
  }

  /** The entries of object literals that have a key. */
  entries(key: string, reach: Reach = {}): Node[] {
    return this.sites(key, reach, (node) =>
      ts.isObjectLiteralExpression(node.parent.parent ?? node) && isNameOfParent(node) ? node.parent : undefined,
    );
  }

  /** Every identifier or string that is exactly the name. */
  mentions(name: string, reach: Reach = {}): Node[] {
    return this.sites(name, reach, (node) => node, anywhere);
  }

  /** A name, and every other that an import, an export or a variable gives to what has it. */
  aliasesOf(name: string): ReadonlySet<string> {
    return cached(this.aliases, name, () => {
      const names = new Set([name]);
      for (const known of names) for (const alias of this.sites(known, {}, aliasMadeOf, mayGetAlias)) names.add(keyText(alias) ?? known);
      names.delete("default");
      return names;
    });
  }

  private sites<Site extends Node>(name: string, reach: Reach, siteAt: (mention: Node) => Site | undefined, test = isInCode): Site[] {
    const { project } = this;
    const found = project
      .treesOf(this.choose([name], reach))
      .flatMap((tree) => [...identifiersNamed(tree, name, test), ...stringsWithText(tree, name)])
      .flatMap((mention) => siteAt(mention) ?? []);
    const { seeing } = reach;
    const canSee = (file: string): boolean => seeing === undefined || file === seeing || project.imports.dependentsOf(seeing).has(file);
    return found.filter((site) => canSee(fileContaining(site)));
  }

  private indexes(words: readonly string[], reach: Reach): FileIndex[] {
    return this.project.treesOf(this.choose(words, reach)).map(indexOfTree);
  }

  /**
   * A list that has every file which can see a declaration of `file`, and is the same for many. In a monorepo,
   * this spares each package a search of the others that it imports.
   */
  scopeOf(file: string | undefined): readonly string[] {
    const { project } = this;
    const importsMuch = project.isWhole && project.ownFiles.length > 2 * project.listedFiles.length;
    if (file === undefined || !(project.shared || importsMuch)) return project.ownFiles;
    return cached(this.scopes, file, () => {
      const listed = asSet(project.listedFiles);
      const staysInPackage = listed.has(file) && [...project.imports.dependentsOf(file)].every((one) => listed.has(one));
      return staysInPackage ? project.listedFiles : project.ownFiles;
    });
  }

  private filesWith(word: string, scope = this.project.ownFiles): string[] {
    const { project } = this;
    const known = cached(this.withWord, scope, () => new Map<string, string[]>());
    return cached(known, word, () => {
      // The text of what several packages import is searched once.
      const everywhere = project.shared && scope === project.ownFiles && asSet(project.shared.index.filesWith(word));
      return scope.filter((file) => (everywhere ? everywhere.has(file) : hasWord(project.text(file), word)));
    });
  }

  /** The files whose trees are worth fetching. Where few files are loaded, each further one costs a new load. */
  private choose([first, ...others]: readonly string[], { seeing }: Reach): readonly string[] {
    const { project } = this;
    if (!project.shortcuts) return project.ownFiles;
    const scope = this.scopeOf(seeing);
    const files = others.reduce((left, word) => this.filesWith(word, left), this.filesWith(first, scope));
    if (seeing === undefined || project.isWhole || files.every((file) => project.isLoaded(file))) return files;
    const dependents = (this.possibleImports ??= new ImportGraph(project, project.ownFiles, FROM_TEXT)).dependentsOf(seeing);
    return files.filter((file) => dependents.has(file));
  }
}

const asSet = memoize((files: readonly string[]) => new Set(files));

const anywhere: RowTest = () => true;

/** Most mentions of a class are types, or imports under its own name. */
const isInCode: RowTest = (flat, row) => {
  const parent = flat.parent(row);
  const kind = flat.kind(parent);
  return kind !== SyntaxKind.TypeReference && (kind !== SyntaxKind.ImportSpecifier || flat.nextSibling(parent + 1) !== 0);
};

/** The kind of what holds a name, or holds the access whose key it is. */
function holderKind(flat: FlatTree, row: number): SyntaxKind {
  const parent = flat.parent(row);
  const isKey = flat.kind(parent) === SyntaxKind.PropertyAccessExpression && row !== parent + 1;
  return flat.kind(isKey ? flat.parent(parent) : parent);
}

const CALLEE_HOLDERS = new Set([...WRAPPERS, SyntaxKind.CallExpression, SyntaxKind.NewExpression]);
const ALIAS_HOLDERS = new Set([
  ...WRAPPERS,
  SyntaxKind.ImportSpecifier,
  SyntaxKind.ExportSpecifier,
  SyntaxKind.BindingElement,
  SyntaxKind.VariableDeclaration,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.BinaryExpression,
]);

const mayBeCallee: RowTest = (flat, row) => CALLEE_HOLDERS.has(holderKind(flat, row));
const mayGetAlias: RowTest = (flat, row) => ALIAS_HOLDERS.has(holderKind(flat, row)) && isInCode(flat, row);

const isNameOfParent = (node: Node): boolean => (node.parent as { name?: Node }).name === node;

function accessWithKey(key: Node): AccessNode | undefined {
  if (ts.isIdentifier(key)) return ts.isPropertyAccessExpression(key.parent) && isNameOfParent(key) ? key.parent : undefined;
  const { parent } = wrapped(key);
  return isAccess(parent) && parent.expression !== wrapped(key) ? parent : undefined;
}

/** The type of a decorated parameter or member is recorded, and a framework may construct it. */
const isErased = ({ parent }: Node): boolean => ts.isTypeReferenceNode(parent) && decoratorsOf(parent.parent).length === 0;

const isUsedAsValue = (imported: ts.ImportSpecifier): boolean => isExportedByName(imported) || !referencesTo(imported).every(isErased);

/** The new name in `a as b`, `{ a: b } = …`, `const b = a`, `{ b: a }` or `exports.b = a`. */
function aliasMadeOf(mention: Node): Node | undefined {
  const { parent } = mention;
  if (ts.isImportSpecifier(parent)) return isUsedAsValue(parent) ? parent.name : undefined;
  if (ts.isExportSpecifier(parent) || ts.isBindingElement(parent)) return parent.name;
  const value = wrapped(accessWithKey(mention) ?? mention);
  const holder = value.parent;
  if (!ts.isIdentifier(mention) || isNameOfParent(value)) return undefined;
  if (ts.isVariableDeclaration(holder) || ts.isPropertyAssignment(holder)) return holder.name;
  const isExported = ts.isBinaryExpression(holder) && holder.right === value && nameOf(holder.left) !== undefined;
  return isExported ? (holder.left as ts.PropertyAccessExpression).name : undefined;
}
