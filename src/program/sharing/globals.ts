// What a file declares for code that does not import it.
import path from "node:path";
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import { memoize } from "../../workspace/memo.js";
import { mayAffectGlobals } from "../index/text-hints.js";
import { nodesOfKind } from "../node-scan.js";
import type { Project } from "../project.js";
import { nameOf } from "../syntax.js";

export interface Global {
  file: string;
  /** How code uses it: as a name that it does not declare, as a member of something, or by importing it. */
  kind: "name" | "member" | "module";
  /** For a module, this may have one `*`. */
  name: string;
  /** Whether it changes anything for a program that has some files. */
  mattersTo(reach: ReadonlySet<string>): boolean;
}

/** A declaration names its file by a key, which loses its case on some systems. */
const filesByKey = memoize(
  ({ loadedFiles, standardLibraries }: Project) =>
    new Map([...loadedFiles, ...standardLibraries].map((file) => [file.toLowerCase(), file])),
);

const always = (): boolean => true;

const isMergeable = (node: Node): boolean => ts.isInterfaceDeclaration(node) || ts.isModuleDeclaration(node);

function partsOf(node: Node): readonly Node[] {
  if (ts.isInterfaceDeclaration(node)) return [...node.members];
  if (!ts.isModuleDeclaration(node) || !node.body) return [];
  return ts.isModuleBlock(node.body) ? [...node.body.statements] : [node.body];
}

function namesOf(node: Node): string[] {
  if (!ts.isVariableStatement(node)) return [nameOf(node) ?? []].flat();
  return [...node.declarationList.declarations].flatMap((variable) =>
    (ts.isIdentifier(variable.name) ? [variable] : nodesOfKind(variable.name, SyntaxKind.BindingElement)).flatMap(namesOf),
  );
}

const namesWithin = (node: Node): string[] => partsOf(node).flatMap((part) => (isMergeable(part) ? namesWithin(part) : namesOf(part)));

/** An interface or a namespace adds members where its name is known, and is a new name elsewhere. */
function ofMergeable(project: Project, file: string, node: Node, name: string): Global[] {
  const symbol = project.types.checker.resolveName(name, SymbolFlags.Type | SymbolFlags.Namespace | SymbolFlags.Value);
  const homes = symbol?.declarations.flatMap((handle) => filesByKey(project).get(handle.path.toLowerCase()) ?? []) ?? [];
  const isKnown = (reach: ReadonlySet<string>): boolean => homes.some((home) => reach.has(home));
  const members = namesWithin(node).map((member): Global => ({ file, kind: "member", name: member, mattersTo: isKnown }));
  return [{ file, kind: "name", name, mattersTo: (reach) => !isKnown(reach) }, ...members];
}

function ofModule(project: Project, file: string, node: Node, specifier: string, isAugmentation: boolean): Global[] {
  if (!isAugmentation) return [{ file, kind: "module", name: specifier, mattersTo: always }];
  const augmented = project.moduleFiles(specifier, path.posix.dirname(file)).filter((one) => project.isLoaded(one));
  // A module that is no file may be declared in any.
  const mattersTo = (reach: ReadonlySet<string>): boolean => augmented.length === 0 || augmented.some((one) => reach.has(one));
  return namesWithin(node).map((name) => ({ file, kind: "member", name, mattersTo }));
}

export function globalsOf(project: Project, file: string): Global[] {
  const tree = mayAffectGlobals(project.text(file)) ? project.tree(file) : undefined;
  if (!tree) return [];
  const isScript = !tree.externalModuleIndicator && !tree.commonJsModuleIndicator;
  const plain = (name: string): Global => ({ file, kind: "name", name, mattersTo: always });
  const declaredBy = (node: Node, isGlobal: boolean): Global[] => {
    if (ts.isNamespaceExportDeclaration(node)) return [plain(node.name.text)];
    if (ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name)) {
      const nested = partsOf(node).flatMap((part) => declaredBy(part, false));
      return [...ofModule(project, file, node, node.name.text, !isScript), ...nested];
    }
    if (ts.isModuleDeclaration(node) && nameOf(node) === "global") return partsOf(node).flatMap((part) => declaredBy(part, true));
    if (!isGlobal) return [];
    return namesOf(node).flatMap((name) => (isMergeable(node) ? ofMergeable(project, file, node, name) : plain(name)));
  };
  return [...tree.statements].flatMap((statement) => declaredBy(statement, isScript));
}
