// Follows the imports that survive compilation, to tell whether an entry point or a test loads a file.
import path from "node:path";
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import type { Starts } from "../toolchains/use.js";
import { cached } from "../workspace/memo.js";
import { isDeclarationFile, isDependency, isJavaScript } from "../workspace/sources.js";
import { identifiersNamed, nodesOfKind } from "./node-scan.js";
import type { Project, ProjectSetup } from "./project.js";
import { referencesTo } from "./scope.js";
import { enclosing, heritageOf, isAccess, isClass, keyText, nameOf } from "./syntax.js";

interface Edges {
  loads: string[];
  /** The files that a test replaces with a mock. */
  mocks: string[];
}

const MOCKING = new Set(["mock", "doMock", "unstable_mockModule", "module"]);

function isInType(reference: Node): boolean {
  const type = enclosing(reference, ts.isTypeNode);
  const owner = type?.parent.parent;
  return type !== undefined && !(owner && isClass(owner) && heritageOf(owner) === (type as Node));
}

/** TypeScript's compilers drop an import whose names are used only as types. */
function isKept({ importClause }: ts.ImportDeclaration, javascript: boolean): boolean {
  if (!importClause || javascript) return true;
  if (importClause.phaseModifier === SyntaxKind.TypeKeyword) return false;
  const { name, namedBindings } = importClause;
  const named =
    namedBindings && ts.isNamedImports(namedBindings) ? [...namedBindings.elements].filter((one) => !one.isTypeOnly) : namedBindings;
  const bindings = [name ? importClause : [], named ?? []].flat();
  return bindings.some((binding) => referencesTo(binding).some((reference) => !isInType(reference)));
}

function specifiersIn(tree: ts.SourceFile | undefined, javascript: boolean): Edges {
  const found: Edges = { loads: [], mocks: [] };
  if (!tree) return found;
  const add = (list: string[], literal: Node | undefined): void => {
    const specifier = literal && !ts.isIdentifier(literal) ? keyText(literal) : undefined;
    if (specifier !== undefined) list.push(specifier);
  };
  for (const statement of tree.statements) {
    if (ts.isImportDeclaration(statement) && isKept(statement, javascript)) add(found.loads, statement.moduleSpecifier);
    else if (ts.isExportDeclaration(statement) && !statement.isTypeOnly) add(found.loads, statement.moduleSpecifier);
  }
  for (const { expression, arguments: args } of nodesOfKind<ts.CallExpression>(tree, SyntaxKind.CallExpression)) {
    if (expression.kind === SyntaxKind.ImportKeyword || keyText(expression) === "require") add(found.loads, args[0]);
    // A mock with no factory is made by loading the real module, but none of its constructors run.
    else if (isAccess(expression) && MOCKING.has(nameOf(expression) ?? "")) add(found.mocks, args[0]);
  }
  return found;
}

export class RunTimeImports {
  private readonly edges = new Map<string, Edges>();
  private readonly reached = new Map<Starts, ReadonlySet<string>>();

  constructor(
    private readonly project: Project,
    private readonly setup: Pick<ProjectSetup, "api" | "sources" | "filesIn">,
  ) {}

  /** Whether one of some entry points surely loads a file. */
  leadTo(starts: readonly Starts[], file: string): boolean {
    return starts.some((one) => cached(this.reached, one, () => this.reachedFrom(one)).has(file));
  }

  /** Whether one of them imports a file itself, and names a member of something. */
  useMember(starts: readonly Starts[], file: string, name: string): boolean {
    const entries = starts.flatMap(({ folder, includes }) => this.setup.filesIn(folder).filter(includes));
    const readsIt = (tree: ts.SourceFile | undefined): boolean =>
      tree !== undefined && identifiersNamed(tree, name).some(({ parent }) => isAccess(parent) || ts.isBindingElement(parent));
    return entries.some((entry) => (entry === file || this.edgesOf(entry).loads.includes(file)) && this.withTree(entry, readsIt));
  }

  private reachedFrom({ folder, includes }: Starts): Set<string> {
    const entries = this.setup.filesIn(folder).filter(includes);
    const mocking = entries.filter((entry) => this.edgesOf(entry).mocks.length > 0);
    const plain = entries.filter((entry) => !mocking.includes(entry));
    return new Set([...this.walk(plain, []), ...mocking.flatMap((entry) => [...this.walk([entry], this.edgesOf(entry).mocks)])]);
  }

  private walk(entries: readonly string[], mocked: readonly string[]): Set<string> {
    const found = new Set(entries);
    for (const file of found) for (const next of this.edgesOf(file).loads) if (!mocked.includes(next)) found.add(next);
    return found;
  }

  private withTree<Result>(file: string, read: (tree: ts.SourceFile | undefined) => Result): Result {
    const { project, setup } = this;
    if (project.isLoaded(file) || setup.sources.obstacle(file)) return read(project.tree(file));
    const lease = setup.api.createSourceFile(file, `${setup.sources.text(file)}\n`);
    try {
      return read(lease.sourceFile);
    } finally {
      lease.dispose();
    }
  }

  private edgesOf(file: string): Edges {
    return cached(this.edges, file, () => {
      const { loads, mocks } = this.withTree(file, (tree) => specifiersIn(tree, isJavaScript(file)));
      const folder = path.posix.dirname(file);
      const resolved = (specifiers: string[]): string[] =>
        this.project
          .resolveAll(specifiers.map((specifier) => ({ specifier, folder })))
          .flat()
          .filter((target) => !isDependency(target) && !isDeclarationFile(target) && !target.endsWith(".json"));
      return { loads: resolved(loads), mocks: resolved(mocks) };
    });
  }
}
