// Where the project uses a class as a value.
import * as ts from "typescript/ast";
import { ModifierFlags, type Node, SyntaxKind } from "typescript/ast";
import { nodesOfKind } from "../../program/node-scan.js";
import {
  accessedKey,
  enclosing,
  hasModifier,
  isAccess,
  isCall,
  isClass,
  isStatic,
  nameOf,
  thisOwner,
  wrapped,
} from "../../program/syntax.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";

/** The names under which other files import a default export. */
function defaultImportNames({ model: { project }, file }: ClassInfo): string[] {
  const { ownFiles, imports } = project;
  const trees = project.isWhole ? project.treesOf([...imports.dependentsOf(file)]) : project.treesOf(ownFiles);
  return trees.flatMap((tree) => nodesOfKind(tree, SyntaxKind.ImportClause)).flatMap((clause) => nameOf(clause) ?? []);
}

/** The whole expression that an identifier ends, if it stands for a value. */
function asExpression(mention: Node): Node | undefined {
  const { parent } = mention;
  if (!ts.isIdentifier(mention) || ts.isTypeReferenceNode(parent) || ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent))
    return undefined;
  if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) return undefined;
  if ((parent as { name?: Node }).name !== mention || ts.isShorthandPropertyAssignment(parent)) return mention;
  return ts.isPropertyAccessExpression(parent) ? parent : undefined;
}

/** Each expression whose value is the class, `this` in its static members included. */
export const mentionsOfClass = memoize((cls: ClassInfo): Node[] => {
  const { model } = cls;
  const { index } = model.project;
  const named = (names: Iterable<string>): Node[] =>
    [...new Set(names)]
      .flatMap((name) => index.mentions(name, { seeing: cls.file }))
      .flatMap((mention) => asExpression(mention) ?? [])
      .filter((node) => model.classOfValue(model.linker.valueOf(node))?.node === cls.node);
  const byOwnName = named(index.aliasesOf(cls.name));
  const isDefaultExport = hasModifier(cls.node, ModifierFlags.Default) || byOwnName.some(({ parent }) => ts.isExportAssignment(parent));
  const asThis = nodesOfKind(cls.node, SyntaxKind.ThisKeyword).filter((self) => {
    const member = thisOwner(self);
    return member?.parent === cls.node && (isStatic(member) || ts.isClassStaticBlockDeclaration(member));
  });
  const inPlace = ts.isClassExpression(cls.node) && isCall(wrapped(cls.node).parent) ? [cls.node] : [];
  return [...new Set([...byOwnName, ...(isDefaultExport ? named(defaultImportNames(cls)) : []), ...asThis, ...inPlace])];
});

export const constructionsOfClass = (cls: ClassInfo): ts.NewExpression[] =>
  mentionsOfClass(cls).flatMap((mention) => {
    const { parent } = wrapped(mention);
    return ts.isNewExpression(parent) && parent.expression === wrapped(mention) ? [parent] : [];
  });

function letsGo(mention: Node): boolean {
  const node = wrapped(mention);
  const { parent } = node;
  if (isAccess(parent) && parent.expression === node) return (accessedKey(parent) ?? "prototype") === "prototype";
  if (ts.isNewExpression(parent)) return parent.expression !== node;
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind !== SyntaxKind.InstanceOfKeyword;
  return !ts.isExportAssignment(parent) && !(ts.isHeritageClause(parent) && enclosing(parent, isClass));
}

/** Whether code gets hold of the class or its prototype, and so may make instances in its own way. */
export const isHandedOver = (cls: ClassInfo): boolean =>
  wrapped(cls.node).parent.kind === SyntaxKind.ReturnStatement || mentionsOfClass(cls).some(letsGo);
