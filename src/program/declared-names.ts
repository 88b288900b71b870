// The names that statements and patterns declare. A node is made only for a declaration that is looked up.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { type FlatTree, rowOf } from "./flat-tree.js";

/** The statements that have the name which they declare as a value. */
const NAMED_STATEMENTS = new Set([
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.ClassDeclaration,
  SyntaxKind.EnumDeclaration,
  SyntaxKind.ModuleDeclaration,
  SyntaxKind.ImportEqualsDeclaration,
  SyntaxKind.NamespaceExportDeclaration,
]);

/** The names of one scope. A name has several declarations for overloads, and for a namespace merged with a class or function. */
export class DeclaredNames {
  /** Rows, until the name is first looked up. */
  private byName?: Map<string, number[] | readonly Node[]>;

  constructor(private readonly flat: FlatTree) {}

  get(name: string): readonly Node[] | undefined {
    const found = this.byName?.get(name);
    if (typeof found?.[0] !== "number") return found as readonly Node[] | undefined;
    const nodes = (found as number[]).map((row) => this.flat.node(row));
    this.byName!.set(name, nodes);
    return nodes;
  }

  has(name: string): boolean {
    return this.byName?.has(name) === true;
  }

  add(declaration: Node): void {
    const { name } = declaration as { name?: Node };
    if (!name) return;
    if (ts.isIdentifier(name)) this.addRow(name.text, rowOf(declaration));
    else if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)) for (const element of name.elements) this.add(element);
  }

  /** Those of a file, a block or a clause of a `switch`. */
  addStatementsOf(holder: Node): void {
    const { flat } = this;
    for (let row = this.firstItemOf(rowOf(holder)); row !== 0; row = flat.nextSibling(row)) {
      const kind = flat.kind(row);
      if (kind === SyntaxKind.VariableStatement) this.addVariables(this.childOfKind(row, SyntaxKind.VariableDeclarationList));
      else if (kind === SyntaxKind.ImportDeclaration) this.addImports(this.childOfKind(row, SyntaxKind.ImportClause));
      else if (NAMED_STATEMENTS.has(kind)) this.add(flat.node(row));
    }
  }

  private addVariables(declarationList: number): void {
    const { flat } = this;
    for (let row = this.firstItemOf(declarationList); row !== 0; row = flat.nextSibling(row)) {
      if (flat.kind(row + 1) === SyntaxKind.Identifier) this.addRow(flat.name(row + 1), row);
      else this.add(flat.node(row));
    }
  }

  private addImports(clause: number): void {
    const { flat } = this;
    for (let part = clause && flat.firstChild(clause); part !== 0; part = flat.nextSibling(part)) {
      if (flat.kind(part) === SyntaxKind.Identifier) this.addRow(flat.name(part), clause);
      else if (flat.kind(part) === SyntaxKind.NamespaceImport) this.add(flat.node(part));
      else if (flat.kind(part) === SyntaxKind.NamedImports)
        for (let row = this.firstItemOf(part); row !== 0; row = flat.nextSibling(row)) this.addSpecifier(row);
    }
  }

  private addSpecifier(row: number): void {
    const { flat } = this;
    const isPlain = flat.kind(row + 1) === SyntaxKind.Identifier && flat.nextSibling(row + 1) === 0;
    if (isPlain) this.addRow(flat.name(row + 1), row);
    else this.add(flat.node(row));
  }

  private addRow(name: string, row: number): void {
    const rows = (this.byName ??= new Map()).get(name) as number[] | undefined;
    if (rows) rows.push(row);
    else this.byName.set(name, [row]);
  }

  /** The first row in the list that a node has. */
  private firstItemOf(holder: number): number {
    const { flat } = this;
    let list = flat.firstChild(holder);
    while (list !== 0 && !flat.isList(list)) list = flat.nextSibling(list);
    return list && flat.firstChild(list);
  }

  private childOfKind(parent: number, kind: SyntaxKind): number {
    const { flat } = this;
    let child = flat.firstChild(parent);
    while (child !== 0 && flat.kind(child) !== kind) child = flat.nextSibling(child);
    return child;
  }
}
