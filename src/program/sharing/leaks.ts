// Finds the packages whose code would see another's global declarations in a shared program.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import { cached } from "../../workspace/memo.js";
import { identifiersNamed, stringsWithText } from "../node-scan.js";
import type { Project } from "../project.js";
import { lookUp } from "../scope.js";
import { escapeRegExp, isAccess, nameOf } from "../syntax.js";
import type { TsSymbol } from "../types.js";
import type { Linked, Member } from "./batches.js";
import { type Global, globalsOf } from "./globals.js";

const GLOBAL_OBJECTS = ["globalThis", "window", "global", "self"];

const isNameOfParent = (node: Node): boolean => (node.parent as { name?: Node }).name === node;

function isMemberUse(node: Node): boolean {
  const { parent } = node;
  if (isAccess(parent)) return parent.expression !== node;
  return ts.isQualifiedName(parent) ? parent.right === node : ts.isBindingElement(parent) || ts.isImportSpecifier(parent);
}

/** Scopes are looked up for values only, so a type that the file declares itself counts too. That costs time and no finding. */
function isGlobalUse(node: Node, name: string): boolean {
  const { parent } = node;
  if (isMemberUse(node)) return isAccess(parent) && GLOBAL_OBJECTS.includes(nameOf(parent.expression) ?? "");
  if (!ts.isIdentifier(node)) return false;
  const tree = node.getSourceFile();
  const declarations = lookUp(name, node);
  // What a script declares at its top clashes with the other declaration.
  const isScript = !tree.externalModuleIndicator && !tree.commonJsModuleIndicator;
  if (declarations.length > 0) return isScript && lookUp(name, tree.endOfFileToken)[0] === declarations[0];
  return !isNameOfParent(node) || ts.isShorthandPropertyAssignment(parent);
}

/** The files of a project that use some globals. */
class Users {
  private readonly withWord = new Map<string, string[]>();
  private readonly importers = new Map<string, string[]>();
  private readonly known = new Map<string, boolean>();

  constructor(
    private readonly project: Project,
    globals: readonly Global[],
  ) {
    const words = new Set(globals.filter(({ kind }) => kind !== "module").map(({ name }) => escapeRegExp(name)));
    if (words.size === 0) return;
    const anyWord = new RegExp(`(?<![\\w$])(?:${[...words].join("|")})(?![\\w$])`, "g");
    for (const file of project.ownFiles)
      for (const word of new Set(project.text(file).match(anyWord))) cached(this.withWord, word, () => []).push(file);
  }

  /** The files that may use a global. */
  candidatesFor({ kind, name }: Global): string[] {
    return kind === "module" ? cached(this.importers, name, () => this.importersOf(name)) : (this.withWord.get(name) ?? []);
  }

  isUser(file: string, global: Global): boolean {
    const { kind, name } = global;
    if (kind === "module") return true;
    return cached(this.known, `${file}\0${global.file}\0${kind} ${name}`, () => {
      const tree = this.project.tree(file);
      const mentions = tree ? [...identifiersNamed(tree, name), ...stringsWithText(tree, name)] : [];
      return kind === "name" ? mentions.some((node) => isGlobalUse(node, name)) : this.mayMean(mentions.filter(isMemberUse), global);
    });
  }

  /** Many things have a member of the same name. The compiler can tell which one a use means. */
  private mayMean(uses: readonly Node[], { file, name }: Global): boolean {
    const { types } = this.project;
    const { checker } = types;
    const meant = (use: Node): TsSymbol | undefined => {
      const { parent } = use;
      if (ts.isBindingElement(parent)) return types.propertySymbol(types.at(parent.parent), name);
      const symbol = checker.getSymbolAtLocation(use);
      return symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    };
    return uses.some((use) => meant(use)?.declarations.some(({ path }) => path.toLowerCase() === file.toLowerCase()));
  }

  private importersOf(pattern: string): string[] {
    const matcher = new RegExp(`^${escapeRegExp(pattern).replace("\\*", ".*")}$`);
    return this.project.imports.links
      .filter(({ imports }) => matcher.test(imports[0].specifier))
      .flatMap(({ imports }) => imports.map(({ importer }) => importer));
  }
}

/**
 * The members that reach a use of a global whose declaration they do not reach. A file that a member imports from
 * another package may see the globals of such packages, as it does when it is built.
 */
export function membersSeeingStrangers(
  project: Project,
  reaches: ReadonlyMap<Member, ReadonlySet<string>>,
  homes: ReadonlyMap<string, Linked>,
): Member[] {
  const all = [...reaches.values()];
  const isStrangeTo = (global: Global, reach: ReadonlySet<string>): boolean => !reach.has(global.file) && global.mattersTo(reach);
  const globals = [...project.loadedFiles, ...project.standardLibraries]
    .filter((file) => !all.every((reach) => reach.has(file)))
    .flatMap((file) => globalsOf(project, file))
    .filter((global) => all.some((reach) => isStrangeTo(global, reach)));
  const users = new Users(project, globals);
  return [...reaches].flatMap(([member, reach]) => {
    const own = new Set(member.checked);
    const importedFrom = new Set([...reach].flatMap((file) => homes.get(file) ?? []));
    const maySee = (imported: string, { file }: Global): boolean =>
      importedFrom.has(homes.get(file)!) || reaches.get(homes.get(imported) as Member)?.has(file) === true;
    const isMisled = (file: string, global: Global): boolean =>
      (own.has(file) || (reach.has(file) && !maySee(file, global))) && users.isUser(file, global);
    const leaks = (global: Global): boolean =>
      isStrangeTo(global, reach) && users.candidatesFor(global).some((file) => isMisled(file, global));
    return globals.some(leaks) ? [member] : [];
  });
}
