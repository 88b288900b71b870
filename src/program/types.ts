import type { Node } from "typescript/ast";
import {
  type API,
  type Checker,
  ElementFlags,
  type Program,
  SymbolFlags,
  type Symbol as TsSymbol,
  type Type,
  TypeFlags,
  type TypeReference,
} from "typescript/sync";
import { cached } from "../workspace/memo.js";
import { backlogOf, type Job, WINDOW } from "./backlog.js";
import { inBatches } from "./compiler.js";
import { isInstalled } from "./installed/origins.js";

export type { Type, TsSymbol };

export interface TypedKey {
  name: string;
  optional: boolean;
  symbol: TsSymbol;
}

const UNKNOWABLE = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never | TypeFlags.Instantiable;

/** A request that is sent ahead must fit in the pipe. */
const MOST_EXPECTED = 200;

/** Answers type questions, and remembers the answers. */
export class Types {
  private readonly ofNode = new Map<Node, Type>();
  private readonly symbols = new Map<Node, TsSymbol | undefined>();
  private readonly instances = new Map<TsSymbol, Type>();
  private readonly properties = new Map<string, Type | undefined>();
  private readonly propertySymbols = new Map<string, TsSymbol | undefined>();
  private readonly arguments = new Map<Type, readonly Type[]>();
  private readonly assignable = new Map<string, boolean>();

  private readonly expected = new Map<Node, () => void>();
  private readonly underWay = new Map<Job, () => void>();
  /** The expected types that have come, and whose arguments have not been asked for. */
  private readonly references = new Set<TypeReference>();
  readonly checker: Checker;

  constructor(
    private readonly api: API,
    private readonly program: Program,
  ) {
    this.checker = program.getProject().checker;
  }

  /** Has the compiler work out the types of some nodes while other work goes on. */
  expect(nodes: readonly Node[]): void {
    const backlog = backlogOf(this.program);
    const fresh = nodes.filter((node) => this.isUnasked(node)).slice(0, MOST_EXPECTED);
    if (!backlog || fresh.length === 0) return;
    const exchange = this.checker.getTypeAtLocation.gen(fresh) as Generator<{ method: string; params: unknown }, Type[], unknown>;
    const { method, params } = exchange.next().value as { method: string; params: unknown };
    const job = backlog.add(this.program, method, params, WINDOW / 2);
    const receive = (): void => {
      if (!this.underWay.delete(job)) return;
      backlog.finish([job]);
      const types = job.answer ? (exchange.next(JSON.parse(job.answer.toString())).value as Type[]) : [];
      types.forEach((type, index) => this.ofNode.set(fresh[index], type));
      for (const type of types) if (type.isTypeReference()) this.references.add(type);
      for (const node of fresh) this.expected.delete(node);
    };
    this.underWay.set(job, receive);
    for (const node of fresh) this.expected.set(node, receive);
  }

  /** Asks about many nodes in one request, which is several times faster than asking one by one. */
  prefetch(nodes: readonly Node[]): void {
    const fresh = nodes.filter((node) => this.isUnasked(node));
    if (fresh.length > 0) this.checker.getTypeAtLocation(fresh).forEach((type, index) => this.ofNode.set(fresh[index], type));
  }

  at(node: Node): Type {
    this.expected.get(node)?.();
    return cached(this.ofNode, node, () => (isInstalled(node) ? this.checker.getAnyType() : this.checker.getTypeAtLocation(node)));
  }

  isUnknowable(type: Type): boolean {
    return (type.flags & UNKNOWABLE) !== 0;
  }

  /** The members of a union, or the type itself. */
  alternatives(type: Type): readonly Type[] {
    return type.isUnionType() ? type.getTypes() : [type];
  }

  /** The alternatives other than `null` and `undefined`. */
  present(type: Type): Type[] {
    return this.alternatives(type).filter((one) => !(one.flags & (TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void)));
  }

  mayBeUndefined(type: Type): boolean {
    return this.alternatives(type).some((one) => (one.flags & TypeFlags.Undefined) !== 0);
  }

  isObject(type: Type): boolean {
    return (type.flags & (TypeFlags.Object | TypeFlags.Intersection | TypeFlags.NonPrimitive)) !== 0;
  }

  property(type: Type, name: string): Type | undefined {
    return cached(this.properties, `${type.id}.${name}`, () => this.checker.getTypeOfPropertyOfType(type, name));
  }

  propertySymbol(type: Type, name: string): TsSymbol | undefined {
    return cached(this.propertySymbols, `${type.id}.${name}`, () => type.getProperty(name));
  }

  /** `Box<T>` for a `Box<Item>`. What is asked of it is asked once, and spares the compiler each instantiation. */
  generic(type: Type): Type {
    return type.isTypeReference() ? type.getTarget() : type;
  }

  typeArguments(type: Type): readonly Type[] {
    if (!type.isTypeReference()) return [];
    if (!this.arguments.has(type)) this.askForArguments(type);
    return this.arguments.get(type)!;
  }

  /** The keys of an object type, or nothing if it may have any key. */
  keys(type: Type): TypedKey[] | undefined {
    if (!this.isObject(type) || type.getIndexInfos().length > 0) return undefined;
    const properties = type.getProperties();
    if (properties.length === 0) return undefined;
    return properties.map((symbol) => ({ name: symbol.name, optional: (symbol.flags & SymbolFlags.Optional) !== 0, symbol }));
  }

  /** The element types of a tuple whose length is fixed. */
  tupleElements(type: Type): readonly Type[] | undefined {
    if (!type.isTupleType()) return undefined;
    const { elementFlags } = type.getTarget();
    return elementFlags.every((flags) => flags === ElementFlags.Required)
      ? this.checker.getTypeArguments(type).slice(0, elementFlags.length)
      : undefined;
  }

  symbolOf(declaration: Node): TsSymbol | undefined {
    return cached(this.symbols, declaration, () => (isInstalled(declaration) ? undefined : this.checker.getSymbolOfNode(declaration)));
  }

  /** The type that a value or declaration has as a variable; for a class, that is its static side. */
  ofDeclaration(declaration: Node): Type | undefined {
    const symbol = this.symbolOf(declaration);
    return symbol && this.checker.getTypeOfSymbol(symbol);
  }

  instanceOf(classNode: Node): Type | undefined {
    const symbol = this.symbolOf(classNode);
    return symbol && cached(this.instances, symbol, () => this.checker.getDeclaredTypeOfSymbol(symbol));
  }

  /** What a function of one signature takes first. */
  firstParameter(callable: Type): Type | undefined {
    const [signature, ...overloads] = callable.getNonNullableType().getCallSignatures();
    const plain = signature && overloads.length === 0 && !signature.typeParameters?.length;
    return plain ? this.checker.getParameterType(signature, 0) : undefined;
  }

  isAssignable(source: Type, target: Type): boolean {
    return source === target || cached(this.assignable, `${source.id}>${target.id}`, () => this.checker.isTypeAssignableTo(source, target));
  }

  print(type: Type): string {
    return this.checker.typeToString(type);
  }

  printWidened(type: Type): string {
    return this.print(this.checker.getBaseTypeOfLiteralType(type));
  }

  /** What is asked of one expected type will be asked of the others, and so will the symbols of the answers. */
  private askForArguments(wanted: TypeReference): void {
    for (const [job, receive] of this.underWay) {
      if (job.state !== "over") break;
      receive();
    }
    const types = [...this.references.add(wanted)].filter((type) => !this.arguments.has(type));
    this.references.clear();
    if (types.length === 1) return void this.arguments.set(wanted, this.checker.getTypeArguments(wanted));
    const answers = inBatches(
      this.api,
      types.map((type) => this.checker.getTypeArguments.gen(type)),
    );
    types.forEach((type, index) => this.arguments.set(type, answers[index]));
    inBatches(
      this.api,
      [...new Set(answers.flat())].filter((type) => type.isClassOrInterface()).map((type) => type.getSymbol.gen()),
    );
  }

  private isUnasked(node: Node): boolean {
    return !this.ofNode.has(node) && !this.expected.has(node) && !isInstalled(node);
  }
}
